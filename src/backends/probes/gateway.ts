/** What the probes of FastCGI, uWSGI and SCGI share: a request as CGI parameters, and a reply as CGI text. */
import { unescape } from 'node:querystring';
import { headersOf, judge } from './http.js';
import { MAX_REPLY_BYTES, type Probe } from './probe.js';

export type Params = Record<string, string>;

/** The parameters of the check's GET. `PATH_INFO` holds the whole path. */
export function paramsOf(probe: Probe, given: readonly { name: string; value: string }[] = []): Params {
  const uri = probe.check.path ?? '/';
  const [path = '', ...query] = uri.split('?');
  const headers = headersOf(probe);
  const asParams = Object.entries(headers).map(([name, value]) => [
    `HTTP_${name.toUpperCase().replaceAll('-', '_')}`,
    value,
  ]);
  return {
    // SCGI wants this one first.
    CONTENT_LENGTH: '0',
    GATEWAY_INTERFACE: 'CGI/1.1',
    REQUEST_METHOD: 'GET',
    REQUEST_SCHEME: 'http',
    REQUEST_URI: uri,
    QUERY_STRING: query.join('?'),
    SCRIPT_NAME: '',
    PATH_INFO: unescape(path),
    SERVER_PROTOCOL: 'HTTP/1.1',
    SERVER_NAME: (headers.host ?? '').replace(/:\d+$/, ''),
    SERVER_PORT: '80',
    REMOTE_ADDR: '127.0.0.1',
    ...Object.fromEntries(asParams),
    ...Object.fromEntries(given.map(({ name, value }) => [name, value])),
  };
}

function parseHead(head: string): { status: number; headers: Record<string, string> } {
  const rows = head.split(/\r?\n/);
  const statusLine = /^HTTP\/1\.[01] (\d{3})/.exec(head)?.[1];
  const headers = new Map<string, string>();
  for (const row of statusLine ? rows.slice(1) : rows) {
    const colon = row.indexOf(':');
    if (colon < 1) throw new Error('the response has no valid headers');
    const [name, value] = [row.slice(0, colon).toLowerCase(), row.slice(colon + 1).trim()];
    headers.set(name, headers.has(name) ? `${headers.get(name)}, ${value}` : value);
  }
  const status = Number.parseInt(statusLine ?? headers.get('status') ?? (headers.has('location') ? '302' : '200'), 10);
  if (Number.isNaN(status)) throw new Error('the response has no valid status');
  return { status, headers: Object.fromEntries(headers) };
}

/** Reads only as much of the output as the check's rules need. */
export async function judgeOutput(probe: Probe, output: AsyncIterable<Buffer>): Promise<void> {
  const chunks = output[Symbol.asyncIterator]();
  let received = Buffer.alloc(0);
  const readMore = async (): Promise<boolean> => {
    const chunk = await chunks.next();
    if (!chunk.done) received = Buffer.concat([received, chunk.value]);
    return !chunk.done;
  };
  let gap: RegExpExecArray | null;
  while (!(gap = /\r?\n\r?\n/.exec(received.toString('latin1')))) {
    if (received.length > MAX_REPLY_BYTES) throw new Error('the response has no valid headers');
    if (!(await readMore())) throw new Error('the connection was closed early');
  }
  const start = gap.index + gap[0].length;
  const body = async (): Promise<Buffer> => {
    while (received.length < start + MAX_REPLY_BYTES && (await readMore()));
    return received.subarray(start, start + MAX_REPLY_BYTES);
  };
  await judge(probe, { ...parseHead(received.toString('latin1', 0, gap.index)), body });
}
