import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import { messageOf } from '../../api/fault.js';

const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 15_000;

/** Level-triggered work: one run at a time, requests that come meanwhile become one, and a failed run is repeated. */
export class Chore {
  readonly #queue = new PQueue({ concurrency: 1 });
  #retryMs = FIRST_RETRY_MS;
  #retry?: NodeJS.Timeout;
  #lastFailure?: string;
  #restedAt = 0;

  constructor(
    /** Completes "cannot …". */
    private readonly purpose: string,
    private readonly log: Logger,
    private readonly work: () => Promise<void>,
    /** How long to rest after a run that took this long. */
    private readonly restAfter: (tookMs: number) => number = () => 0,
  ) {}

  request(): void {
    if (this.#queue.size === 0) void this.#queue.add(() => this.#attempt());
  }

  /** Resolves when a run that begins after this call has ended, well or not. */
  run(): Promise<void> {
    return this.#queue.add(() => this.#attempt());
  }

  async #attempt(): Promise<void> {
    clearTimeout(this.#retry);
    const rest = this.#restedAt - performance.now();
    if (rest > 0) await sleep(rest, undefined, { ref: false });
    const started = performance.now();
    try {
      await this.work();
      this.#retryMs = FIRST_RETRY_MS;
      this.#lastFailure = undefined;
    } catch (error) {
      if (messageOf(error) !== this.#lastFailure) this.log.warn(`cannot ${this.purpose}: ${messageOf(error)}`);
      this.#lastFailure = messageOf(error);
      this.#retry = setTimeout(() => this.request(), this.#retryMs).unref();
      this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    }
    this.#restedAt = performance.now() + this.restAfter(performance.now() - started);
  }
}
