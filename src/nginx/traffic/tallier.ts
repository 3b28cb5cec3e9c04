/**
 * Sums up the traffic log. A line is `WAY \t seconds|sent|received|member seconds`. This runs for every request that
 * nginx serves, so a way is taken apart once and then known by its fingerprint, and a line allocates nothing.
 */
import { Tally } from '../../plan/traffic.js';
import { Fingerprint } from './fingerprint.js';
import { parseWay } from './way.js';

const TAB = 9;
const NEWLINE = 10;
const DOT = 46;
const ZERO = 48;
const NINE = 57;
const BAR = 124;

/** Members come and go, so the known ways are forgotten when there are this many. */
const MAX_WAYS = 30_000;

/** Adds the numbers up to the end of the line, and gives that place. */
function addNumbers(tally: Tally, bytes: Buffer, from: number): number {
  // How long a WebSocket stayed open is no latency.
  const timed = tally.way.status !== 101;
  // Times have three decimals, so without the dot they are milliseconds. Of several, the last counts. -1 is none.
  let value = -1;
  let field = 0;
  for (let at = from; ; at++) {
    const byte = bytes[at] ?? NEWLINE;
    if (byte >= ZERO && byte <= NINE) {
      value = (value < 0 ? 0 : value * 10) + byte - ZERO;
    } else if (byte === BAR || byte === NEWLINE) {
      if (value >= 0) {
        if (field === 0 && timed) tally.latency.record(value);
        else if (field === 1) tally.sentBytes += value;
        else if (field === 2) tally.receivedBytes += value;
        else if (field === 3 && timed) tally.memberLatency.record(value);
      }
      if (byte === NEWLINE) return at;
      field++;
      value = -1;
    } else if (byte !== DOT) {
      value = -1;
    }
  }
}

export class Tallier {
  /** By the index of their fingerprint. Of two with one index the later stays, which costs time and no count. */
  readonly #known = new Map<number, { check: number; tally: Tally }>();
  readonly #counted: Tally[] = [];
  readonly #print = new Fingerprint();

  /** How many ways have a tally to hand on. */
  get size(): number {
    return this.#counted.length;
  }

  /** Counts whole lines. What is not a line of the log, such as one that a full disk cut short, is passed over. */
  add(bytes: Buffer): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const { length } = bytes;
    for (let at = 0; at < length; at++) {
      const start = at;
      at = this.#print.read(view, start, length);
      const tally = bytes[at] === TAB && this.#tallyOf(bytes, start, at);
      if (!tally) continue;
      if (tally.count++ === 0) this.#counted.push(tally);
      at = addNumbers(tally, bytes, at + 1);
    }
  }

  /** Lends out the oldest tallies, and then starts each from zero. */
  handOn(onTally: (tally: Tally) => void, limit = Infinity): void {
    const tallies = this.#counted.splice(0, limit);
    try {
      for (const tally of tallies) onTally(tally);
    } finally {
      for (const tally of tallies) tally.clear();
    }
  }

  #tallyOf(bytes: Buffer, from: number, to: number): Tally | undefined {
    const { index, check } = this.#print;
    const known = this.#known.get(index);
    if (known?.check === check) return known.tally;
    const way = parseWay(bytes.toString('latin1', from, to));
    if (!way) return undefined;
    if (this.#known.size >= MAX_WAYS) this.#known.clear();
    const tally = new Tally(way);
    this.#known.set(index, { check, tally });
    return tally;
  }
}
