import { createSocket } from 'node:dgram';
import { createServer, isIPv6 } from 'node:net';
import { claimsOf, portName } from '../../plan/claims.js';
import type { Listener, Refusal } from '../../plan/model.js';
import type { Section } from '../config/section.js';

type Place = Pick<Listener, 'transport' | 'port'>;

/** The error code of a trial bind, or undefined if it succeeded. */
function tryBind({ transport, port }: Place, host: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const failed = (error: NodeJS.ErrnoException): void => resolve(error.code ?? 'UNKNOWN');
    const ipv6Only = isIPv6(host);
    if (transport === 'tcp') {
      const server = createServer((socket) => socket.destroy()).once('error', failed);
      server.listen({ host, port, ipv6Only }, () => server.close(() => resolve(undefined)));
      return;
    }
    const socket = createSocket({ type: ipv6Only ? 'udp6' : 'udp4', ipv6Only });
    socket.once('error', (error) => socket.close(() => failed(error)));
    socket.bind(port, host, () => socket.close(() => resolve(undefined)));
  });
}

/** `unknown` where this process may not bind the port, though nginx may. */
export type PortState = 'free' | 'taken' | 'unknown';

export async function portState(place: Place, addresses: readonly string[]): Promise<PortState> {
  for (const address of addresses) {
    const code = await tryBind(place, address);
    if (code !== undefined) return code === 'EADDRINUSE' ? 'taken' : 'unknown';
  }
  return 'free';
}

export async function hasIpv6(): Promise<boolean> {
  return (await tryBind({ transport: 'tcp', port: 0 }, '::1')) === undefined;
}

const TAKEN =
  'is held by another process; end that one or choose another port. The Balancer starts once the port is free';

/** Refuses every Balancer that listens at `place`. `cause` is nginx's, where it is not that the port is taken. */
export function refusePort(sections: readonly Section[], place: Place, cause?: string): Refusal[] {
  return sections.flatMap(({ plan }) => {
    const claim = claimsOf(plan).find((candidate) => portName(candidate) === portName(place));
    if (!claim) return [];
    const denied = `cannot be opened by nginx (${cause}); choose another port, or let nginx use this one`;
    const fault = { path: claim.path, message: `port ${place.port} ${cause === undefined ? TAKEN : denied}` };
    return [{ plan, fault, reason: cause === undefined ? 'PortUnavailable' : 'RefusedByNginx' }];
  });
}

/** The ports that nginx's log says it could not open, each with the cause unless it is that the port is taken. */
export function failedBinds(log: string): Map<number, string | undefined> {
  const failures = log.matchAll(/(?:bind|listen)\(\) to \S+:(\d+)(?:, backlog \d+)? failed \(\d+: ([^)]+)\)/g);
  return new Map([...failures].map(([, port, cause = '']) => [Number(port), /in use/.test(cause) ? undefined : cause]));
}
