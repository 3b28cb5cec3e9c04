/** Pure: from the endpoints that could serve to the members that nginx gets, with their roles and weights. */
import type { Key } from '../api/resources.js';
import type { Member } from '../plan/members.js';
import type { Pool, PoolServer } from '../plan/model.js';
import { apportion, apportionRing, MAX_WEIGHT } from './weights.js';

/** An endpoint that is healthy, or is not checked. */
export interface Candidate {
  address: string;
  /** A pod that is shutting down and still serves. */
  terminating: boolean;
  /** The part of its weight that slow start and LeastTime leave it: above 0, at most 1. */
  factor: number;
}

export interface Group {
  server: PoolServer;
  candidates: readonly Candidate[];
}

export interface Membership {
  members: Member[];
  /** The weight of each BackendServer's endpoints before factors, for the next call. */
  weights: Map<Key, number>;
}

/** How finely a factor can be expressed. Only pools that have factors pay for it with larger weights. */
function stepsOf({ settings: { slowStart, algorithm } }: Pool): number {
  return algorithm === 'LeastTime' ? 16 : slowStart ? 10 : 1;
}

function tier(groups: readonly Group[], availability: PoolServer['availability'], terminating: boolean): Group[] {
  return groups
    .filter(({ server }) => server.availability === availability)
    .map(({ server, candidates }) => ({
      server,
      candidates: candidates.filter((candidate) => candidate.terminating === terminating),
    }))
    .filter(({ candidates }) => candidates.length > 0);
}

function weigh(pool: Pool, groups: readonly Group[], previous: ReadonlyMap<Key, number>): number[] {
  const shares = groups.map(({ server, candidates }) => ({
    weight: server.weight,
    count: candidates.length,
    previous: previous.get(server.key),
  }));
  const { algorithm } = pool.settings;
  if (algorithm !== 'Hash' && algorithm !== 'SourceIP')
    return apportion(shares, Math.floor(MAX_WEIGHT / stepsOf(pool)));
  const single = groups.every(({ server: { target } }) => target.kind === 'ip' || target.kind === 'unix');
  if (single) return apportionRing(shares, true, stepsOf(pool));
  return groups.length === 1 ? [1] : apportionRing(shares, false, stepsOf(pool));
}

/** The best tier that has anyone is primary, so backups are promoted, and terminating pods are the last resort. */
export function membershipOf(pool: Pool, groups: readonly Group[], previous: ReadonlyMap<Key, number>): Membership {
  const tiers = (terminating: boolean): Group[][] =>
    [tier(groups, 'Available', terminating), tier(groups, 'Backup', terminating)].filter(({ length }) => length > 0);
  const ready = tiers(false);
  const [primary = [], backup = []] = ready.length > 0 ? ready : tiers(true);
  const draining = pool.settings.sessionAffinity ? tier(groups, 'Draining', false) : [];
  const steps = stepsOf(pool);
  const result: Membership = { members: [], weights: new Map() };
  const admit = (chosen: readonly Group[], role: Member['role']): void => {
    const weights = weigh(pool, chosen, previous);
    for (const [index, { server, candidates }] of chosen.entries()) {
      const full = weights[index] ?? 1;
      result.weights.set(server.key, full);
      for (const { address, factor } of candidates) {
        const weight = Math.max(1, Math.round(full * steps * factor));
        result.members.push({ server: server.key, address, weight, role });
      }
    }
  };
  admit(primary, 'primary');
  admit(backup, 'backup');
  admit(draining, 'draining');
  return result;
}
