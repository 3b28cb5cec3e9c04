import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import { formatFault, messageOf } from '../api/fault.js';
import type { Backends } from '../backends/backends.js';
import type { Assignment } from '../plan/assign.js';
import type { Pool, Refusal, Revision } from '../plan/model.js';
import { revisionOf } from '../plan/plan.js';
import type { Driver } from './driver.js';
import { stageNewPools } from './staging.js';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 10_000;
const STAGE_TIMEOUT_MS = 3000;

interface Events {
  applied: [revision: Revision];
  refused: [refusals: Refusal[]];
  failed: [];
}

/** Takes nginx to the wanted structure, one revision at a time. Requests that come meanwhile become one. */
export class Rollout extends EventEmitter<Events> {
  /** The last revision that nginx confirmed. */
  running?: Revision;
  /** Why the last attempt failed, where that is no Balancer's fault. */
  failure?: string;

  readonly #queue = new PQueue({ concurrency: 1 });
  #retryMs = FIRST_RETRY_MS;
  #retry?: NodeJS.Timeout;

  constructor(
    private readonly wanted: () => Assignment,
    private readonly driver: Driver,
    private readonly backends: Backends,
    private readonly log: Logger,
  ) {
    super();
    this.#queue.pause();
  }

  get busy(): boolean {
    return this.#queue.size + this.#queue.pending > 0;
  }

  /** Nothing is applied before this. */
  start(): void {
    this.request();
    this.#queue.start();
  }

  request(): void {
    if (this.#queue.size === 0) void this.#queue.add(() => this.#attempt());
  }

  stop(): void {
    this.#queue.pause();
    clearTimeout(this.#retry);
  }

  async #attempt(): Promise<void> {
    clearTimeout(this.#retry);
    try {
      await this.driver.rested();
      await this.#stage();
      // What was requested up to here is part of this revision.
      this.#queue.clear();
      await this.#apply(revisionOf(this.wanted()));
      this.#retryMs = FIRST_RETRY_MS;
    } catch (error) {
      if (this.#queue.isPaused) return;
      this.failure = messageOf(error);
      this.log.error({ err: error }, 'could not apply a revision; nginx keeps what it has');
      this.#retry = setTimeout(() => this.request(), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
      this.emit('failed');
    }
  }

  async #apply(revision: Revision): Promise<void> {
    const refusals = await this.driver.apply(revision);
    this.failure = undefined;
    for (const { plan, fault } of refusals) this.log.warn({ balancer: plan.key }, formatFault(fault));
    if (refusals.length > 0) {
      this.emit('refused', refusals);
      return;
    }
    this.running = revision;
    this.emit('applied', revision);
  }

  async #stage(): Promise<void> {
    const possible = this.driver.resolvesMembers && this.driver.answering;
    const stage = possible && this.running ? stageNewPools(this.running, this.wanted().plans) : undefined;
    // Refusals are found again, and dealt with, when the revision itself is applied.
    if (!stage || (await this.driver.apply(stage.revision)).length > 0) return;
    const arrived = ({ id }: Pool): boolean => {
      const report = this.backends.report(id);
      return !report || (report.delivered && report.settled);
    };
    const deadline = performance.now() + STAGE_TIMEOUT_MS;
    while (!stage.pools.every(arrived) && performance.now() < deadline) await sleep(10);
  }
}
