import { z } from 'zod';
import type { FieldPath } from './fault.js';
import type { MaterialType } from './fields.js';
import type { Protocol } from './protocols.js';

/** A schema as plain data (OpenAPI 3.0), with the marks that fields carry. */
export interface Outline {
  type?: string;
  description?: string;
  properties?: Record<string, Outline>;
  required?: string[];
  additionalProperties?: Outline | boolean;
  items?: Outline;
  anyOf?: Outline[];
  enum?: unknown[];
  default?: unknown;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  maxLength?: number;
  maxItems?: number;
  'x-kubernetes-validations'?: { rule: string; message: string }[];
  'x-evenkeel-material'?: MaterialType;
  'x-evenkeel-key-field'?: string;
  'x-evenkeel-pool'?: true;
  'x-evenkeel-protocols'?: Protocol[];
}

const outlines = new WeakMap<z.ZodType, Outline>();

export function outlineOf(schema: z.ZodType): Outline {
  let outline = outlines.get(schema);
  if (!outline) {
    outline = z.toJSONSchema(schema, { target: 'openapi-3.0', io: 'input' }) as Outline;
    outlines.set(schema, outline);
  }
  return outline;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The outline of a field or list item of `outline`. */
export function childOf(outline: Outline | undefined, step: string | number): Outline | undefined {
  if (typeof step === 'number') return outline?.items;
  if (outline?.properties) return Object.hasOwn(outline.properties, step) ? outline.properties[step] : undefined;
  return typeof outline?.additionalProperties === 'object' ? outline.additionalProperties : undefined;
}

/** Calls `visit` for `value` and for each value within it that the outline knows. */
export function walk(
  outline: Outline,
  value: unknown,
  visit: (outline: Outline, value: unknown, path: FieldPath) => void,
  path: FieldPath = [],
): void {
  if (value === undefined) return;
  visit(outline, value, path);
  const children = Array.isArray(value) ? [...value.entries()] : isRecord(value) ? Object.entries(value) : [];
  for (const [step, child] of children) {
    const childOutline = childOf(outline, step);
    if (childOutline) walk(childOutline, child, visit, [...path, step]);
  }
}
