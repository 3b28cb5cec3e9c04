import type { Key } from '../api/resources.js';
import type { BalancerPlan, Refusal, Revision } from '../plan/model.js';

/** All that the controller knows of nginx. */
export interface Driver {
  /** Whether nginx answers with the last revision that was applied. */
  readonly answering: boolean;
  /** Whether members reach nginx as SRV answers. Otherwise they are part of the config. */
  readonly resolvesMembers: boolean;

  on(event: 'answering', listener: () => void): unknown;
  on(event: 'reload', listener: (succeeded: boolean) => void): unknown;

  /** Whether nginx runs what `plan` renders to. Its cost is that of one Balancer. */
  serves(plan: BalancerPlan): boolean;

  /** The Balancer's members are no longer those that it was last rendered with. */
  membersChanged(plan: BalancerPlan): void;

  /** Resolves when another reload is affordable. */
  rested(): Promise<void>;

  /**
   * Resolves with no refusals once nginx serves the revision, which takes no reload if it already does.
   * With refusals, nginx goes on as it was. Rejects on a failure that is no Balancer's fault.
   */
  apply(revision: Revision): Promise<Refusal[]>;

  /** What has become of the port of a `PortUnavailable` refusal. */
  portOf(refusal: Refusal): Promise<'free' | 'taken' | 'unknown'>;

  /** The part of the running config that is this Balancer's. */
  configOf(key: Key): string | undefined;

  stop(): Promise<void>;
}
