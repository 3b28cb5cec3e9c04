import type { Key } from '../api/resources.js';

/** The upper bounds of the latency buckets, in milliseconds. One more bucket takes the rest. */
export const LATENCY_BOUNDS_MS = [1, 5, 10, 25, 50, 100, 250, 500, 1000, 2500, 10_000] as const;

const EMPTY_BUCKETS = [0, ...LATENCY_BOUNDS_MS.map(() => 0)];

export class Latencies {
  count = 0;
  sumMs = 0;
  readonly buckets: number[] = EMPTY_BUCKETS.slice();

  record(milliseconds: number): void {
    let bucket = 0;
    while (milliseconds > (LATENCY_BOUNDS_MS[bucket] ?? Infinity)) bucket++;
    this.buckets[bucket] = (this.buckets[bucket] ?? 0) + 1;
    this.count++;
    this.sumMs += milliseconds;
  }

  clear(): void {
    this.count = this.sumMs = 0;
    this.buckets.fill(0);
  }

  add(other: Latencies): void {
    for (let bucket = 0; bucket < this.buckets.length; bucket++)
      this.buckets[bucket] = (this.buckets[bucket] ?? 0) + (other.buckets[bucket] ?? 0);
    this.count += other.count;
    this.sumMs += other.sumMs;
  }
}

/** Where a request, or a stream session, went and how it ended. */
export interface Way {
  balancer: Key;
  stream: boolean;
  /** A stream session has one too: 200, or why it ended early. */
  status: number;
  /** `HIT`, `MISS` and so on, where a cache was asked. */
  cache?: string;
  /** The id of the pool, where nginx tells it. */
  pool?: string;
  /** The members that were tried, in order. */
  attempts: readonly { address: string; status: number }[];
}

/** Finished requests or sessions that went the same way. */
export class Tally {
  count = 0;
  sentBytes = 0;
  receivedBytes = 0;
  /** From the client's first byte to the last one sent. Not kept for streams. */
  readonly latency = new Latencies();
  /** Of the last attempt: to its last byte, or for a stream to its first. */
  readonly memberLatency = new Latencies();

  constructor(readonly way: Way) {}

  clear(): void {
    this.count = this.sentBytes = this.receivedBytes = 0;
    this.latency.clear();
    this.memberLatency.clear();
  }
}
