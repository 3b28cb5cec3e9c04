import { distance } from 'fastest-levenshtein';
import type { z } from 'zod';
import { type Fault, type FieldPath, show } from './fault.js';
import { childOf, isRecord, type Outline, outlineOf, walk } from './outline.js';
import { listOf } from './rules.js';

export type Parsed<Value> = { value: Value; faults?: undefined } | { value?: undefined; faults: Fault[] };

const MAX_FAULTS = 20;
const MAX_DEPTH = 16;

const TYPE_NAMES: Record<string, string> = {
  string: 'text (put it in quotes)',
  number: 'a number, without quotes',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping of fields',
  record: 'a mapping',
};

export function nearest(word: string, choices: readonly string[]): string | undefined {
  const lower = word.slice(0, 100).toLowerCase();
  const score = (choice: string): number =>
    distance(lower, choice.toLowerCase()) / Math.max(lower.length, choice.length);
  return choices.toSorted((a, b) => score(a) - score(b))[0];
}

function describeBound(origin: string, side: 'least' | 'most', bound: number | bigint): string {
  if (origin === 'array') return `must have at ${side} ${bound} ${bound === 1 ? 'item' : 'items'}`;
  if (origin === 'string') return `must have at ${side} ${bound} ${bound === 1 ? 'character' : 'characters'}`;
  return `must be at ${side} ${bound}`;
}

function describe(issue: z.core.$ZodIssue): string {
  const found = typeof issue.input === 'object' ? '' : `, not ${show(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined
        ? 'is required'
        : `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${found}`;
    case 'invalid_value': {
      const choices = issue.values.map(String);
      const choice = `one of ${listOf(choices, 'or')}`;
      if (issue.input === undefined) return `is required: ${choice}`;
      const hint = typeof issue.input === 'string' ? `; did you mean "${nearest(issue.input, choices)}"?` : '';
      return `must be ${choice}${found}${hint}`;
    }
    case 'too_big':
      return describeBound(issue.origin, 'most', issue.maximum);
    case 'too_small':
      return describeBound(issue.origin, 'least', issue.minimum);
    case 'invalid_key':
      return issue.issues.map((inner) => `the name ${describe(inner)}`).join('; ');
    default:
      return issue.input === undefined ? issue.message : `${issue.message}${found}`;
  }
}

function faultsOf(issue: z.core.$ZodIssue, outline: Outline): Fault[] {
  const path = issue.path as FieldPath;
  if (issue.code !== 'unrecognized_keys') return [{ path, message: describe(issue) }];
  const known = Object.keys(path.reduce<Outline | undefined>(childOf, outline)?.properties ?? {});
  return issue.keys.slice(0, MAX_FAULTS).map((key) => ({
    path: [...path, /^[\w./-]{1,80}$/.test(key) ? key : show(key)],
    message: `is not a known field; did you mean "${nearest(key, known)}"?`,
  }));
}

/** The API server drops a field whose value is null, which is what `field:` with nothing after it means in YAML. */
function withoutNulls(value: unknown, depth = 0): unknown {
  if (depth > MAX_DEPTH) return value;
  if (Array.isArray(value)) return value.map((item) => withoutNulls(item, depth + 1));
  if (!isRecord(value)) return value;
  const fields = Object.entries(value).filter(([, field]) => field !== null);
  return Object.fromEntries(fields.map(([name, field]) => [name, withoutNulls(field, depth + 1)]));
}

/** Refuses an overlong list before its items are looked at one by one. */
function overlongLists(outline: Outline, input: unknown): Fault[] {
  const faults: Fault[] = [];
  walk(outline, input, ({ maxItems }, value, path) => {
    if (maxItems !== undefined && Array.isArray(value) && value.length > maxItems) {
      faults.push({ path, message: describeBound('array', 'most', maxItems) });
    }
  });
  return faults;
}

/** Checks `input` and applies defaults. Faults are reported below `root`. */
export function parse<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  root: FieldPath,
): Parsed<z.output<Schema>> {
  const outline = outlineOf(schema);
  let faults = overlongLists(outline, input);
  if (faults.length === 0) {
    const result = schema.safeParse(withoutNulls(input), { reportInput: true });
    if (result.success) return { value: result.data };
    faults = result.error.issues.slice(0, MAX_FAULTS).flatMap((issue) => faultsOf(issue, outline));
  }
  return { faults: faults.slice(0, MAX_FAULTS).map(({ path, message }) => ({ path: [...root, ...path], message })) };
}
