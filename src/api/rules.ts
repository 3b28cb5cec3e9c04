import type { z } from 'zod';
import type { FieldPath } from './fault.js';

/** A rule across fields, stated once for the API server and once for this process. */
export interface Rule<Value> {
  /** Sees the value as stored, without defaults. Left out where CEL cannot express the rule at a bearable cost. */
  cel?: string;
  holds: (value: Value) => boolean;
  /** A whole sentence that names the fields and the fix. */
  message: string;
  /** The field to blame, below the object. */
  path?: FieldPath;
}

export function withRules<Schema extends z.ZodType>(schema: Schema, rules: readonly Rule<z.output<Schema>>[]): Schema {
  const validations = rules.flatMap(({ cel, message }) => (cel === undefined ? [] : [{ rule: cel, message }]));
  return schema
    .superRefine((value, context) => {
      for (const { holds, message, path = [] } of rules) {
        if (!holds(value)) context.addIssue({ code: 'custom', message, path: [...path], params: { rule: true } });
      }
    })
    .meta(validations.length > 0 ? { 'x-kubernetes-validations': validations } : {});
}

export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}` : (words[0] ?? '');
}

function counting<Value>(fields: readonly (keyof Value & string)[], least: 0 | 1): Rule<Value> {
  return {
    cel: `${fields.map((field) => `(has(self.${field}) ? 1 : 0)`).join(' + ')} ${least ? '==' : '<='} 1`,
    holds: (value) => [least, 1].includes(fields.filter((field) => value[field] !== undefined).length),
    message: `set ${least ? 'exactly' : 'at most'} one of ${listOf(fields, 'and')}`,
  };
}

export function exactlyOneOf<Value>(...fields: (keyof Value & string)[]): Rule<Value> {
  return counting(fields, 1);
}

export function atMostOneOf<Value>(...fields: (keyof Value & string)[]): Rule<Value> {
  return counting(fields, 0);
}

export function eitherOrBoth<Value>(a: keyof Value & string, b: keyof Value & string): Rule<Value> {
  return {
    cel: `has(self.${a}) || has(self.${b})`,
    holds: (value) => value[a] !== undefined || value[b] !== undefined,
    message: `set ${a}, ${b} or both`,
  };
}
