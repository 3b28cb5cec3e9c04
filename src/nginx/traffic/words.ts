/** Text that is read, hashed and compared four bytes at a time, which takes half as long as byte by byte. */
export class Words {
  /** Small enough for V8 to keep in a Map without boxing it. */
  hash = 0;
  readonly #words: number[] = [];
  #length = 0;

  /** Reads up to the first control character, and gives its place. Without one, gives `end`. */
  read(view: DataView, from: number, end: number): number {
    const words = this.#words;
    let length = 0;
    let hash = 0;
    for (let at = from; at + 4 <= end; at += 4) {
      const whole = view.getInt32(at, true);
      // The lowest bit that this sets is the top one of the first byte below 0x20.
      const controls = (whole - 0x2020_2020) & ~whole & 0x8080_8080;
      const bitsBefore = 24 - Math.clz32(controls & -controls);
      const word = controls === 0 ? whole : whole & ((1 << bitsBefore) - 1);
      words[length++] = word;
      hash = Math.imul(hash ^ word, 0x9e37_79b1);
      hash ^= hash >>> 15;
      if (controls === 0) continue;
      this.#length = length;
      this.hash = hash & 0x3fff_ffff;
      return at + (bitsBefore >> 3);
    }
    return end;
  }

  equals(other: readonly number[]): boolean {
    if (other.length !== this.#length) return false;
    const words = this.#words;
    for (let index = 0; index < other.length; index++) if (other[index] !== words[index]) return false;
    return true;
  }

  copy(): number[] {
    return this.#words.slice(0, this.#length);
  }
}
