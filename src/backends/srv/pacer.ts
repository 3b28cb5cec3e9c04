/** nginx's socket holds about 250 small datagrams, and a lost one costs the 5 s until nginx asks again. */
const DATAGRAMS_PER_TICK = 64;
const TICK_MS = 1;
/** How long to wait for a burst of queries to end. */
const MAX_DEFERRED_TICKS = 200;
const MAX_WAITING = 200_000;

/** Does some work, and gives the number of datagrams that it sent or will cause nginx to send. */
export type Job = () => number;

/**
 * Runs the responder's work in small steps. nginx sends its queries in one burst without reading, so while a burst
 * lasts they are only collected: that keeps our buffer empty, and nginx's from overflowing.
 */
export class Pacer {
  #jobs: Job[] = [];
  #next = 0;
  #added = 0;
  #deferred = 0;
  #running = false;

  constructor(private readonly onIdle: () => void) {}

  get idle(): boolean {
    return !this.#running;
  }

  /** Drops the job when far too many wait. nginx repeats a query that gets no answer. */
  add(job: Job): void {
    if (this.#jobs.length >= MAX_WAITING) return;
    this.#jobs.push(job);
    this.#added++;
    if (this.#running) return;
    this.#running = true;
    setImmediate(() => this.#tick());
  }

  clear(): void {
    this.#jobs = [];
    this.#next = 0;
  }

  #tick(): void {
    const bursting = this.#added >= DATAGRAMS_PER_TICK / 4 && this.#deferred < MAX_DEFERRED_TICKS;
    this.#added = 0;
    this.#deferred = bursting ? this.#deferred + 1 : 0;
    let sent = 0;
    for (let done = 0; !bursting && sent < DATAGRAMS_PER_TICK && done < 1000; done++) {
      const job = this.#jobs[this.#next];
      if (!job) break;
      this.#next++;
      sent += job();
    }
    if (this.#next < this.#jobs.length || sent >= DATAGRAMS_PER_TICK) {
      setTimeout(() => this.#tick(), TICK_MS);
      return;
    }
    this.clear();
    this.#running = false;
    this.onIdle();
  }
}
