import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { HealthCheck } from '../../api/settings/health-check.js';
import { toMilliseconds } from '../../api/units.js';
import type { Pool } from '../../plan/model.js';
import { forbiddenEndpoint, type Policy } from '../../plan/policy.js';
import type { Place } from '../discovery.js';
import type { Metrics } from '../metrics.js';
import { Matcher } from './matcher.js';
import type { Prober } from './probe.js';
import type { RegexThread } from './regex-thread.js';
import { type Outcome, runProbe, type Running } from './run.js';
import type { TlsContexts } from './tls.js';
import type { Turnstile } from './turnstile.js';

/** Probes under way. A pool whose endpoints all time out takes only its own part. */
export const MAX_PROBES = 2048;
const MAX_PROBES_OF_POOL = 128;

/** Waking up costs about as much as a probe does, so probes that are due within this time start together. */
const GRID_MS = 40;

export interface Surroundings {
  queue: PQueue;
  turnstile: Turnstile;
  policy: Policy;
  log: Logger;
  metrics: Metrics;
  contexts: TlsContexts;
  regexes: RegexThread;
}

interface Loop {
  place: Place;
  onOwnPort: boolean;
  timer?: NodeJS.Timeout;
  running?: Running;
  stopped?: boolean;
}

/** Probes the endpoints of one pool under one check: at once, and then every interval. */
export class Schedule {
  readonly #loops = new Map<string, Loop>();
  readonly #queue = new PQueue({ concurrency: MAX_PROBES_OF_POOL });
  readonly #matcher: Matcher;

  constructor(
    /** May be replaced by a later version that has the same check. */
    public pool: Pool,
    readonly check: HealthCheck,
    readonly prober: Prober,
    private readonly surroundings: Surroundings,
    private readonly onOutcome: (address: string, outcome: Outcome) => void,
  ) {
    this.#matcher = new Matcher(surroundings.regexes);
  }

  /** Probes exactly these, by address. */
  cover(places: ReadonlyMap<string, Place>): void {
    for (const [address, loop] of this.#loops) {
      if (places.has(address)) continue;
      loop.stopped = true;
      clearTimeout(loop.timer);
      loop.running?.cancel();
      this.#loops.delete(address);
    }
    for (const [address, place] of places) {
      if (this.#loops.has(address)) continue;
      const { port } = this.check;
      const onOwnPort = 'path' in place || port === undefined || port === place.port;
      const loop = { place: onOwnPort ? place : { ...place, port }, onOwnPort };
      this.#loops.set(address, loop);
      this.#later(address, loop, 0, true);
    }
  }

  #later(address: string, loop: Loop, delay: number, first: boolean): void {
    const now = performance.now();
    const due = delay > 10 * GRID_MS ? Math.round((now + delay) / GRID_MS) * GRID_MS : now + delay;
    const probe = (): Promise<void> => this.surroundings.queue.add(() => this.#probe(address, loop, due, first));
    loop.timer = setTimeout(() => {
      this.#queue.add(probe).catch((error: unknown) => this.surroundings.log.error({ err: error }, 'a probe broke'));
    }, due - now);
  }

  async #probe(address: string, loop: Loop, due: number, first: boolean): Promise<void> {
    const { metrics, turnstile } = this.surroundings;
    await turnstile.pass();
    if (loop.stopped) return;
    const start = performance.now();
    metrics.probeDelay.observe(Math.max(0, start - due) / 1000);
    const outcome = await this.#run(loop);
    if (loop.stopped) return;
    metrics.probes.inc({ result: outcome.result });
    // Endpoints that appear together are spread over a whole interval after their first probe, and then drift.
    const spread = first ? 0.25 + Math.random() : 0.9 + Math.random() / 5;
    this.#later(
      address,
      loop,
      Math.max(0, start + toMilliseconds(this.check.interval) * spread - performance.now()),
      false,
    );
    this.onOutcome(address, outcome);
  }

  async #run(loop: Loop): Promise<Outcome> {
    const { place, onOwnPort } = loop;
    const { policy, contexts } = this.surroundings;
    const refusal = 'path' in place ? undefined : forbiddenEndpoint(policy, place.host, place.port);
    if (refusal) return { result: 'fail', reason: refusal };
    loop.running = runProbe(this.prober, {
      pool: this.pool,
      check: this.check,
      place,
      onOwnPort,
      matcher: this.#matcher,
      contexts,
    });
    const outcome = await loop.running.outcome;
    loop.running = undefined;
    return outcome;
  }
}
