import { hasUnread } from './unread.js';

/** nginx's socket holds about 250 small datagrams, and a lost one costs the 5 s until nginx asks again. */
const BATCH = 96;
const JOBS_PER_TICK = 1000;
const TICK_MS = 1;
/** This many queries in one tick, beyond those that our answers called for, are taken for a burst. */
const BURST = 16;
const MAX_DEFERRED_TICKS = 200;
/** The queries that our answers may have called for, and that have not come yet, before we stop to wait for them. */
const WINDOW = 96;
/** After this much silence, such queries were lost or not needed. */
const WINDOW_MS = 100;
/** How long to wait for nginx to read what it has been sent. */
const UNREAD_MS = 500;
const MAX_WAITING = 200_000;

export type Job = () => void;

/**
 * In order of urgency. After a reload nginx asks for every pool again; those `repeat` answers go last, so that a new
 * pool or a change does not wait behind them.
 */
const LANES = ['query', 'news', 'repeat'] as const;
export type Lane = (typeof LANES)[number];

class Queue {
  #jobs: Job[] = [];
  #next = 0;

  get size(): number {
    return this.#jobs.length - this.#next;
  }

  push(job: Job): void {
    this.#jobs.push(job);
  }

  shift(): Job | undefined {
    const job = this.#jobs[this.#next++];
    if (this.#next * 2 >= this.#jobs.length) {
      this.#jobs = this.#jobs.slice(this.#next);
      this.#next = 0;
    }
    return job;
  }
}

/**
 * Runs the responder's work in small steps. nginx sends its queries in one burst without reading, so while a burst
 * lasts they are only collected: that keeps our buffer empty, and nginx's from overflowing.
 */
export class Pacer {
  readonly #queues: Record<Lane, Queue> = { query: new Queue(), news: new Queue(), repeat: new Queue() };
  #expected = 0;
  #expectedAt = 0;
  /** Other queries since the last tick. */
  #unexpected = 0;
  #deferred = 0;
  /** What has been sent since nginx was last seen to have read everything. */
  readonly #batch = { datagrams: 0, ports: new Set<number>(), at: 0 };
  #running = false;
  #stopped = false;

  /** Whether every query that has come in has been dealt with. */
  get level(): boolean {
    return this.#queues.query.size === 0;
  }

  /** Drops a query when far too many wait. nginx repeats one that gets no answer. */
  add(lane: Lane, job: Job): void {
    if (lane === 'query' && this.#queues.query.size >= MAX_WAITING) return;
    if (lane === 'query' && this.#expected > 0) this.expect(-1);
    else if (lane === 'query') this.#unexpected++;
    this.#queues[lane].push(job);
    if (this.#running) return;
    this.#running = true;
    setImmediate(() => this.#tick());
  }

  /** Notes that an answer will make nginx send this many queries. */
  expect(queries: number): void {
    this.#expected += queries;
    this.#expectedAt = performance.now();
  }

  /** Notes a datagram that a job has sent. The kernel accounts for a large one as for several. */
  sent(port: number, bytes: number): void {
    this.#batch.datagrams += Math.ceil(bytes / 512);
    this.#batch.ports.add(port);
    this.#batch.at = performance.now();
  }

  stop(): void {
    this.#stopped = true;
  }

  #tick(): void {
    if (this.#stopped) return;
    if (performance.now() - this.#expectedAt > WINDOW_MS) this.#expected = 0;
    const bursting = this.#unexpected >= BURST && this.#deferred < MAX_DEFERRED_TICKS;
    this.#deferred = bursting ? this.#deferred + 1 : 0;
    try {
      if (!bursting) this.#work();
    } finally {
      this.#running = LANES.some((lane) => this.#queues[lane].size > 0);
      this.#unexpected = 0;
      if (this.#running) setTimeout(() => this.#tick(), TICK_MS);
    }
  }

  #work(): void {
    const batch = this.#batch;
    if (batch.datagrams >= BATCH) {
      if (performance.now() - batch.at < UNREAD_MS && hasUnread(batch.ports)) return;
      batch.datagrams = 0;
      batch.ports.clear();
    }
    for (let done = 0; batch.datagrams < BATCH && this.#expected <= WINDOW && done < JOBS_PER_TICK; done++) {
      const lane = LANES.find((each) => this.#queues[each].size > 0);
      if (!lane) return;
      this.#queues[lane].shift()?.();
    }
  }
}
