import { isRecord } from '../api/outline.js';
import type { ClientOptions } from './options/commands.js';

const TIMEOUT_MS = 30_000;

/** Where a client on this machine reaches something that listens on HOST:PORT. */
export function urlOf(address: string): string {
  if (/^https?:\/\//.test(address)) return address.replace(/\/$/, '');
  return `http://${address.replace(/^(0\.0\.0\.0)?:/, '127.0.0.1:').replace(/^\[::\]/, '[::1]')}`;
}

/** Text from elsewhere, made safe for a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

/** Gives the JSON answer of a running controller, or throws with what to do about its absence. */
export async function askAdmin(
  { admin, token }: ClientOptions,
  path: string,
  { method, body }: { method?: string; body?: unknown } = {},
): Promise<Record<string, unknown>> {
  const base = urlOf(admin);
  if (!URL.canParse(base) || base.includes('@')) throw new Error('--admin must be HOST:PORT or a URL with no password');
  const response = await fetch(base + path, {
    method,
    headers: {
      ...(token && { authorization: `Bearer ${token}` }),
      ...(body !== undefined && { 'content-type': 'application/json' }),
    },
    body: JSON.stringify(body),
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch((error: Error) => {
    const reason = (error.cause as NodeJS.ErrnoException | undefined)?.code ?? error.message;
    throw new Error(
      `no Evenkeel answers at ${base} (${reason}); start "evenkeel run", or give its address with --admin`,
    );
  });
  const answer: unknown = await response.json().catch(() => undefined);
  if (response.ok && isRecord(answer)) return answer;
  if (response.status === 401)
    throw new Error(`${base} wants a valid token; give it in EVENKEEL_TOKEN or with --token`);
  const message = isRecord(answer) ? (answer.message ?? answer.error) : undefined;
  const detail = typeof message === 'string' ? printable(message) : "is this Evenkeel's admin port?";
  throw new Error(`${base}${path} answered ${response.status}: ${detail}`);
}

export async function listAll<Item>(
  options: ClientOptions,
  plural: string,
): Promise<{ items: Item[]; problems: string[] }> {
  const { items, problems } = await askAdmin(options, `/api/${plural}`);
  if (!Array.isArray(items)) throw new Error(`${urlOf(options.admin)} is not Evenkeel's admin port; check --admin`);
  return { items: items as Item[], problems: Array.isArray(problems) ? problems.map(String) : [] };
}
