import { randomInt } from 'node:crypto';

/**
 * Two hashes of a piece of text, read four bytes at a time. Together they have 62 bits, and the second is keyed at
 * random, so that nobody can choose a name that is taken for another's.
 */
export class Fingerprint {
  /** Small enough for V8 to keep in a Map without boxing it. */
  index = 0;
  check = 0;
  readonly #key = randomInt(2 ** 32) | 1;

  /** Reads up to the first control character, and gives its place. Without one, gives `end`. */
  read(view: DataView, from: number, end: number): number {
    const key = this.#key;
    let index = 0;
    let check = key;
    for (let at = from; at + 4 <= end; at += 4) {
      let word = view.getInt32(at, true);
      // The lowest bit that this sets is the top one of the first byte below 0x20.
      const controls = (word - 0x2020_2020) & ~word & 0x8080_8080;
      let bitsBefore = 32;
      if (controls !== 0) {
        bitsBefore = 24 - Math.clz32(controls & -controls);
        word &= (1 << bitsBefore) - 1;
      }
      index = Math.imul(index ^ word, 0x9e37_79b1);
      index ^= index >>> 15;
      check = Math.imul(check ^ word, key);
      check ^= check >>> 17;
      if (controls !== 0) {
        this.index = index & 0x3fff_ffff;
        this.check = check;
        return at + (bitsBefore >> 3);
      }
    }
    return end;
  }
}
