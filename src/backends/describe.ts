/** Pure: what status is told about a pool's BackendServers. */
import type { ProbeFailure } from '../api/status.js';
import type { Member } from '../plan/members.js';
import type { PoolServer } from '../plan/model.js';
import type { Discovery, Endpoint } from './discovery.js';
import type { Health } from './health.js';
import type { EndpointReport, ServerReport } from './reports.js';

export interface Discovered extends Discovery {
  server: PoolServer;
}

export function isOffered(server: PoolServer, endpoint: Endpoint): boolean {
  return server.availability !== 'Unavailable' && endpoint.condition !== 'notReady';
}

function latest(endpoints: readonly EndpointReport[]): ProbeFailure | undefined {
  const unhealthy = endpoints.filter(({ state }) => state === 'Unhealthy');
  return (unhealthy.length > 0 ? unhealthy : endpoints)
    .flatMap(({ lastProbeFailure }) => lastProbeFailure ?? [])
    .reduce<ProbeFailure | undefined>((best, each) => (best && best.time >= each.time ? best : each), undefined);
}

function tooMany({ target }: PoolServer): ServerReport['unresolved'] {
  const message = 'the pool is full, at about 2,000 members, and some endpoints get no traffic; divide it into pools';
  return {
    reason: 'TooManyEndpoints',
    fault: { path: ['spec', target.kind === 'service' ? 'service' : 'address'], message },
  };
}

/** `excess` are the members that nginx cannot be given. */
export function describeServers(
  discovered: readonly Discovered[],
  members: readonly Member[],
  excess: readonly Member[],
  healthOf: (address: string) => Health | undefined,
): ServerReport[] {
  const weights = new Map(members.map(({ server, address, weight }) => [`${server} ${address}`, weight]));
  const cut = new Set(excess.map(({ server }) => server));
  return discovered.map(({ server, endpoints: found, unresolved }) => {
    const endpoints = found.map((endpoint): EndpointReport => {
      const { address, condition } = endpoint;
      const weight = weights.get(`${server.key} ${address}`) ?? 0;
      const leaving = condition === 'terminating' && weight === 0;
      if (leaving || !isOffered(server, endpoint)) return { address, state: 'NotReady', weight };
      const health = healthOf(address);
      const state = !health || health.usable ? 'Ready' : health.state;
      return { address, state, weight, ...(health?.lastFailure && { lastProbeFailure: health.lastFailure }) };
    });
    const trouble = unresolved ?? (cut.has(server.key) ? tooMany(server) : undefined);
    const lastProbeFailure = latest(endpoints);
    return {
      key: server.key,
      endpoints,
      ...(trouble && { unresolved: trouble }),
      ...(lastProbeFailure && { lastProbeFailure }),
    };
  });
}
