import { type BalancerSpec, portOf } from '../api/balancer.js';
import { STREAM_PROTOCOLS } from '../api/protocols.js';
import { DEFAULT_BACKEND_PORTS } from '../api/settings/backend-protocol.js';
import type { PoolSettings } from '../api/settings/pool.js';
import { isStream } from '../api/settings/stream-faults.js';
import type { Pool } from './model.js';

export function transportOf(spec: BalancerSpec): Pool['transport'] {
  if (!isStream(spec)) return 'http';
  return spec.protocol === 'UDP' ? 'udp' : 'tcp';
}

/** The port of an address that gives none. */
export function defaultBackendPort(spec: BalancerSpec, { backendProtocol = 'HTTP' }: PoolSettings): number {
  return STREAM_PROTOCOLS.includes(spec.protocol) ? portOf(spec) : DEFAULT_BACKEND_PORTS[backendProtocol];
}
