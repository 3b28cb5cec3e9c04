import { closeSync, constants, fstatSync, ftruncateSync, openSync, readSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { Counter, type Registry } from 'prom-client';
import type { Tally } from '../../plan/traffic.js';
import { Tallier } from './tallier.js';

const IDLE_POLL_MS = 500;
/** Each wake-up costs a worker on the same core its caches, and a long piece keeps it waiting. This lies between. */
const BUSY_POLL_MS = 200;
/** About 8,000 lines, and a millisecond of the loop. */
const CHUNK_BYTES = 512 * 1024;
/** Handing a tally on costs as much as counting ten lines, so under load tallies grow first: the more, the longer. */
const gatherMs = (tallies: number): number => Math.min(Math.max(2 * tallies, 1000), 5000);
const TALLIES_PER_TURN = 1000;
/** The file is emptied once this much of it has been counted. */
const RECYCLE_BYTES = 8 * 2 ** 20;
/** A controller that is further behind than this gives up on the backlog. */
const MAX_BACKLOG_BYTES = 64 * 2 ** 20;
const NEWLINE = 10;

/**
 * Follows the traffic log and keeps it small. nginx appends whole buffers to a plain file, so it never waits for the
 * controller, and goes on when there is none.
 */
export class TrafficReader {
  readonly #buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  readonly #tallier = new Tallier();
  readonly #skipped: Counter;
  #position = 0;
  #handedOnAt = 0;
  #stopped = false;

  constructor(
    private readonly path: string,
    private readonly onTally: (tally: Tally) => void,
    private readonly log: Logger,
    registry: Registry,
  ) {
    const help = 'Bytes of the traffic log that were dropped uncounted because the controller had fallen behind.';
    this.#skipped = new Counter({ name: 'evenkeel_traffic_log_skipped_bytes_total', help, registers: [registry] });
  }

  /** What an earlier controller left may have been counted, and is dropped. */
  start(): void {
    const file = openSync(
      this.path,
      constants.O_RDWR | constants.O_CREAT | constants.O_TRUNC | constants.O_NOFOLLOW,
      0o600,
    );
    void this.#follow(file).finally(() => closeSync(file));
  }

  stop(): void {
    this.#stopped = true;
  }

  async #follow(file: number): Promise<void> {
    while (!this.#stopped) {
      let read = 0;
      try {
        read = this.#readChunk(file);
        const due = this.#handedOnAt + gatherMs(this.#tallier.size);
        if (read === 0 || performance.now() > due) await this.#handOn();
      } catch (error) {
        this.log.warn({ err: error }, 'could not count traffic');
      }
      const pause = read > 0 ? BUSY_POLL_MS : IDLE_POLL_MS;
      await (read === CHUNK_BYTES ? nextTurn() : sleep(pause, undefined, { ref: false }));
    }
  }

  async #handOn(): Promise<void> {
    while (this.#tallier.size > 0) {
      this.#handedOnAt = performance.now();
      this.#tallier.handOn(this.onTally, TALLIES_PER_TURN);
      await nextTurn();
    }
  }

  /** Returns 0 if there was nothing to count, and `CHUNK_BYTES` if there may be more. */
  #readChunk(file: number): number {
    const { size } = fstatSync(file);
    if (size < this.#position) this.#position = 0;
    if (size - this.#position > MAX_BACKLOG_BYTES) {
      this.#skipped.inc(size - this.#position);
      this.#recycle(file);
    }
    if (size === this.#position) return 0;
    const read = readSync(file, this.#buffer, 0, CHUNK_BYTES, this.#position);
    const full = read === CHUNK_BYTES;
    const whole = this.#buffer.subarray(0, read).lastIndexOf(NEWLINE) + 1 || (full ? read : 0);
    this.#position += whole;
    // A buffer that nginx writes in the microseconds between these two calls goes uncounted.
    if (this.#position >= RECYCLE_BYTES && fstatSync(file).size === this.#position) this.#recycle(file);
    this.#tallier.add(this.#buffer.subarray(0, whole));
    return full ? read : whole;
  }

  #recycle(file: number): void {
    ftruncateSync(file);
    this.#position = 0;
  }
}
