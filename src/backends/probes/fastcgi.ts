import { fastCgiOf, scriptFor } from '../../plan/scripts.js';
import { dial } from './dial.js';
import { judgeOutput, type Params, paramsOf } from './gateway.js';
import type { Probe } from './probe.js';

const VERSION = 1;
const TYPES = { begin: 1, end: 3, params: 4, stdin: 5, stdout: 6 };
const RESPONDER = Buffer.of(0, 1, 0, 0, 0, 0, 0, 0);
const HEADER_BYTES = 8;

function record(type: number, content: Buffer = Buffer.alloc(0)): Buffer {
  return Buffer.concat([Buffer.of(VERSION, type, 0, 1, content.length >> 8, content.length & 0xff, 0, 0), content]);
}

function pair(...texts: [name: string, value: string]): Buffer {
  const parts = texts.map((text) => Buffer.from(text));
  const lengths = parts.map(({ length }) =>
    length < 128 ? Buffer.of(length) : Buffer.of(0x80, 0, length >> 8, length & 0xff),
  );
  return Buffer.concat([...lengths, ...parts]);
}

/** The script is chosen as for a request. */
function scriptParams(probe: Probe): Params {
  const settings = fastCgiOf(probe.pool);
  const { PATH_INFO: path = '/', ...params } = paramsOf(probe, settings.params);
  const { script, pathInfo } = scriptFor(settings, path);
  return {
    ...params,
    DOCUMENT_ROOT: settings.root,
    SCRIPT_NAME: script,
    SCRIPT_FILENAME: settings.root + script,
    ...(pathInfo && { PATH_INFO: pathInfo }),
  };
}

async function* stdoutOf(stream: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let unread = Buffer.alloc(0);
  for await (const chunk of stream) {
    unread = Buffer.concat([unread, chunk]);
    while (unread.length >= HEADER_BYTES) {
      if (unread[0] !== VERSION) throw new Error('the response is not FastCGI');
      const end = HEADER_BYTES + unread.readUInt16BE(4);
      const padded = end + unread.readUInt8(6);
      if (unread.length < padded) break;
      if (unread[1] === TYPES.end) return;
      if (unread[1] === TYPES.stdout) yield unread.subarray(HEADER_BYTES, end);
      unread = unread.subarray(padded);
    }
  }
}

export async function probeFastCgi(probe: Probe): Promise<void> {
  const socket = await dial(probe);
  const params = Object.entries(scriptParams(probe)).map(([name, value]) => record(TYPES.params, pair(name, value)));
  socket.write(Buffer.concat([record(TYPES.begin, RESPONDER), ...params, record(TYPES.params), record(TYPES.stdin)]));
  await judgeOutput(probe, stdoutOf(socket));
}
