import { isDeepStrictEqual } from 'node:util';
import { healthCheckSchema } from '../api/settings/health-check.js';
import type { Pool } from '../plan/model.js';
import type { Place } from './discovery.js';
import { Health } from './health.js';
import { proberFor, timerFor } from './probes/probers.js';
import type { Outcome } from './probes/run.js';
import { Schedule, type Surroundings } from './probes/schedule.js';
import { Speeds } from './speeds.js';

/** For the probes that only take a member's time. */
const TIMING = healthCheckSchema.parse({ interval: '2s' });

export interface Watching {
  /** Whether an endpoint that has not been probed yet may serve meanwhile. */
  trusts: (address: string) => boolean;
  /** How often weights may follow response times. Undefined unless the controller is to shift them. */
  reviewMs: number | undefined;
}

/** The health and the speed of one pool's endpoints. Both outlast a change of the pool's settings. */
export class Monitor {
  #healths = new Map<string, Health>();
  #speeds: Speeds | undefined;
  #schedule: Schedule | undefined;
  #places: ReadonlyMap<string, Place> = new Map();
  #reviewer: NodeJS.Timeout | undefined;

  constructor(
    private readonly surroundings: Surroundings,
    private readonly onChange: () => void,
    /** The members among which requests are divided now. */
    private readonly rivals: () => string[],
  ) {}

  /** Undefined for an endpoint that is not checked. */
  health(address: string): Health | undefined {
    return this.#healths.get(address);
  }

  speedFactor(address: string): number {
    return this.#speeds?.factor(address) ?? 1;
  }

  watch(pool: Pool, places: ReadonlyMap<string, Place>, { trusts, reviewMs }: Watching): void {
    const checked = pool.settings.healthCheck ? [...places.keys()] : [];
    this.#healths = new Map(checked.map((key) => [key, this.#healths.get(key) ?? new Health(key, trusts(key))]));
    this.#places = places;
    if (reviewMs === undefined) this.#stopTiming();
    else {
      this.#speeds ??= new Speeds();
      this.#reviewer ??= setInterval(() => this.#review(), reviewMs);
    }
    this.#reschedule(pool);
  }

  observe(pool: Pool, address: string, meanMilliseconds: number, count: number): void {
    if (!this.#speeds || !this.#places.has(address)) return;
    const first = !this.#speeds.observed;
    this.#speeds.observe(address, meanMilliseconds, count);
    if (first) this.#reschedule(pool);
  }

  stop(): void {
    this.#schedule?.cover(new Map());
    this.#stopTiming();
  }

  #stopTiming(): void {
    clearInterval(this.#reviewer);
    this.#reviewer = this.#speeds = undefined;
  }

  #reschedule(pool: Pool): void {
    const { healthCheck } = pool.settings;
    const timing = this.#speeds !== undefined && !this.#speeds.observed;
    const prober = healthCheck ? proberFor(pool, healthCheck) : timing ? timerFor(pool) : undefined;
    const check = healthCheck ?? TIMING;
    if (this.#schedule && this.#schedule.prober === prober && isDeepStrictEqual(this.#schedule.check, check)) {
      this.#schedule.pool = pool;
    } else {
      this.#schedule?.cover(new Map());
      const record = (address: string, outcome: Outcome): void => this.#record(address, outcome);
      this.#schedule = prober && new Schedule(pool, check, prober, this.surroundings, record);
    }
    this.#schedule?.cover(this.#places);
  }

  #record(address: string, outcome: Outcome): void {
    if (!this.#schedule || outcome.result === 'unknown') return;
    const { pool, check } = this.#schedule;
    if (outcome.result === 'pass' && outcome.milliseconds !== undefined) {
      this.#speeds?.probed(address, outcome.milliseconds);
    }
    const health = this.#healths.get(address);
    const before = health?.state;
    const reason = outcome.result === 'pass' ? undefined : outcome.reason;
    if (!health?.record(reason, check)) return;
    if (health.state !== before && (before !== 'Checking' || reason)) {
      const fields = { balancer: pool.balancer, pool: pool.name, endpoint: address, reason };
      this.surroundings.log.info(fields, reason ? 'an endpoint is unhealthy' : 'an endpoint is healthy again');
    }
    this.onChange();
  }

  #review(): void {
    if (this.#speeds?.review(new Set(this.rivals()))) this.onChange();
  }
}
