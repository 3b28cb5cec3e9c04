/** Pure: between a manifest and the text in a form's controls. Only what the user changed is ever written. */
import type { FieldPath } from '../../../api/fault.js';
import { formatPath } from '../../../api/fault.js';
import { childOf, isRecord, type Outline } from '../../../api/outline.js';
import type { Protocol } from '../../../api/protocols.js';
import { textAt, valueAt } from '../../../api/written.js';
import type { Values } from './posted.js';

export interface Field {
  /** The name of its control: the path as faults give it. */
  name: string;
  path: FieldPath;
  label: string;
  /** A toggle stands for whether the mapping at its path is there. */
  control: 'text' | 'number' | 'select' | 'list' | 'toggle';
  hint?: string;
  /** What holds when it is not set. */
  usual?: string;
  placeholder?: string;
  choices?: string[];
  /** Undefined if it applies to every protocol. */
  protocols?: readonly Protocol[];
  /** What turning a toggle on writes. */
  initial?: object;
  /** Whether a toggle's mapping has `enabled`, so that its settings can stay while it is off. */
  pausable?: boolean;
  /** The toggle that has to be on. */
  under?: Field;
}

type Details = Partial<Omit<Field, 'name' | 'path' | 'label'>>;

const REMOVAL_HINT = 'Turning it off removes its settings.';

/** Makes fields of a spec, with the choices, defaults and protocols that its schema gives them. */
export function fieldsOf(spec: Outline): (path: FieldPath, label: string, details?: Details) => Field {
  return (steps, label, details) => {
    const outlines = steps.map((_step, depth) => steps.slice(0, depth + 1).reduce<Outline | undefined>(childOf, spec));
    const own = outlines.at(-1);
    if (!own) throw new Error(`the schema has no field ${formatPath(steps)}`);
    const numeric = [own, ...(own.anyOf ?? [])].some(({ type }) => type === 'integer');
    const controls: Record<string, Field['control']> = { array: 'list', object: 'toggle' };
    const path = ['spec', ...steps];
    const field: Field = {
      name: formatPath(path),
      path,
      label,
      control: own.enum ? 'select' : numeric ? 'number' : (controls[own.type ?? ''] ?? 'text'),
      choices: own.enum?.map(String),
      usual: textAt(own.default),
      protocols: outlines.findLast((outline) => outline?.['x-evenkeel-protocols'])?.['x-evenkeel-protocols'],
      ...details,
    };
    if (field.control !== 'toggle') return field;
    if (childOf(own, 'enabled')) return { ...field, pausable: true };
    return { ...field, hint: field.hint ? `${field.hint} ${REMOVAL_HINT}` : REMOVAL_HINT };
  };
}

export function metadataField(name: 'name' | 'namespace', label: string, details: Details): Field {
  return { name: `metadata.${name}`, path: ['metadata', name], label, control: 'text', ...details };
}

export function wordsIn(text: string | undefined): string[] {
  return text?.split(/[\s,]+/).filter(Boolean) ?? [];
}

function shown({ control, path, usual }: Field, manifest: unknown): string {
  const value = valueAt(manifest, path) ?? undefined;
  if (control === 'toggle') return value === undefined || valueAt(value, ['enabled']) === false ? '' : 'on';
  if (Array.isArray(value)) return value.map((item) => textAt(item) ?? '').join('\n');
  return textAt(value) ?? (control === 'select' ? (usual ?? '') : '');
}

export function valuesOf(fields: readonly Field[], manifest: unknown): Map<string, string> {
  return new Map(fields.map((field) => [field.name, shown(field, manifest)]));
}

function parsed({ control, initial = {}, pausable }: Field, text: string, present: unknown): unknown {
  if (text === '') {
    const hasSettings = isRecord(present) && Object.keys(present).length > 0;
    return pausable && hasSettings ? { ...present, enabled: false } : undefined;
  }
  if (control === 'toggle') return isRecord(present) ? withValue(present, ['enabled'], undefined) : initial;
  if (control === 'list') return wordsIn(text);
  return control === 'number' && /^-?\d+(\.\d+)?$/.test(text) ? Number(text) : text;
}

/** A copy with `value` at `path`, or without what is there. In a list, that leaves a gap. */
export function withValue(target: unknown, [step, ...rest]: FieldPath, value: unknown): unknown {
  if (step === undefined) return value;
  const child = withValue(valueAt(target, [step]), rest, value);
  if (typeof step === 'number') return Object.assign(Array.isArray(target) ? [...target] : [], { [step]: child });
  const fields = Object.entries({ ...(isRecord(target) && target), [step]: child });
  return Object.fromEntries(fields.filter(([, field]) => field !== undefined));
}

/** A control that was not sent, or that is hidden for this protocol or by its toggle, changes nothing. */
export function applyFields(manifest: unknown, fields: readonly Field[], values: Values, protocol?: string): unknown {
  return fields.reduce((result, field) => {
    const typed = values.get(field.name);
    const applies = field.protocols?.some((name) => name === protocol) ?? true;
    // The new protocol would refuse even a mapping that is turned off, and the form has no other way to remove it.
    if (typed === '' && field.pausable && !applies) return withValue(result, field.path, undefined);
    if (typed === undefined || typed === shown(field, manifest)) return result;
    if (field.under && shown(field.under, result) === '') return result;
    if (typed !== '' && !applies) return result;
    return withValue(result, field.path, parsed(field, typed.trim(), valueAt(result, field.path)));
  }, manifest);
}
