import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { joinHostPort } from '../../api/address.js';
import type { Probe } from './probe.js';
import { tlsOf } from './tls.js';

/** The name under which the endpoint is asked: the check's Host header, a hostname, or else its address. */
export function authorityOf({ check, pool, place }: Probe): string {
  const given = check.headers?.find(({ name }) => name.toLowerCase() === 'host')?.value;
  const hostname = pool.hostnames.find((name) => !name.startsWith('*'));
  return given ?? hostname ?? ('path' in place ? 'localhost' : joinHostPort(place.host, place.port));
}

/** An error after the connection is made reaches whoever reads it, and must not be thrown when nobody does. */
async function opened(probe: Probe, socket: Socket, event: string): Promise<Socket> {
  probe.defer(() => socket.destroy());
  await once(
    socket.on('error', () => {}),
    event,
  );
  return socket;
}

/** Version 1 of the PROXY protocol. A backend that expects it drops a connection that lacks it. */
function proxyHeader({ remoteFamily, localAddress, remoteAddress, localPort, remotePort }: Socket): string {
  if (remoteAddress === undefined) return 'PROXY UNKNOWN\r\n';
  return `PROXY ${remoteFamily === 'IPv6' ? 'TCP6' : 'TCP4'} ${localAddress} ${remoteAddress} ${localPort} ${remotePort}\r\n`;
}

/** A connection to the endpoint, made as the pool's traffic makes it. It is closed when the probe ends. */
export async function dial(probe: Probe, alpn?: string): Promise<Socket> {
  const { place, pool, onOwnPort } = probe;
  const route = 'path' in place ? place : { ...place, localAddress: pool.settings.sourceAddress };
  const socket = await opened(probe, connect(route), 'connect');
  if (pool.settings.sendProxyProtocol && onOwnPort) socket.write(proxyHeader(socket));
  const tls = tlsOf(probe, authorityOf(probe).replace(/:\d+$/, ''));
  if (!tls) return socket;
  return opened(probe, connectTls({ ...tls, socket, ALPNProtocols: alpn ? [alpn] : undefined }), 'secureConnect');
}
