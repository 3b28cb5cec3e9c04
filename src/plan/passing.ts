/** What follows from a Balancer's settings for the hop from a route to a pool. */
import { type BackendProtocol, protocolOf, WHOLE_PROTOCOLS } from '../api/settings/backend-protocol.js';
import type { Cache } from '../api/settings/cache.js';
import type { Queue } from '../api/settings/queue.js';
import type { BalancerPlan, Pool, Route } from './model.js';
import { settingsOfRoute } from './settings.js';

export function backendProtocolOf(pool: Pool): BackendProtocol {
  return protocolOf(pool.settings);
}

/** A pool whose protocol cannot wait does not inherit the Balancer's queue. */
export function queueOf(pool: Pool): Queue | undefined {
  return WHOLE_PROTOCOLS.includes(backendProtocolOf(pool)) ? pool.settings.queue : undefined;
}

/** The pool that gets what a Memcached pool cannot answer. */
export function fallbackPoolOf(plan: BalancerPlan, pool: Pool): Pool | undefined {
  if (backendProtocolOf(pool) !== 'Memcached') return undefined;
  return plan.pools.find(({ name }) => name === pool.settings.memcached?.fallbackPool);
}

export function cacheOf(plan: BalancerPlan, route: Route): Cache | undefined {
  const { cache } = settingsOfRoute(plan.spec, route.spec);
  return cache?.enabled && route.pool !== undefined ? cache : undefined;
}

export function cachesOf(plan: BalancerPlan): Cache[] {
  return plan.routes.flatMap((route) => cacheOf(plan, route) ?? []);
}
