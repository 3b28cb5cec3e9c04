import type { Key } from '../../api/resources.js';
import type { Latencies } from '../../plan/traffic.js';

export const INTERVAL_MS = 5000;
/** Five minutes. */
const KEPT_POINTS = 60;
/** One minute. */
const RECENT_POINTS = 12;

/** Requests, or stream sessions, that finished in some span of time. */
export interface Activity {
  requests: number;
  /** Those with a status of 500 or more. */
  errors: number;
  /** Undefined when nothing was timed. */
  meanLatencyMs?: number;
  sentBytes: number;
}

/** This replica's recent traffic through one Balancer. */
export interface TrafficView {
  intervalMs: number;
  /** One for each interval of the last five minutes, oldest first. The last is still filling. `time` is its start. */
  points: (Activity & { time: number })[];
  /** Over the last minute, by BackendServer. One with no traffic is absent. */
  servers: Record<Key, Activity>;
  /** Over the last minute, by BackendServer and then by the member's address. */
  members: Record<Key, Record<string, Activity>>;
}

interface Point {
  interval: number;
  requests: number;
  errors: number;
  timed: number;
  sumMs: number;
  sentBytes: number;
}

function intervalAt(now: number): number {
  return Math.floor(now / INTERVAL_MS);
}

function activityOf(points: readonly Point[]): Activity {
  const sum = (field: keyof Point): number => points.reduce((total, point) => total + point[field], 0);
  const meanLatencyMs = sum('timed') > 0 ? sum('sumMs') / sum('timed') : undefined;
  return { requests: sum('requests'), errors: sum('errors'), meanLatencyMs, sentBytes: sum('sentBytes') };
}

/** Counts by interval. Only intervals with traffic take memory. */
export class History {
  readonly #points: Point[] = [];

  constructor(private readonly length: number = KEPT_POINTS) {}

  static recent(): History {
    return new History(RECENT_POINTS);
  }

  /** Over all that these histories hold. */
  static total(histories: readonly History[], now: number): Activity {
    return activityOf(histories.flatMap((history) => history.#since(now)));
  }

  record(now: number, requests: number, status: number, sentBytes: number, latency: Latencies | undefined): void {
    const interval = intervalAt(now);
    let point = this.#points.at(-1);
    if (point?.interval !== interval) {
      // Thousands of these live for minutes, so the oldest is used again and not left to the garbage collector.
      const spare = this.#points.length >= this.length ? this.#points.shift() : undefined;
      const empty = { interval, requests: 0, errors: 0, timed: 0, sumMs: 0, sentBytes: 0 };
      point = spare ? Object.assign(spare, empty) : empty;
      this.#points.push(point);
    }
    point.requests += requests;
    point.errors += status >= 500 ? requests : 0;
    point.sentBytes += sentBytes;
    point.timed += latency?.count ?? 0;
    point.sumMs += latency?.sumMs ?? 0;
  }

  isEmpty(now: number): boolean {
    return this.#since(now).length === 0;
  }

  series(now: number): TrafficView['points'] {
    return Array.from({ length: this.length }, (_, index) => {
      const interval = intervalAt(now) - this.length + 1 + index;
      return {
        time: interval * INTERVAL_MS,
        ...activityOf(this.#points.filter((point) => point.interval === interval)),
      };
    });
  }

  #since(now: number): Point[] {
    return this.#points.filter(({ interval }) => interval > intervalAt(now) - this.length);
  }
}
