import { dial } from './dial.js';
import { judgeOutput, paramsOf } from './gateway.js';
import type { Probe } from './probe.js';

export async function probeScgi(probe: Probe): Promise<void> {
  const params = { ...paramsOf(probe, probe.pool.settings.scgi?.params), SCGI: '1' };
  const headers = `${Object.entries(params).flat().join('\0')}\0`;
  const socket = await dial(probe);
  socket.write(`${Buffer.byteLength(headers)}:${headers},`);
  await judgeOutput(probe, socket);
}
