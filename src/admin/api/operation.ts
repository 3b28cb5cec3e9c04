import type { Context } from 'hono';
import type { z } from 'zod';
import { Rejection } from '../../api/editor.js';
import { parse } from '../../api/parse.js';
import { limitedBody } from '../guards.js';
import { requireShallow, soleDocument } from '../manifest.js';
import type { Visit } from '../parts.js';
import { requireNoKey } from '../private-keys.js';
import type { Parameter, SchemaName } from './schemas.js';

/** A route of the admin API. The router and the OpenAPI document are both made from these. */
export interface Operation {
  id: string;
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** With parameters in braces. */
  path: string;
  summary: string;
  parameters?: Parameter[];
  body?: SchemaName;
  /** By status, what a success gives. */
  answers: Record<number, { description: string; schema?: SchemaName | 'text' }>;
  /** Absent for the lists that app.ts answers. */
  handle?: (visit: Visit, context: Context) => Promise<Response>;
}

export const JSON_TYPES = ['application/json', 'application/merge-patch+json'];
export const YAML_TYPE = 'application/yaml';

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The parser's own message quotes the text, which may hold a key.
    throw new Rejection(400, 'the body is not valid JSON');
  }
}

export async function bodyOf(visit: Visit, context: Context, { optional = false } = {}): Promise<unknown> {
  const text = new TextDecoder().decode(await limitedBody(context));
  if (optional && text === '') return undefined;
  const type = context.req.header('Content-Type')?.split(';')[0]?.trim().toLowerCase() ?? '';
  if (type === YAML_TYPE) return soleDocument(visit, text);
  if (!JSON_TYPES.includes(type)) throw new Rejection(415, `send "Content-Type: application/json", or ${YAML_TYPE}`);
  const body = parseJson(text);
  requireShallow(body);
  return body;
}

export function checked<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  requireNoKey(input);
  const { value, faults } = parse(schema, input, []);
  if (faults) throw Rejection.invalid(faults);
  return value;
}
