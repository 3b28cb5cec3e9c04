import { readFileSync } from 'node:fs';
import { isRecord } from '../api/outline.js';
import { formatProblem, problemOf } from '../sources/folder/problem.js';
import { decodeText } from '../sources/folder/text.js';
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

async function kubeconfigToken(file: string): Promise<string | undefined> {
  const { KubeConfig } = await import('@kubernetes/client-node');
  const config = new KubeConfig();
  const request: { headers?: Record<string, string> } = {};
  config.loadFromFile(file);
  await config.applyToHTTPSOptions(request);
  return /^Bearer (.+)/.exec(request.headers?.Authorization ?? '')?.[1];
}

export async function tokenOf({
  token,
  tokenFile,
  kubeconfig,
}: Omit<ClientOptions, 'admin'>): Promise<string | undefined> {
  const file = tokenFile ?? kubeconfig;
  if (token !== undefined || file === undefined) return token;
  let found: string | undefined;
  try {
    found = tokenFile === undefined ? await kubeconfigToken(file) : decodeText(readFileSync(file)).trim();
  } catch (error) {
    // A parser's message would quote the file.
    throw new Error(formatProblem(file, problemOf(error)));
  }
  if (found !== undefined && /^[!-~]+$/.test(found)) return found;
  throw new Error(`${file} holds no bearer token; in a cluster, "kubectl create token ACCOUNT" makes one`);
}

/** Gives the JSON answer of a running controller, or throws with what to do about its absence. */
export async function askAdmin(
  options: ClientOptions,
  path: string,
  { method, body }: { method?: string; body?: unknown } = {},
): Promise<Record<string, unknown>> {
  const base = urlOf(options.admin);
  const token = await tokenOf(options);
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
    throw new Error(`${base} wants a valid token; give it in EVENKEEL_TOKEN, or with --token-file or --kubeconfig`);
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
