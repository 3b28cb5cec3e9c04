import { isDeepStrictEqual } from 'node:util';
import type { Lane } from './pacer.js';
import { type Answers, type Query, srvAnswers, type SrvRecord, targetOf } from './wire.js';

/** nginx repeats a held query every 5 s and asks again at most 11 s after an answer. After this it is gone. */
export const SILENCE_MS = 15_000;
/** A repeat that comes this soon after its answer has crossed it, and is no sign that the answer was lost. */
const CROSSING_MS = 250;
/** nginx forgets a target that it has not used for 30 s, and looking many up again is slow. */
const WARM_HOLD_MS = 20_000;
const WARM_FROM_MEMBERS = 32;
const HOLD_MS = 300_000;
/** nginx logs each empty answer as an error, so it gets one only to stay within its timeout. */
const EMPTY_HOLD_MS = 86_400_000;

/** What one nginx worker has been told about one name. */
export interface Subscription {
  heardAt: number;
  /** The query that is waiting for a change. */
  held?: { query: Query; since: number };
  /** Where the answer is waiting for its turn. */
  queued?: Lane;
  /** The first answer to the last query that got one. nginx ignores a second unless the first was lost. */
  told?: { id: number; version: number; at: number };
}

/** One name: what nginx should hear, and who is asking. */
export class Topic {
  /** By the asker's UDP port. Old workers go on asking until they exit. */
  readonly subscriptions = new Map<number, Subscription>();
  /** Undefined while nginx is to keep whatever it has. */
  records: readonly SrvRecord[] | undefined;
  /** Grows with each change of `records`. */
  version = 0;
  /** The latest version that nginx is known to have. */
  confirmed = 0;
  /** When the name was last asked for or withdrawn. */
  usedAt = performance.now();
  /** From when no worker can have members under this name, nor inherit any. */
  #blankFrom: number;
  #answers: Answers | undefined;
  #targets: readonly string[] | undefined;
  /** Spreads the answers of idle names, and with them nginx's repeats, over time. */
  readonly #patience = 0.5 + Math.random() / 2;

  constructor(
    readonly name: string,
    blank: boolean,
  ) {
    this.#blankFrom = blank ? 0 : Infinity;
  }

  /** Undefined for no members: nginx then empties the line. */
  get answers(): Answers | undefined {
    if (this.records?.length) this.#answers ??= srvAnswers(this.name, this.records);
    return this.#answers;
  }

  get targets(): readonly string[] {
    return (this.#targets ??= (this.records ?? []).map(({ address }) => targetOf(address)));
  }

  set(records: readonly SrvRecord[] | undefined): void {
    if (isDeepStrictEqual(records, this.records)) return;
    this.records = records;
    this.#answers = this.#targets = undefined;
    this.usedAt = performance.now();
    this.version++;
    if (records?.length) this.#blankFrom = Infinity;
    else if (this.#blankFrom === 0) this.confirmed = this.version;
  }

  /** Whether that was news. */
  confirm(version: number): boolean {
    if (version <= this.confirmed) return false;
    this.confirmed = version;
    if (version === this.version && this.records?.length === 0) this.#blankFrom = performance.now() + SILENCE_MS;
    return true;
  }

  /** Takes a query, and gives the version that it shows nginx to have. */
  hear(port: number, query: Query, arrivedAt: number): number {
    const now = performance.now();
    const known = this.subscriptions.get(port);
    if (known?.told?.id === query.id && arrivedAt < known.told.at + CROSSING_MS) return 0;
    // A second query while one is held, or one after a long silence, is from a new worker with an old one's port.
    const same = known && now - known.heardAt < SILENCE_MS && (!known.held || known.held.query.id === query.id);
    const subscription = same ? known : { heardAt: now };
    this.subscriptions.set(port, subscription);
    this.usedAt = subscription.heardAt = now;
    subscription.held ??= { query, since: now };
    return subscription.told && subscription.told.id !== query.id ? subscription.told.version : 0;
  }

  owes({ held, told }: Subscription): boolean {
    if (!held || !this.records) return false;
    const now = performance.now();
    const count = this.records.length;
    const hold = count === 0 ? EMPTY_HOLD_MS : count < WARM_FROM_MEMBERS ? HOLD_MS : WARM_HOLD_MS;
    if (now - held.since > hold * this.#patience) return true;
    // A query that has been answered comes again when the answer was lost.
    if (told) return told.version !== this.version || told.id === held.query.id;
    // A worker with no members needs no empty answer, unless status waits to hear that it has one.
    return now < this.#blankFrom || this.confirmed < this.version;
  }
}
