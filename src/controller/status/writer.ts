import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Counter } from 'prom-client';
import { findCondition } from '../../api/conditions.js';
import type { Key, Resource } from '../../api/resources.js';
import type { Snapshot } from '../../api/snapshot.js';
import type { Source } from '../../sources/source.js';
import { eventsBetween } from './events.js';

export type Kind = Resource['kind'];

const CONCURRENCY = 4;
const FIRST_RETRY_MS = 500;
const LAST_RETRY_MS = 15_000;

/** A resource whose spec stands still gets a burst of writes, and then one in each interval however it flaps. */
const BURST = 8;
const INTERVAL_MS = 5000;

interface Slot {
  /** Queued, being written, or waiting for a timer. */
  busy: boolean;
  timer?: NodeJS.Timeout;
  failures: number;
  /** When the writes so far would have been done, at one in each interval. */
  paidUntil: number;
}

export function findResource(snapshot: Snapshot, kind: Kind, key: Key): Resource | undefined {
  return kind === 'Balancer' ? snapshot.balancers.get(key) : snapshot.backendServers.get(key);
}

/** Another replica, or this one before a restart, saw the same transitions at other times. */
function withStoredTimes(wanted: Resource, stored: Resource): Resource {
  const conditions = wanted.status?.conditions?.map((condition) => {
    const before = findCondition(stored.status?.conditions, condition.type);
    return before?.status === condition.status
      ? { ...condition, lastTransitionTime: before.lastTransitionTime }
      : condition;
  });
  return { ...wanted, status: { ...wanted.status, conditions } } as Resource;
}

/** Brings stored status into line with observed status. It writes nothing that is already there, and only while leading. */
export class StatusWriter {
  leading = false;

  readonly #queue = new PQueue({ concurrency: CONCURRENCY });
  readonly #slots = new Map<string, Slot>();

  constructor(
    private readonly source: Source,
    /** The resource with the status that it should have, if that is known. */
    private readonly observed: (kind: Kind, key: Key) => Resource | undefined,
    private readonly writes: Counter<'result'>,
    private readonly log: Logger,
  ) {}

  sync(kind: Kind, key: Key): void {
    const due = this.#due(kind, key);
    if (!due) return;
    const slot = this.#slots.get(`${kind} ${key}`) ?? { busy: false, failures: 0, paidUntil: 0 };
    this.#slots.set(`${kind} ${key}`, slot);
    const edited = due.stored.status?.observedGeneration !== due.wanted.status?.observedGeneration;
    if (slot.busy && !(edited && slot.timer && slot.failures === 0)) return;
    if (edited) slot.paidUntil = 0;
    const backoff = slot.failures > 0 ? Math.min(FIRST_RETRY_MS * 2 ** (slot.failures - 1), LAST_RETRY_MS) : 0;
    const delay = Math.max(backoff, slot.paidUntil - BURST * INTERVAL_MS - performance.now());
    const enqueue = (): void => {
      slot.timer = undefined;
      // Someone waits for the outcome of an edit, and for that of a Balancer most.
      void this.#queue.add(() => this.#write(kind, key, slot), {
        priority: Number(edited) + Number(kind === 'Balancer'),
      });
    };
    slot.busy = true;
    clearTimeout(slot.timer);
    if (delay > 0) slot.timer = setTimeout(enqueue, delay).unref();
    else enqueue();
  }

  forget(kind: Kind, key: Key): void {
    clearTimeout(this.#slots.get(`${kind} ${key}`)?.timer);
    this.#slots.delete(`${kind} ${key}`);
  }

  #due(kind: Kind, key: Key): { stored: Resource; wanted: Resource } | undefined {
    if (!this.leading) return undefined;
    const stored = findResource(this.source.snapshot, kind, key);
    const observed = this.observed(kind, key);
    if (!stored || observed?.status?.observedGeneration !== stored.metadata.generation) return undefined;
    const wanted = withStoredTimes(observed, stored);
    return isDeepStrictEqual(wanted.status, stored.status) ? undefined : { stored, wanted };
  }

  async #write(kind: Kind, key: Key, slot: Slot): Promise<void> {
    const due = this.#due(kind, key);
    try {
      if (!due) return;
      slot.paidUntil = Math.max(slot.paidUntil, performance.now()) + INTERVAL_MS;
      await this.source.writeStatus(due.wanted);
      slot.failures = 0;
      this.writes.inc({ result: 'success' });
      for (const event of eventsBetween(due.stored, due.wanted)) this.source.recordEvent(due.wanted, event);
    } catch (error) {
      if (slot.failures++ === 0 && this.leading)
        this.log.warn({ err: error, kind, resource: key }, 'could not write status; trying again');
      this.writes.inc({ result: 'failure' });
    } finally {
      slot.busy = false;
      this.sync(kind, key);
    }
  }
}
