import type { BalancerSpec } from '../api/balancer.js';
import type { PoolSettings } from '../api/settings/pool.js';
import type { Pool } from './model.js';

export function transportOf(_spec: BalancerSpec, _settings: PoolSettings): Pool['transport'] {
  return 'http';
}

/** The port of an address that gives none. */
export function defaultBackendPort(_spec: BalancerSpec, _settings: PoolSettings): number {
  return 80;
}
