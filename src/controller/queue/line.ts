import type { Queue } from '../../api/settings/queue.js';
import { toMilliseconds } from '../../api/units.js';

export interface Waiter {
  /**
   * Offers the request to the pool, and resolves when the pool is taken to have it or has refused it. nginx does not
   * say that it has found a member, only that it has not. If that comes late, `refusedLate` is called.
   */
  offer(refusedLate: () => void): Promise<'taken' | 'refused'>;
  /** Ends the request with an error. */
  turnAway(status: 502 | 503): void;
  /** Resolves when the request is over, for whatever reason. */
  ended: Promise<void>;
}

export interface LineParts {
  /** Whether new requests must line up rather than try the members themselves. */
  setCrowded(crowded: boolean): void;
  /** Whether members refuse because they have all failed, not because they are busy. */
  isDown(): boolean;
  onEmpty(): void;
}

interface Entry {
  waiter: Waiter;
  number: number;
  deadline: number;
  over: boolean;
}

/** A request that did not wait frees its place without a word, so the head of the line keeps asking. */
const POLL_MS = { first: 4, most: 32 };

/** With no refusal for this long, it is the line that holds requests up and not the pool. */
const CROWDED_MS = 250;

/** The requests that wait for one pool. Only the first is offered, so they get in in the order in which they came. */
export class Line {
  #waiting: Entry[] = [];
  #size = 0;
  #issued = 0;
  /** Waiting or being served. */
  #open = 0;
  #moving = false;
  #crowded = false;
  #refusedAt = -Infinity;
  #freed = false;
  #wake?: () => void;

  constructor(private readonly parts: LineParts) {}

  get length(): number {
    return this.#waiting.length;
  }

  join(waiter: Waiter, { size, timeout }: Queue): void {
    this.#size = size;
    if (this.#waiting.length >= size) return waiter.turnAway(503);
    const entry = {
      waiter,
      number: this.#issued++,
      deadline: performance.now() + toMilliseconds(timeout),
      over: false,
    };
    this.#open++;
    void waiter.ended.then(() => this.#leave(entry));
    this.#insert(entry);
  }

  #insert(entry: Entry): void {
    if (entry.over) return;
    const behind = this.#waiting.findIndex(({ number }) => number > entry.number);
    this.#waiting.splice(behind < 0 ? this.#waiting.length : behind, 0, entry);
    // One that was taken for gone has come back, so the last should not have got a place.
    for (const last of this.#waiting.splice(this.#size)) last.waiter.turnAway(503);
    if (!this.#moving) void this.#move();
  }

  /** Gives whether it was waiting. */
  #remove(entry: Entry): boolean {
    const at = this.#waiting.indexOf(entry);
    if (at >= 0) this.#waiting.splice(at, 1);
    return at >= 0;
  }

  #leave(entry: Entry): void {
    entry.over = true;
    if (!this.#remove(entry)) {
      this.#freed = true;
      this.#wake?.();
    }
    if (--this.#open === 0 && !this.#moving) this.parts.onEmpty();
  }

  async #move(): Promise<void> {
    this.#moving = true;
    let pause = POLL_MS.first;
    for (let head; (head = this.#head());) {
      const entry = head;
      this.#freed = false;
      const refused = (await entry.waiter.offer(() => this.#insert(entry))) === 'refused';
      if (refused) this.#refusedAt = performance.now();
      else this.#remove(entry);
      this.#setCrowded(performance.now() - this.#refusedAt < CROWDED_MS);
      if (refused && this.parts.isDown()) for (const { waiter } of this.#waiting.splice(0)) waiter.turnAway(502);
      else if (refused && !this.#freed) await this.#rest(pause);
      pause = refused ? Math.min(2 * pause, POLL_MS.most) : POLL_MS.first;
    }
    this.#setCrowded(false);
    this.#moving = false;
    if (this.#open === 0) this.parts.onEmpty();
  }

  /** The first whose time is not up. */
  #head(): Entry | undefined {
    const now = performance.now();
    for (const { waiter, deadline } of this.#waiting) if (deadline <= now) waiter.turnAway(503);
    this.#waiting = this.#waiting.filter(({ deadline }) => deadline > now);
    return this.#waiting[0];
  }

  #rest(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.#wake = () => resolve(clearTimeout(timer));
    });
  }

  #setCrowded(crowded: boolean): void {
    if (crowded !== this.#crowded) this.parts.setCrowded(crowded);
    this.#crowded = crowded;
  }
}
