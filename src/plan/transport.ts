import { type BalancerSpec, portOf } from '../api/balancer.js';
import { STREAM_PROTOCOLS } from '../api/protocols.js';
import { DEFAULT_BACKEND_PORTS } from '../api/settings/backend-protocol.js';
import { kindsOf } from '../api/settings/health-check.js';
import type { PoolSettings } from '../api/settings/pool.js';
import { isPinned, isStream } from '../api/settings/stream-faults.js';
import type { Pool } from './model.js';

export function transportOf(spec: BalancerSpec): Pool['transport'] {
  if (!isStream(spec)) return 'http';
  return spec.protocol === 'UDP' ? 'udp' : 'tcp';
}

/** A prober goes by the pool's transport, which does not show that a stream carries HTTP or TLS. */
export function withProbeDefaults(spec: BalancerSpec, settings: PoolSettings): PoolSettings {
  const { healthCheck } = settings;
  if (!healthCheck) return settings;
  const speaks = kindsOf(healthCheck).length > 0;
  if (!speaks && isPinned(spec)) return { ...settings, healthCheck: { ...healthCheck, path: '/' } };
  if (speaks && spec.protocol === 'TLSPassthrough' && healthCheck.port === undefined)
    return { ...settings, healthCheck: { tls: true, ...healthCheck } };
  return settings;
}

/** The port of an address that gives none. */
export function defaultBackendPort(spec: BalancerSpec, { backendProtocol = 'HTTP' }: PoolSettings): number {
  return STREAM_PROTOCOLS.includes(spec.protocol) ? portOf(spec) : DEFAULT_BACKEND_PORTS[backendProtocol];
}
