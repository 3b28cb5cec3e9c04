import { formatPath } from '../api/fault.js';
import type { Key } from '../api/resources.js';
import type { BalancerVerdict } from '../plan/balancer.js';
import type { BalancerPlan, Refusal } from '../plan/model.js';
import type { Driver } from './driver.js';

/** How often a port that this process cannot test itself is left to nginx to try. */
const BLIND_RETRY_MS = 30_000;

/** The versions of Balancers that nginx would not take, so that they are not offered again. */
export class Refusals {
  /** By the plan's digest. */
  readonly #entries = new Map<string, { refusal: Refusal; since: number }>();

  of(plan: BalancerPlan): Refusal | undefined {
    return this.#entries.get(plan.digest)?.refusal;
  }

  add(refusal: Refusal): void {
    this.#entries.set(refusal.plan.digest, { refusal, since: performance.now() });
  }

  /** Forgets the refusals of versions that are no longer on offer. */
  prune(verdicts: ReadonlyMap<Key, BalancerVerdict>): void {
    for (const [digest, { refusal }] of this.#entries) {
      if (!verdicts.get(refusal.plan.key)?.plans.some((plan) => plan.digest === digest)) this.#entries.delete(digest);
    }
  }

  /** Forgets what this nginx could not do for a port's Balancers together, since they may be others now. */
  forgetShared(): void {
    for (const [digest, { refusal }] of this.#entries) {
      if (refusal.reason === 'UnsupportedByNginx' && formatPath(refusal.fault.path) === 'spec.port')
        this.#entries.delete(digest);
    }
  }

  /** Forgets the refusals whose port may be free again, and returns whether there were any. */
  async lift(driver: Driver): Promise<boolean> {
    let lifted = false;
    for (const [digest, { refusal, since }] of this.#entries) {
      if (refusal.reason !== 'PortUnavailable') continue;
      const port = await driver.portOf(refusal);
      if (port === 'taken' || (port === 'unknown' && performance.now() - since < BLIND_RETRY_MS)) continue;
      lifted = this.#entries.delete(digest) || lifted;
    }
    return lifted;
  }
}
