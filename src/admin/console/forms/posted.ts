import type { Context } from 'hono';
import { Rejection } from '../../../api/editor.js';
import { limitedBody } from '../../guards.js';

/** What a form holds, by the name of each control. */
export type Values = ReadonlyMap<string, string>;

const MAX_CONTROLS = 2000;

/** Of controls that share a name the last counts, and a file counts as its text unless none was chosen. */
export async function postedValues(context: Context): Promise<Values> {
  const headers = { 'Content-Type': context.req.header('Content-Type') ?? '' };
  const body = new Response(await limitedBody(context), { headers });
  const data = await body.formData().catch(() => Promise.reject(new Rejection(400, 'the request is not a form')));
  const values = new Map<string, string>();
  for (const [name, value] of data) {
    if (typeof value === 'string') values.set(name, value.replaceAll('\r\n', '\n'));
    else if (value.size > 0) values.set(name, await value.text());
    if (values.size > MAX_CONTROLS) throw new Rejection(413, `a form may have at most ${MAX_CONTROLS} fields`);
  }
  return values;
}
