/** Probes that send some bytes and look at what comes back. */
import { createSocket } from 'node:dgram';
import { isIPv6 } from 'node:net';
import type { ContentRule, HealthCheck } from '../../api/settings/health-check.js';
import { dial } from './dial.js';
import { describeRule } from './matcher.js';
import { MAX_REPLY_BYTES, type Probe } from './probe.js';

function payloadOf({ send = '', sendHex }: HealthCheck): Buffer {
  return sendHex === undefined ? Buffer.from(send) : Buffer.from(sendHex, 'hex');
}

function mismatch(rule: ContentRule): Error {
  return new Error(`the reply must ${rule.negate ? 'not ' : ''}${describeRule(rule)}`);
}

/** A stream does not say where a reply ends, so a negated rule holds if it still does at the close or the timeout. */
export async function probeTcp(probe: Probe): Promise<void> {
  const { expect } = probe.check;
  const socket = await dial(probe);
  const payload = payloadOf(probe.check);
  if (payload.length > 0) {
    await new Promise<void>((resolve, reject) => socket.write(payload, (error) => (error ? reject(error) : resolve())));
  }
  if (!expect) return;
  let reply = Buffer.alloc(0);
  for await (const chunk of socket as AsyncIterable<Buffer>) {
    reply = Buffer.concat([reply, chunk]).subarray(0, MAX_REPLY_BYTES);
    probe.onTimeout = mismatch(expect);
    if (await probe.matcher.finds(expect, reply, probe)) {
      if (expect.negate) throw mismatch(expect);
      return;
    }
    if (expect.negate) probe.onTimeout = 'pass';
    if (reply.length === MAX_REPLY_BYTES) break;
  }
  if (reply.length === 0) throw new Error('the connection was closed without a reply');
  if (!expect.negate) throw mismatch(expect);
}

/** Without `expect`, only the ICMP message of a closed port is a failure. */
export async function probeUdp(probe: Probe): Promise<void> {
  const { place, check } = probe;
  if ('path' in place) throw new Error('a unix socket cannot be probed over UDP');
  if (!check.expect) probe.onTimeout = 'pass';
  const socket = createSocket(isIPv6(place.host) ? 'udp6' : 'udp4');
  probe.defer(() => socket.close());
  const reply = await new Promise<Buffer>((resolve, reject) => {
    socket.on('error', reject).once('message', resolve);
    socket.once('connect', () => socket.send(payloadOf(check), (error) => error && reject(error)));
    socket.bind({ address: probe.pool.settings.sourceAddress }, () => socket.connect(place.port, place.host));
  });
  if (check.expect && (await probe.matcher.finds(check.expect, reply, probe)) === check.expect.negate) {
    throw mismatch(check.expect);
  }
}
