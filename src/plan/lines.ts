/**
 * How a pool's members are divided among the names that nginx resolves.
 *
 * An SRV record carries only an address, a weight and a priority. Everything else belongs to the name, a "line", so
 * members whose limits differ need different lines. Lines follow from the spec alone, never from members.
 */
import type { Key } from '../api/resources.js';
import { toMilliseconds } from '../api/units.js';
import { digest } from './digest.js';
import type { Member } from './members.js';
import type { Pool, PoolServer } from './model.js';
import { sortedBy } from './order.js';

/** What nginx looks up for a line is `_members._tcp.` and the line's name. */
export const SERVICE = 'members';

/** Where an empty pool's traffic goes: listeners of nginx's own on loopback, which answer 503 or close. */
export function placeholderPort(responderPort: number, transport: Pool['transport']): number {
  return responderPort + (transport === 'http' ? 1 : 2);
}

/** The loopback ports that come with a responder. No Balancer or backend may have them. */
export function reservedPorts(responderPort: number): number[] {
  return [responderPort, placeholderPort(responderPort, 'http'), placeholderPort(responderPort, 'tcp')];
}

export interface Limits {
  maxConnections: number;
  maxFails: number;
  failSeconds: number;
  route?: string;
}

export interface Line {
  name: string;
  limits: Limits;
  role: Member['role'];
}

export interface Lines {
  all: readonly Line[];
  /** Whether limits differ. Otherwise one line has all who take new requests, and priorities mark the backups. */
  mixed: boolean;
  /** The primary line with the default limits, which every pool has. */
  usual: Line;
  of(member: Member): Line | undefined;
}

const USUAL: Limits = { maxConnections: 0, maxFails: 1, failSeconds: 10 };

export function limitsOf(pool: Pool, { maxConnections, maxFails, failTimeout, route }: PoolServer): Limits {
  const limits = { maxConnections, maxFails, failSeconds: toMilliseconds(failTimeout) / 1000 };
  return pool.settings.sessionAffinity?.route && route !== undefined ? { ...limits, route } : limits;
}

/** An SRV record cannot point at a socket file. */
export function hasSockets(pool: Pool): boolean {
  return pool.servers.some(({ target }) => target.kind === 'unix');
}

function idOf({ maxConnections, maxFails, failSeconds, route = '' }: Limits): string {
  return `${route} ${maxConnections} ${maxFails} ${failSeconds}`;
}

/**
 * Across a reload nginx keeps the members of a line whose name is unchanged. So lines are numbered, not named after
 * their limits, and the usual ones, which may have no BackendServer, come last: line 0 is then always in use.
 */
export function linesOf(pool: Pool): Lines {
  const idByServer = new Map<Key, string>();
  const limitsById = new Map<string, Limits>();
  for (const server of pool.servers) {
    const limits = limitsOf(pool, server);
    idByServer.set(server.key, idOf(limits));
    limitsById.set(idOf(limits), limits);
  }
  limitsById.delete(idOf(USUAL));
  const groups = [...sortedBy(limitsById.values(), idOf), USUAL];
  const mixed = groups.length > 1;
  const roles: Member['role'][] = ['primary'];
  if (mixed) roles.push('backup');
  if (pool.settings.sessionAffinity) roles.push('draining');

  const lines = new Map<string, Line>();
  const counts = new Map<string | undefined, number>();
  for (const limits of groups) {
    const index = counts.get(limits.route) ?? 0;
    counts.set(limits.route, index + 1);
    const route = limits.route === undefined ? '' : `-${digest(limits.route)}`;
    for (const role of roles) {
      lines.set(`${idOf(limits)} ${role}`, { name: `${role}-${index}${route}.${pool.id}`, limits, role });
    }
  }
  return {
    all: [...lines.values()],
    mixed,
    usual: lines.get(`${idOf(USUAL)} primary`) as Line,
    of: ({ server, role }) => lines.get(`${idByServer.get(server)} ${role === 'backup' && !mixed ? 'primary' : role}`),
  };
}
