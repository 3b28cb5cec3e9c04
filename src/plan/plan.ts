import { DEFAULT_CLASS, type Key } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import { assign, type Assignment } from './assign.js';
import { type BalancerVerdict, planBalancer } from './balancer.js';
import { classOf, draftBalancer } from './draft.js';
import type { Problem, Revision } from './model.js';
import { sortedBy } from './order.js';
import type { Policy } from './policy.js';
import { judgeServer, type ServerVerdict } from './servers.js';

export interface Plan {
  revision: Revision;
  balancers: Map<Key, BalancerVerdict>;
  servers: Map<Key, ServerVerdict>;
  /** Clashes between Balancers. */
  obstacles: Map<Key, Problem>;
}

export function revisionOf({ plans, listeners }: Assignment): Revision {
  return { balancers: sortedBy(plans.values(), ({ key }) => key), listeners };
}

function planClass(balancers: Iterable<BalancerVerdict>, className: string): Assignment {
  return assign([...balancers].filter(({ resource }) => classOf(resource) === className));
}

/**
 * Plans a whole snapshot at once, with no last good versions. The controller takes the same steps, for only what changed.
 * Every Balancer gets a verdict. The revision has those of `className`.
 */
export function planAll(snapshot: Snapshot, policy: Policy, className: string = DEFAULT_CLASS): Plan {
  const servers = new Map<Key, ServerVerdict>();
  const serversOf = new Map<Key | undefined, ServerVerdict[]>();
  for (const [key, resource] of snapshot.backendServers) {
    const verdict = judgeServer(resource, undefined, policy);
    servers.set(key, verdict);
    if (!serversOf.has(verdict.balancer)) serversOf.set(verdict.balancer, []);
    serversOf.get(verdict.balancer)?.push(verdict);
  }
  const balancers = new Map<Key, BalancerVerdict>();
  for (const [key, resource] of snapshot.balancers) {
    balancers.set(key, planBalancer(draftBalancer(resource, undefined, policy), serversOf.get(key) ?? [], snapshot));
  }
  const served = planClass(balancers.values(), className);
  const otherClasses = new Set([...snapshot.balancers.values()].map(classOf).filter((name) => name !== className));
  const assignments = [served, ...[...otherClasses].map((name) => planClass(balancers.values(), name))];
  return {
    revision: revisionOf(served),
    balancers,
    servers,
    obstacles: new Map(assignments.flatMap(({ obstacles }) => [...obstacles])),
  };
}
