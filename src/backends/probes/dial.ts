import { connect, isIP, type Socket } from 'node:net';
import { type ConnectionOptions, connect as connectTls, createSecureContext, type SecureContext } from 'node:tls';
import { joinHostPort } from '../../api/address.js';
import type { Pool } from '../../plan/model.js';
import type { Probe } from './probe.js';

/** Making a context costs more than a handshake. */
const contexts = new WeakMap<Pool, SecureContext>();

/** The name under which the endpoint is asked: the check's Host header, a hostname, or else its address. */
export function authorityOf({ check, pool, place }: Probe): string {
  const given = check.headers?.find(({ name }) => name.toLowerCase() === 'host')?.value;
  const hostname = pool.hostnames.find((name) => !name.startsWith('*'));
  return given ?? hostname ?? ('path' in place ? 'localhost' : joinHostPort(place.host, place.port));
}

/** How a probe uses TLS, if it does. A pool that has no TLS of its own has nothing to verify a certificate by. */
function tlsOf(probe: Probe): ConnectionOptions | undefined {
  if (!probe.check.tls) return undefined;
  const secureContext = contexts.get(probe.pool) ?? createSecureContext({ ca: [] });
  contexts.set(probe.pool, secureContext);
  const name = authorityOf(probe).replace(/:\d+$/, '');
  const servername = isIP(name) || name.startsWith('[') ? undefined : name;
  return { secureContext, servername, rejectUnauthorized: false };
}

/** A connection to the endpoint, made as the pool's traffic makes it. It is closed when the probe ends. */
export function dial(probe: Probe, alpn?: string): Promise<Socket> {
  return new Promise((resolve, reject) => {
    const tls = tlsOf(probe);
    const socket = tls
      ? connectTls({ ...probe.place, ...tls, ...(alpn && { ALPNProtocols: [alpn] }) })
      : connect(probe.place);
    probe.defer(() => socket.destroy());
    socket.on('error', reject).once(tls ? 'secureConnect' : 'connect', () => resolve(socket));
  });
}
