import { parseAddress } from '../api/address.js';
import type { BackendServerSpec } from '../api/backend-server.js';
import { type BalancerSpec, portOf, settingsOfPool } from '../api/balancer.js';
import { type Key, keyOf } from '../api/resources.js';
import { digest } from './digest.js';
import type { BalancerPlan, Pool, PoolServer, Route, Target } from './model.js';
import { sortedBy } from './order.js';
import type { ServerVerdict } from './servers.js';
import { defaultBackendPort, transportOf, withProbeDefaults } from './transport.js';

type Owner = Pick<BalancerPlan, 'key' | 'metadata' | 'spec' | 'hostnames' | 'materials'>;

function targetOf({ address, service }: BackendServerSpec, namespace: string, defaultPort: number): Target {
  if (service) return { kind: 'service', service: keyOf({ namespace, name: service.name }), port: service.port };
  const parsed = parseAddress(address ?? '');
  if (!parsed) throw new Error('an accepted BackendServer has neither a service nor an address');
  return parsed.kind === 'unix' ? parsed : { ...parsed, port: parsed.port ?? defaultPort };
}

function poolServer(key: Key, spec: BackendServerSpec, target: Target): PoolServer {
  const { weight, availability, maxConnections, maxFails, failTimeout, route } = spec;
  return { key, target, weight, availability, maxConnections, maxFails, failTimeout, route };
}

/** `names` are the pools that the Balancer's own fields name. */
export function planPools(owner: Owner, names: Iterable<string>, verdicts: Iterable<ServerVerdict>): Pool[] {
  const specsByPool = new Map<string, [Key, BackendServerSpec][]>([...names].map((name) => [name, []]));
  for (const { key, spec } of sortedBy(verdicts, (verdict) => verdict.key)) {
    if (!spec) continue;
    if (!specsByPool.has(spec.pool)) specsByPool.set(spec.pool, []);
    specsByPool.get(spec.pool)?.push([key, spec]);
  }
  return sortedBy(specsByPool, ([name]) => name).map(([name, specs]) => {
    const settings = withProbeDefaults(owner.spec, settingsOfPool(owner.spec, name));
    const transport = transportOf(owner.spec);
    const port = defaultBackendPort(owner.spec, settings);
    return {
      id: `p${digest(`${owner.key}/${name}/${transport}`)}`,
      balancer: owner.key,
      name,
      transport,
      settings,
      port: portOf(owner.spec),
      hostnames: owner.hostnames,
      materials: owner.materials,
      servers: specs.map(([key, spec]) => poolServer(key, spec, targetOf(spec, owner.metadata.namespace, port))),
    };
  });
}

/** A Balancer with routes may leave pool default empty: then what no route matches is just not served. */
export function requiredPools(spec: BalancerSpec, routes: readonly Route[], pools: readonly Pool[]): string[] {
  const needs = (pool: Pool, route: Route): boolean =>
    route.pool === pool.name && (route.index !== undefined || !spec.routes?.length || pool.servers.length > 0);
  const judges = new Set([spec, ...routes.map((route) => route.spec)].map(({ auth }) => auth?.external?.pool));
  return pools
    .filter((pool) => judges.has(pool.name) || routes.some((route) => needs(pool, route)))
    .map(({ name }) => name);
}
