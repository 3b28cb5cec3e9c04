import { fails, type Finding, holds } from '../../api/conditions.js';
import { formatFaults } from '../../api/fault.js';
import type { StatusAddress } from '../../api/status.js';
import type { PoolReport } from '../../backends/reports.js';
import type { BalancerVerdict } from '../../plan/balancer.js';
import type { BalancerPlan, Problem } from '../../plan/model.js';

/** What something outside this replica adds to a Balancer's status. */
export interface Observation {
  /** Holds Programmed back. Completes "waiting for …". */
  waitingFor?: string;
  addresses?: StatusAddress[];
  /** Further conditions. */
  findings?: Finding[];
}

/** `progress` is this replica's entry in `Controller.progress()`: another replica with the same one serves the same. */
export type Observer = (plan: BalancerPlan, progress: string) => Observation;

/** All that the status of a Balancer and of its BackendServers is made from. */
export interface Facts extends Observation {
  verdict: BalancerVerdict;
  /** Why the present version is not served, although it is valid. */
  obstacle?: Problem;
  /** The version that is served, or about to be. */
  plan?: BalancerPlan;
  /** By the name of the pool. */
  reports: ReadonlyMap<string, PoolReport>;
}

export function failsWith(type: string, { reason, faults }: Problem, suffix = ''): Finding {
  return fails(type, reason, `${formatFaults(faults)}${suffix}`);
}

/** Present only while the spec needs a fix. */
export function stalled(accepted: Finding): Finding[] {
  return accepted.status === 'False' ? [holds('Stalled', accepted.reason, accepted.message)] : [];
}

/** Ready fails for the reason of the first other condition that does. */
export function firstFailure(findings: readonly Finding[]): Finding | undefined {
  const failed = findings.find(({ status }) => status === 'False');
  return failed && { ...failed, type: 'Ready' };
}
