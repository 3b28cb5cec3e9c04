/** grpc.health.v1.Health/Check. Its two messages have one field each, which is too little to need a gRPC library. */
import { connect, type IncomingHttpHeaders } from 'node:http2';
import { authorityOf, dial } from './dial.js';
import { MAX_REPLY_BYTES, type Probe } from './probe.js';

const STATES = ['UNKNOWN', 'SERVING', 'NOT_SERVING', 'SERVICE_UNKNOWN'];
const HINTS: Record<number, string> = {
  5: 'the server does not know the service',
  12: 'the server has no health service',
};

function checkRequest(service: string): Buffer {
  const name = Buffer.from(service);
  const length = name.length < 128 ? [name.length] : [(name.length & 0x7f) | 0x80, name.length >> 7];
  const message = Buffer.concat([Buffer.of(0x0a, ...length), name]);
  const frame = Buffer.alloc(5);
  frame.writeUInt32BE(message.length, 1);
  return Buffer.concat([frame, message]);
}

function judge(headers: IncomingHttpHeaders, body: Buffer): void {
  const code = Number.parseInt(String(headers['grpc-status']), 10);
  if (Number.isNaN(code)) throw new Error('the response is not gRPC');
  if (code !== 0) throw new Error(`gRPC status ${code}${HINTS[code] ? `: ${HINTS[code]}` : ''}`);
  const state = STATES[body[5] === 0x08 ? (body[6] ?? 0) : 0] ?? 'UNKNOWN';
  if (state !== 'SERVING') throw new Error(`the service is ${state}`);
}

export async function probeGrpc(probe: Probe): Promise<void> {
  const socket = await dial(probe, 'h2');
  const session = connect('http://localhost', { createConnection: () => socket });
  probe.defer(() => session.destroy());
  const headers: IncomingHttpHeaders = {};
  let body = Buffer.alloc(0);
  await new Promise((resolve, reject) => {
    session.on('error', reject);
    session
      .request({
        ':method': 'POST',
        ':scheme': 'encrypted' in socket ? 'https' : 'http',
        ':authority': authorityOf(probe),
        ':path': '/grpc.health.v1.Health/Check',
        'content-type': 'application/grpc',
        te: 'trailers',
      })
      .on('response', (received) => Object.assign(headers, received))
      .on('trailers', (received) => Object.assign(headers, received))
      .on('data', (chunk: Buffer) => {
        body = Buffer.concat([body, chunk]);
        if (body.length > MAX_REPLY_BYTES) reject(new Error('the response is too large for a health check'));
      })
      .on('error', reject)
      .on('close', resolve)
      .end(checkRequest(probe.check.grpc?.service ?? ''));
  });
  judge(headers, body);
}
