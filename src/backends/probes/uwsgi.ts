import { dial } from './dial.js';
import { judgeOutput, paramsOf } from './gateway.js';
import type { Probe } from './probe.js';

const MAX_PACKET_BYTES = 0xffff;

function withLength(text: string): Buffer {
  const bytes = Buffer.from(text);
  return Buffer.concat([Buffer.of(bytes.length & 0xff, bytes.length >> 8), bytes]);
}

export async function probeUwsgi(probe: Probe): Promise<void> {
  const { modifier1 = 0, params } = probe.pool.settings.uwsgi ?? {};
  const packet = Buffer.concat(Object.entries(paramsOf(probe, params)).flat().map(withLength));
  if (packet.length > MAX_PACKET_BYTES) throw new Error("the probe's headers and parameters are over 64 KiB");
  const socket = await dial(probe);
  socket.write(Buffer.concat([Buffer.of(modifier1, packet.length & 0xff, packet.length >> 8, 0), packet]));
  await judgeOutput(probe, socket);
}
