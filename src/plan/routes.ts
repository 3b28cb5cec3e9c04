import { DEFAULT_POOL } from '../api/backend-server.js';
import type { BalancerSpec } from '../api/balancer.js';
import { canonicalPath, type RouteSpec, usesPool } from '../api/settings/routes.js';
import type { BalancerPlan, Pool, Route } from './model.js';

const TRIED: RouteSpec['pathType'][] = ['Exact', 'Regex', 'Prefix'];

const EVERYTHING: RouteSpec = { path: '/', pathType: 'Prefix' };

export function matchesEverything({ path, pathType }: RouteSpec): boolean {
  return pathType === EVERYTHING.pathType && path === EVERYTHING.path;
}

/** The sort is stable, which keeps Regex routes as they were written. */
function byPrecedence({ spec: a }: Route, { spec: b }: Route): number {
  if (a.pathType !== b.pathType) return TRIED.indexOf(a.pathType) - TRIED.indexOf(b.pathType);
  return a.pathType === 'Prefix' ? b.path.length - a.path.length : 0;
}

export function planRoutes({ routes: written = [] }: BalancerSpec): Route[] {
  const routes: Route[] = written.map((spec, index) => ({
    index,
    spec: { ...spec, path: canonicalPath(spec) },
    pool: usesPool(spec) ? (spec.pool ?? DEFAULT_POOL) : undefined,
  }));
  if (!routes.some(({ spec }) => matchesEverything(spec))) routes.push({ spec: EVERYTHING, pool: DEFAULT_POOL });
  return routes.sort(byPrecedence);
}

/** A plan that is not closed has every pool that its spec names. */
export function poolNamed({ pools }: BalancerPlan, name: string | undefined): Pool {
  const pool = pools.find((candidate) => candidate.name === name);
  if (!pool) throw new Error(`the plan has no pool "${name}"`);
  return pool;
}
