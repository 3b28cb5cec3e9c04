/** Settings for the hop to a pool that are each valid, and do not fit together. */
import { DEFAULT_POOL } from '../backend-server.js';
import type { BalancerSpec } from '../balancer.js';
import type { Fault, FieldPath } from '../fault.js';
import { HTTP_PROTOCOLS } from '../protocols.js';
import { listOf } from '../rules.js';
import { toBytes, toMilliseconds } from '../units.js';
import { type BackendProtocol, protocolOf, WHOLE_PROTOCOLS } from './backend-protocol.js';
import type { PoolSettings } from './pool.js';
import { type RouteSpec, usesPool } from './routes.js';

type SettingsOf = (pool: string | undefined) => PoolSettings;

const NEEDS: [keyof PoolSettings, readonly BackendProtocol[]][] = [
  ['backendTLS', ['HTTPS', 'GRPCS']],
  ['fastCGI', ['FastCGI']],
  ['uwsgi', ['UWSGI']],
  ['scgi', ['SCGI']],
  ['memcached', ['Memcached']],
  ['queue', WHOLE_PROTOCOLS],
  ['keepAlive', ['HTTP', 'HTTPS', 'GRPC', 'GRPCS', 'FastCGI', 'Memcached']],
];

const GATEWAY_CODES = [403, 404, 429, 500, 503];

/** The statuses that nginx can retry on, where that is not all of them. */
const RETRIED_CODES: Partial<Record<BackendProtocol, number[]>> = {
  FastCGI: GATEWAY_CODES,
  UWSGI: GATEWAY_CODES,
  SCGI: GATEWAY_CODES,
  Memcached: [404],
};

function faultIf(holds: unknown, path: FieldPath, message: string): Fault[] {
  return holds ? [{ path, message }] : [];
}

function onlyUnder(protocols: readonly BackendProtocol[]): string {
  return `applies only to backendProtocol ${listOf(protocols, 'or')}`;
}

/** A setting must suit the level at which it is written. A pool that speaks another protocol does not inherit it. */
function poolFaults(own: PoolSettings, merged: PoolSettings, settingsOf: SettingsOf, root: FieldPath): Fault[] {
  const protocol = protocolOf(merged);
  const fallback = own.memcached?.fallbackPool;
  const codes = RETRIED_CODES[protocol];
  return [
    ...NEEDS.flatMap(([field, protocols]) =>
      faultIf(
        own[field] !== undefined && !protocols.includes(protocol),
        [...root, field],
        `${onlyUnder(protocols)}; set that beside it, or remove it`,
      ),
    ),
    ...faultIf(
      fallback !== undefined && protocolOf(settingsOf(fallback)) === 'Memcached',
      [...root, 'memcached', 'fallbackPool'],
      `pool "${fallback}" speaks Memcached too; give it another backendProtocol in pools`,
    ),
    ...faultIf(
      codes && merged.retries?.codes?.some((code) => !codes.includes(code)),
      [...root, 'retries', 'codes'],
      `backendProtocol ${protocol} can retry only on ${listOf(codes?.map(String) ?? [], 'and')}; list no other`,
    ),
  ];
}

/** A Balancer has one cache, so those who say how large it is and how long it keeps must agree. */
function zoneFaults({ cache, routes = [] }: BalancerSpec): Fault[] {
  const caches = [cache, ...routes.map((route) => route.cache)];
  const measures = { size: toBytes, inactive: (given: string | number) => toMilliseconds(String(given)) };
  return (['size', 'inactive'] as const).flatMap((field) => {
    const first = caches.find((each) => each?.[field] !== undefined)?.[field] ?? 0;
    return routes.flatMap((route, index) =>
      faultIf(
        measures[field](route.cache?.[field] ?? first) !== measures[field](first),
        ['spec', 'routes', index, 'cache', field],
        `the Balancer has one cache, whose ${field} is already ${first}; give it only once`,
      ),
    );
  });
}

/** `root` is undefined for the requests that no route matches. */
function routeFaults(spec: BalancerSpec, route: Partial<RouteSpec>, settingsOf: SettingsOf, root?: FieldPath): Fault[] {
  const pathOf = (field: 'cache' | 'buffering'): FieldPath => [...((route[field] && root) ?? ['spec']), field];
  const inherited = <Field extends 'cache' | 'buffering'>(field: Field): BalancerSpec[Field] | undefined =>
    route.without?.includes(field) ? undefined : spec[field];
  const buffering = route.buffering ?? inherited('buffering');
  const given = route.cache ?? inherited('cache');
  const cache = given?.enabled ? given : undefined;
  const first = settingsOf(route.pool ?? DEFAULT_POOL);
  const fallback = protocolOf(first) === 'Memcached' ? first.memcached?.fallbackPool : undefined;
  const pool = fallback === undefined ? first : settingsOf(fallback);
  if (!WHOLE_PROTOCOLS.includes(protocolOf(pool))) {
    return faultIf(cache && route.cache, pathOf('cache'), `${onlyUnder(WHOLE_PROTOCOLS)}; remove it`);
  }
  const streamsRequests = buffering?.requests === false;
  return [
    ...faultIf(
      cache && buffering?.enabled === false,
      [...pathOf('buffering'), 'enabled'],
      'only buffered responses can be cached; turn buffering on, or set cache.enabled: false beside it',
    ),
    ...faultIf(
      streamsRequests && (pool.queue ?? cache?.methods?.includes('POST')),
      [...pathOf('buffering'), 'requests'],
      'a queue and a cache of POST need the whole request; remove this, or them',
    ),
    ...faultIf(
      cache?.slice !== undefined && (pool.queue ?? fallback),
      [...pathOf('cache'), 'slice'],
      'slices cannot wait in a queue or follow a miss of memcached; use a pool with neither',
    ),
  ];
}

/** Paths start at `spec`. */
export function passingFaults(spec: BalancerSpec, settingsOf: SettingsOf): Fault[] {
  if (!HTTP_PROTOCOLS.includes(spec.protocol)) return [];
  const { pools = [], routes = [] } = spec;
  const takesAll = routes.some(({ path, pathType }) => path === '/' && pathType === 'Prefix');
  const faults = [
    ...poolFaults(spec, settingsOf(undefined), settingsOf, ['spec']),
    ...pools.flatMap((pool, index) => poolFaults(pool, settingsOf(pool.name), settingsOf, ['spec', 'pools', index])),
    ...zoneFaults(spec),
    ...routes.flatMap((route, at) =>
      usesPool(route) ? routeFaults(spec, route, settingsOf, ['spec', 'routes', at]) : [],
    ),
    ...(takesAll ? [] : routeFaults(spec, {}, settingsOf)),
  ];
  return [...new Map(faults.map((fault) => [fault.path.join(), fault])).values()];
}
