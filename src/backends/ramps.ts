/** Slow start: how far each new or recovered member of a pool has climbed. */
export class Ramps {
  /** When each present member began to climb. */
  #since = new Map<string, number>();
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onStep: () => void) {}

  /**
   * Takes the present members, and gives the factors of those that are climbing in `steps` over `duration` ms.
   * The first members of a pool have nobody to spare them, and start at full weight.
   */
  update(addresses: Iterable<string>, duration: number, steps: number): Map<string, number> {
    const now = performance.now();
    const before = this.#since;
    const start = before.size > 0 && duration > 0 ? now : -Infinity;
    this.#since = new Map([...addresses].map((address) => [address, before.get(address) ?? start]));
    const factors = new Map<string, number>();
    for (const [address, since] of this.#since) {
      if (now - since >= duration) continue;
      factors.set(address, (1 + Math.floor(((now - since) / duration) * (steps - 1))) / steps);
    }
    if (factors.size > 0) {
      this.#timer ??= setTimeout(() => this.#step(), Math.min(duration / steps / 2, 1000));
    }
    return factors;
  }

  /** Forgets all members, so that the next ones start at full weight. */
  reset(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#since.clear();
  }

  #step(): void {
    this.#timer = undefined;
    this.onStep();
  }
}
