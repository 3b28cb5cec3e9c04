/** Settings for the hop to a pool that are each valid, and do not fit together. */
import type { BalancerSpec } from '../balancer.js';
import type { Fault, FieldPath } from '../fault.js';
import { HTTP_PROTOCOLS } from '../protocols.js';
import { listOf } from '../rules.js';
import type { BackendProtocol } from './backend-protocol.js';
import type { PoolSettings } from './pool.js';

type SettingsOf = (pool: string | undefined) => PoolSettings;

const NEEDS: [keyof PoolSettings, BackendProtocol[]][] = [
  ['backendTLS', ['HTTPS', 'GRPCS']],
  ['fastCGI', ['FastCGI']],
  ['uwsgi', ['UWSGI']],
  ['scgi', ['SCGI']],
  ['memcached', ['Memcached']],
];

function protocolOf({ backendProtocol }: PoolSettings): BackendProtocol {
  return backendProtocol ?? 'HTTP';
}

/** A setting must suit the level at which it is written. A pool that speaks another protocol does not inherit it. */
function levelFaults(own: PoolSettings, protocol: BackendProtocol, root: FieldPath): Fault[] {
  return NEEDS.filter(([field, protocols]) => own[field] !== undefined && !protocols.includes(protocol)).map(
    ([field, protocols]) => ({
      path: [...root, field],
      message: `applies only to backendProtocol ${listOf(protocols, 'or')}; set that beside it, or remove it`,
    }),
  );
}

function fallbackFaults({ memcached }: PoolSettings, settingsOf: SettingsOf, root: FieldPath): Fault[] {
  const name = memcached?.fallbackPool;
  if (name === undefined || protocolOf(settingsOf(name)) !== 'Memcached') return [];
  const message = `pool "${name}" speaks Memcached too; give it another backendProtocol in pools`;
  return [{ path: [...root, 'memcached', 'fallbackPool'], message }];
}

/** Paths start at `spec`. */
export function passingFaults(spec: BalancerSpec, settingsOf: SettingsOf): Fault[] {
  if (!HTTP_PROTOCOLS.includes(spec.protocol)) return [];
  const faultsAt = (own: PoolSettings, name: string | undefined, root: FieldPath): Fault[] => [
    ...levelFaults(own, protocolOf(settingsOf(name)), root),
    ...fallbackFaults(own, settingsOf, root),
  ];
  return [
    ...faultsAt(spec, undefined, ['spec']),
    ...(spec.pools ?? []).flatMap((pool, index) => faultsAt(pool, pool.name, ['spec', 'pools', index])),
  ];
}
