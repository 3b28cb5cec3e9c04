/** What every request to the admin port passes, before anyone is asked who they are. */
import { createHash, timingSafeEqual } from 'node:crypto';
import { isIP } from 'node:net';
import type { Context, MiddlewareHandler } from 'hono';
import { normaliseHostname } from '../api/address.js';
import { type Editor, Rejection, type SignIn } from '../api/editor.js';

const MAX_BODY_BYTES = 2 ** 20;

const HEADERS = Object.entries({
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // With "no-referrer", browsers would name no origin in the console's own form posts.
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
});

export const protectiveHeaders: MiddlewareHandler = async (context, next) => {
  await next();
  const { headers } = context.res;
  for (const [name, value] of HEADERS) headers.set(name, value);
  if (!headers.has('Cache-Control')) headers.set('Cache-Control', 'no-store');
};

/** Whether a pattern, exact or `*.example.com`, stands for a name. Both are normalised. */
function covers(pattern: string | undefined, name: string): boolean {
  return pattern?.startsWith('*.') ? name.endsWith(pattern.slice(1)) : pattern === name;
}

/** A page elsewhere can point its own name at this port (DNS rebinding), but not an IP address or localhost. */
export function knownHosts(hosts: readonly string[] | undefined): MiddlewareHandler {
  const patterns = hosts && ['localhost', '*.localhost', ...hosts].map(normaliseHostname);
  return (context, next) => {
    const name = new URL(context.req.url).hostname.replace(/^\[|[\].]$/g, '');
    if (!patterns || isIP(name) !== 0 || patterns.some((pattern) => covers(pattern, name))) return next();
    throw new Rejection(403, 'the admin port is not known by this name; use localhost, or add it with --admin-host');
  };
}

/** Browsers say where a request comes from, and a page cannot make them lie. Other clients send neither header. */
export const sameOrigin: MiddlewareHandler = (context, next) => {
  const { method, url } = context.req;
  const [site, origin] = [context.req.header('Sec-Fetch-Site'), context.req.header('Origin')];
  const own = site ? site === 'same-origin' : !origin || URL.parse(origin)?.host === new URL(url).host;
  if (own || method === 'GET' || method === 'HEAD') return next();
  throw new Rejection(403, 'a page of another site may not change anything here');
};

/** The only way in which a body is read: never past the limit. */
export async function limitedBody({ req }: Context): Promise<Buffer> {
  const refusal = `a request may have at most ${MAX_BODY_BYTES / 2 ** 20} MiB`;
  if (Number(req.header('Content-Length')) > MAX_BODY_BYTES) throw new Rejection(413, refusal);
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    // Cancelling would close the connection before the refusal is sent.
    for await (const chunk of req.raw.body?.values({ preventCancel: true }) ?? []) {
      size += chunk.length;
      if (size > MAX_BODY_BYTES) break;
      chunks.push(chunk);
    }
  } catch {
    throw new Rejection(400, 'the request was cut short');
  }
  if (size > MAX_BODY_BYTES) throw new Rejection(413, refusal);
  return Buffer.concat(chunks);
}

export function requireTokenShape(token: string): string {
  if (/^[!-~]{1,16384}$/.test(token)) return token;
  throw new Rejection(401, 'a token is one word of ASCII; check that all of it, and nothing else, was copied');
}

export function bearerOf(context: Context): string | undefined {
  const token = /^Bearer +(.+)$/i.exec(context.req.header('Authorization') ?? '')?.[1];
  return token && requireTokenShape(token);
}

/** Lets in those who have `expected`, or everyone if there is none. */
export function sharedTokenSignIn(expected: string | undefined, editor: Editor): SignIn {
  const digest = (token: string): Buffer => createHash('sha256').update(token).digest();
  return async (token) => {
    if (expected === undefined || timingSafeEqual(digest(token ?? ''), digest(expected))) return editor;
    const advice = token ? 'this is not the token' : 'send "Authorization: Bearer TOKEN" with the token';
    throw new Rejection(401, `${advice} that Evenkeel was started with`);
  };
}
