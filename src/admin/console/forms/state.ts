/** Pure: what a form shows, at first and after a refusal. */
import type { Rejection } from '../../../api/editor.js';
import { type Fault, formatFault } from '../../../api/fault.js';
import { isRecord } from '../../../api/outline.js';
import type { Resource } from '../../../api/resources.js';
import { Conflict, versionOf } from '../../manifest.js';
import { withoutKeys } from '../../private-keys.js';
import { sentence } from '../views/words.js';
import { type Field, valuesOf } from './fields.js';
import type { Values } from './posted.js';

export interface Change {
  field: Field;
  value: string;
}

export interface Form {
  values: Values;
  /** By the name of the control. */
  errors: ReadonlyMap<string, string>;
  /** Those that belong to no control. */
  general: string[];
  /** Of the resource that is being edited. */
  version?: string;
  /** The values of that version, by which a conflict tells the user's changes from the other's. */
  base?: Values;
  /** Set after a conflict. */
  theirs?: Change[];
  /** The user's changes that could not be put on top of theirs. */
  lost?: Change[];
}

export function freshForm(fields: readonly Field[], resource?: Resource): Form {
  const values = valuesOf(fields, resource);
  return { values, errors: new Map(), general: [], ...(resource && { version: versionOf(resource), base: values }) };
}

function baseOf(posted: Values): Values {
  try {
    const base: unknown = JSON.parse(posted.get('base') ?? '');
    return new Map(Object.entries(isRecord(base) ? base : {}).map(([name, value]) => [name, String(value)]));
  } catch {
    return new Map();
  }
}

/** The control that shares the most of the fault's path: the field itself, a list around it or a field within it. */
function fieldFor({ path }: Fault, fields: readonly Field[]): Field | undefined {
  const within = (inner: Fault['path'], outer: Fault['path']): boolean => outer.every((step, at) => inner[at] === step);
  const named = fields.find(({ name }) => path.length === 1 && name === path[0]);
  if (named) return named;
  const exact = fields.find(
    (field) => within(path, field.path) && (field.control === 'list' || path.length === field.path.length),
  );
  return exact ?? (path.length > 1 ? fields.find((field) => within(field.path, path)) : undefined);
}

function placed(rejection: Rejection, fields: readonly Field[]): Pick<Form, 'errors' | 'general'> {
  const errors = new Map<string, string>();
  const general = rejection.faults.length === 0 ? [sentence(rejection.message)] : [];
  for (const fault of rejection.faults) {
    const field = fieldFor(fault, fields);
    // Advice on YAML's quotes means nothing in a form.
    const message = sentence(
      withoutKeys(fault.message)
        .replace(', without quotes', '')
        .replace(/^(is|has|applies) /, 'this $1 '),
    );
    if (field) errors.set(field.name, `${errors.get(field.name) ?? ''} ${message}`.trim());
    else general.push(sentence(withoutKeys(formatFault(fault))));
  }
  return { errors, general };
}

/** The present version with the user's changes on top. A button that sends one field has no base, and means that field. */
function merged(fields: readonly Field[], posted: Values, current: Resource): Form {
  const form = freshForm(fields, current);
  const [base, blank] = [baseOf(posted), valuesOf(fields, undefined)];
  const changesIn = (values: Values): Change[] =>
    fields.flatMap((field) => {
      const value = values.get(field.name);
      const was = base.size > 0 ? (base.get(field.name) ?? blank.get(field.name)) : undefined;
      return value === undefined || value === was ? [] : [{ field, value }];
    });
  const isRoute = ({ field }: Change): boolean => field.path[1] === 'routes';
  const theirs = changesIn(form.values).filter((change) => base.has(change.field.name) || isRoute(change));
  const mine = changesIn(posted);
  // Where both changed the routes, a row may no longer be the same route.
  const lost = theirs.some(isRoute) ? mine.filter(isRoute) : [];
  const kept = mine.filter((change) => !lost.includes(change)).map(({ field, value }) => [field.name, value] as const);
  return { ...form, values: new Map([...form.values, ...kept]), theirs, lost };
}

/** Keeps all that was typed. Controls that were not sent show what `resource` has. */
export function refusedForm(fields: readonly Field[], posted: Values, rejection: Rejection, resource?: Resource): Form {
  if (rejection instanceof Conflict) return merged(fields, posted, rejection.current);
  const { values } = freshForm(fields, resource);
  const edited = resource && { version: posted.get('version'), base: new Map([...values, ...baseOf(posted)]) };
  return { values: new Map([...values, ...posted]), ...placed(rejection, fields), ...edited };
}

export function withValues(form: Form, values: Record<string, string>): Form {
  return { ...form, values: new Map([...form.values, ...Object.entries(values)]) };
}
