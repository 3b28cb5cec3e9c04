import { dial } from './dial.js';
import type { Probe } from './probe.js';

const ANSWER = 'VERSION ';

export async function probeMemcached(probe: Probe): Promise<void> {
  const socket = await dial(probe);
  socket.write('version\r\n');
  let reply = '';
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    reply += chunk.toString('latin1');
    if (reply.length >= ANSWER.length) break;
  }
  if (!reply.startsWith(ANSWER)) throw new Error('the reply is not that of memcached');
}
