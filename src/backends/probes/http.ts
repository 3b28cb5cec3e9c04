import { type IncomingHttpHeaders, type IncomingMessage, request } from 'node:http';
import { show } from '../../api/fault.js';
import { type HeaderRule, statusRange } from '../../api/settings/health-check.js';
import { authorityOf, dial } from './dial.js';
import { describeRule } from './matcher.js';
import { MAX_REPLY_BYTES, type Probe } from './probe.js';

/** A response, whatever protocol carried it. */
export interface Reply {
  status: number;
  /** With names in lower case. */
  headers: IncomingHttpHeaders;
  /** Called only if a rule needs the body. */
  body(): Promise<Buffer>;
}

const PASSING = { codes: ['200-399'], negate: false };

/** The first bytes of a stream, up to the limit. */
async function readStart(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= MAX_REPLY_BYTES) break;
  }
  return Buffer.concat(chunks, Math.min(size, MAX_REPLY_BYTES));
}

async function judgeHeader(probe: Probe, rule: HeaderRule, headers: IncomingHttpHeaders): Promise<void> {
  const { name, value, regex, negate } = rule;
  const sent = Object.hasOwn(headers, name.toLowerCase()) ? String(headers[name.toLowerCase()]) : undefined;
  const found =
    sent !== undefined &&
    (regex === undefined ? (value ?? sent) === sent : await probe.matcher.matches(regex, sent, probe));
  if (found !== negate) return;
  const wanted = regex === undefined ? `be ${value === undefined ? 'present' : show(value)}` : `match ${show(regex)}`;
  throw new Error(`header ${name} must ${negate ? 'not ' : ''}${wanted}`);
}

/** Rejects unless the reply meets the check's `match`. */
export async function judge(probe: Probe, reply: Reply): Promise<void> {
  const { status = PASSING, headers = [], body } = probe.check.match ?? {};
  const listed = status.codes.map(statusRange).some(([first, last]) => reply.status >= first && reply.status <= last);
  if (listed === status.negate) {
    throw new Error(`status ${reply.status}; it must ${status.negate ? 'not ' : ''}be ${status.codes.join(', ')}`);
  }
  for (const rule of headers) await judgeHeader(probe, rule, reply.headers);
  if (body && (await probe.matcher.finds(body, await reply.body(), probe)) === body.negate) {
    throw new Error(`the body must ${body.negate ? 'not ' : ''}${describeRule(body)}`);
  }
}

/** The headers of a probe's request, with names in lower case. */
export function headersOf(probe: Probe): Record<string, string> {
  const given = (probe.check.headers ?? []).map(({ name, value }) => [name.toLowerCase(), value] as const);
  return { host: authorityOf(probe), 'user-agent': 'evenkeel-probe', accept: '*/*', ...Object.fromEntries(given) };
}

async function ask(probe: Probe, method: string): Promise<IncomingMessage> {
  const socket = await dial(probe);
  return new Promise((resolve, reject) => {
    const options = { method, path: probe.check.path ?? '/', headers: headersOf(probe), setHost: false };
    // nginx serves a backend that ends its lines with LF alone. Nothing from this connection is passed on.
    const lenient = { insecureHTTPParser: true, maxHeaderSize: MAX_REPLY_BYTES };
    request({ ...options, ...lenient, createConnection: () => socket }, (response) =>
      resolve(response.on('error', () => {})),
    )
      .on('error', reject)
      .end();
  });
}

export async function probeHttp(probe: Probe): Promise<void> {
  const response = await ask(probe, 'GET');
  await judge(probe, { status: response.statusCode ?? 0, headers: response.headers, body: () => readStart(response) });
}

/** Passes on any response. It only shows how long one takes. */
export async function timeHttp(probe: Probe): Promise<void> {
  await ask(probe, 'HEAD');
}
