import type { Key } from '../api/resources.js';
import type { BalancerPlan, Pool, Revision } from '../plan/model.js';

export interface Stage {
  revision: Revision;
  pools: Pool[];
}

/**
 * nginx knows no members of a new pool until it has asked for them, a few milliseconds after a reload. A Balancer that
 * is serving must not send requests there meanwhile, so its new pools are loaded first, under its old routes.
 */
export function stageNewPools(running: Revision, wanted: ReadonlyMap<Key, BalancerPlan>): Stage | undefined {
  const pools: Pool[] = [];
  const balancers = running.balancers.map((old) => {
    const next = wanted.get(old.key);
    if (!next || next.digest === old.digest || old.closed) return old;
    const isNew = (pool: Pool): boolean => pool.servers.length > 0 && !old.pools.some(({ id }) => id === pool.id);
    const added = next.pools.filter(isNew);
    pools.push(...added);
    return added.length > 0 ? { ...old, pools: [...old.pools, ...added] } : old;
  });
  return pools.length > 0 ? { revision: { ...running, balancers }, pools } : undefined;
}
