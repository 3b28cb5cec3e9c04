import { Latencies } from '../../plan/traffic.js';

const STATUS_CLASSES = Array.from({ length: 10 }, (_, digit) => `${digit}xx`);

function increase(counts: Map<string, number>, name: string, by: number): void {
  counts.set(name, (counts.get(name) ?? 0) + by);
}

export interface Counted {
  stream: boolean;
  status: number;
  count: number;
  cache?: string;
  sentBytes?: number;
  receivedBytes?: number;
  latency?: Latencies;
}

/** All that a Balancer or BackendServer has carried since the controller started. */
export class Totals {
  /** By status class. */
  readonly requests = new Map<string, number>();
  /** By status class. */
  readonly sessions = new Map<string, number>();
  readonly cache = new Map<string, number>();
  readonly latency = new Latencies();
  sentBytes = 0;
  receivedBytes = 0;

  add({ stream, status, count, cache, sentBytes = 0, receivedBytes = 0, latency }: Counted): void {
    increase(stream ? this.sessions : this.requests, STATUS_CLASSES[Math.floor(status / 100)] ?? '0xx', count);
    if (cache !== undefined) increase(this.cache, cache, count);
    if (latency) this.latency.add(latency);
    this.sentBytes += sentBytes;
    this.receivedBytes += receivedBytes;
  }
}
