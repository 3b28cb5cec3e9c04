import type { Cors } from '../../../api/settings/cors.js';
import { toMilliseconds } from '../../../api/units.js';
import type { RenderContext } from '../../context.js';
import { type Token, value, type Variable, variable } from '../../quote.js';
import { template } from '../../template.js';
import { setText, sharedVariable } from '../variables.js';
import type { Header } from './headers.js';

const renderDivert = template<{ condition: Variable; target: Token }>(import.meta.url, 'divert');

const listedOrigin = sharedVariable(import.meta.url, 'origin');
const isPreflight = sharedVariable(import.meta.url, 'preflight');

/** A backend's own would stand beside ours, and browsers refuse a response that has two. */
export const CORS_HEADERS = [
  'Allow-Origin',
  'Allow-Credentials',
  'Allow-Methods',
  'Allow-Headers',
  'Expose-Headers',
  'Max-Age',
].map((name) => `Access-Control-${name}`);

export function isOpenToAll({ allowOrigins }: Cors): boolean {
  return allowOrigins.includes('*');
}

/** Must have run before `corsHeaders` are sent. */
export function renderOrigins(cors: Cors): Token | false {
  return !isOpenToAll(cors) && setText(variable('ek_origins'), ` ${cors.allowOrigins.join(' ')} `);
}

export function corsHeaders(cors: Cors, context: RenderContext): Header[] {
  const open = isOpenToAll(cors);
  const headers: Header[] = [['Access-Control-Allow-Origin', value(open ? '*' : listedOrigin(context))]];
  if (!open) headers.push(['Vary', value('Origin')]);
  if (cors.allowCredentials) headers.push(['Access-Control-Allow-Credentials', value('true')]);
  if (cors.exposeHeaders.length > 0)
    headers.push(['Access-Control-Expose-Headers', value(cors.exposeHeaders.join(', '))]);
  return headers;
}

/** What a preflight gets beside `corsHeaders`. */
export function preflightHeaders({ allowMethods, allowHeaders, maxAge }: Cors): Map<string, Token> {
  return new Map([
    ['Access-Control-Allow-Methods', value(allowMethods.join(', '))],
    [
      'Access-Control-Allow-Headers',
      value(allowHeaders?.join(', ') ?? variable('http_access_control_request_headers')),
    ],
    ['Access-Control-Max-Age', value(String(toMilliseconds(maxAge) / 1000))],
  ]);
}

/** Sends preflights to the internal location `target`. */
export function renderPreflightDivert(target: Token, context: RenderContext): Token {
  return renderDivert({ condition: isPreflight(context), target });
}
