import type { Logger } from 'pino';
import { messageOf } from '../../api/fault.js';
import type { Lease, LeaseStore } from '../../sources/cluster.js';

/** As parts of the Lease's duration. */
const RENEW_EVERY = 1 / 5;
const GIVE_UP_AFTER = 2 / 3;
const REQUEST_TIMEOUT = 1 / 3;
/** How often a follower looks, which bounds the gap after a leader has resigned. */
const LOOK_EVERY_MS = 1000;

export interface ElectionOptions {
  store: LeaseStore;
  name: string;
  durationMs: number;
  log: Logger;
  /** Whether this replica is fit to lead now. One that is not gives the Lease up. */
  eligible: () => boolean;
  onChange: (leading: boolean) => void;
}

/**
 * At most one replica leads. Only local, monotonic time is used: a leader stops two thirds of the duration after it
 * began its last good renewal, and a follower waits the whole duration after it first saw that renewal.
 */
export class Election {
  #stopped = false;
  #wake = (): void => {};
  #running?: Promise<void>;
  #leading = false;
  #expiry?: NodeJS.Timeout;
  #seen?: { lease: Lease; at: number };
  #lastFailure?: string;

  constructor(private readonly options: ElectionOptions) {}

  start(): void {
    this.#running = this.#run();
  }

  /** Gives the Lease up, so that another replica need not wait for it to expire. */
  async stop(): Promise<void> {
    this.#stopped = true;
    this.#wake();
    this.#setLeading(false);
    await this.#running;
  }

  async #run(): Promise<void> {
    const renewEvery = this.options.durationMs * RENEW_EVERY;
    let renewAt = 0;
    while (!this.#stopped) {
      if (!this.#leading || !this.options.eligible() || performance.now() >= renewAt) {
        const started = performance.now();
        if (await this.#attempt(() => this.#round())) renewAt = started + renewEvery;
      }
      if (!this.#stopped) await this.#pause(Math.min(LOOK_EVERY_MS, renewEvery));
    }
    await this.#attempt(() => this.#resign());
  }

  #pause(time: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, time);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  async #attempt(step: () => Promise<void>): Promise<boolean> {
    try {
      await step();
      this.#lastFailure = undefined;
    } catch (error) {
      if (messageOf(error) !== this.#lastFailure) this.options.log.warn(`cannot use the Lease: ${messageOf(error)}`);
      this.#lastFailure = messageOf(error);
    }
    return this.#lastFailure === undefined;
  }

  async #round(): Promise<void> {
    if (!this.options.eligible()) return this.#resign();
    if (this.#leading && (await this.#claim())) return;
    this.#see(await this.options.store.read(this.#timeoutMs));
    if (!this.#isFree() || !(await this.#claim())) this.#setLeading(false);
  }

  async #claim(): Promise<boolean> {
    const { store, name, durationMs } = this.options;
    const until = performance.now() + durationMs * GIVE_UP_AFTER;
    const lease = await store.write(name, durationMs, this.#timeoutMs);
    if (!lease) return false;
    this.#see(lease);
    const left = until - performance.now();
    this.#setLeading(left > 0 && !this.#stopped);
    if (this.#leading) this.#expiry = setTimeout(() => this.#setLeading(false), left);
    return true;
  }

  async #resign(): Promise<void> {
    const { store, name, durationMs } = this.options;
    this.#setLeading(false);
    if (this.#seen?.lease.holder !== name) return;
    this.#seen = undefined;
    await store.write('', durationMs, this.#timeoutMs);
  }

  /** A Lease that has been deleted counts as it last stood: its holder may not have noticed yet. */
  #see(lease: Lease | undefined): void {
    if (lease && lease.version !== this.#seen?.lease.version) this.#seen = { lease, at: performance.now() };
  }

  #isFree(): boolean {
    if (!this.#seen) return true;
    const { lease, at } = this.#seen;
    return lease.holder === '' || lease.holder === this.options.name || performance.now() - at >= lease.durationMs;
  }

  #setLeading(leading: boolean): void {
    clearTimeout(this.#expiry);
    if (leading === this.#leading) return;
    this.#leading = leading;
    this.options.log.info(leading ? 'this replica leads' : 'this replica no longer leads');
    this.options.onChange(leading);
  }

  get #timeoutMs(): number {
    return Math.round(this.options.durationMs * REQUEST_TIMEOUT);
  }
}
