import type { Snapshot } from '../api/snapshot.js';
import type { Member, MembersOf } from '../plan/members.js';
import type { Pool } from '../plan/model.js';
import type { Policy } from '../plan/policy.js';
import { discover, type World } from './discovery.js';
import { membershipOf } from './membership.js';

/** The members that a pool has if every endpoint is healthy. */
export function uncheckedMembers(pool: Pool, world: World): Member[] {
  const groups = pool.servers.map((server) => ({
    server,
    candidates: discover(server.target, pool, world)
      .endpoints.filter(({ condition }) => condition !== 'notReady')
      .map(({ address, condition }) => ({ address, terminating: condition === 'terminating', factor: 1 })),
  }));
  return membershipOf(pool, groups, new Map()).members;
}

/** Members as the manifests give them, with no probes and no lookups: a name stays a name. */
export function offlineMembers(snapshot: Snapshot, policy: Policy): MembersOf {
  return (pool) => uncheckedMembers(pool, { snapshot, policy, lookup: (name) => ({ hosts: [name] }) });
}
