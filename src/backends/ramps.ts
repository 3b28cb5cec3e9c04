/** Resources that are applied together arrive within this time. */
const TOGETHER_MS = 500;
const MAX_TICK_MS = 5000;

export interface Climb {
  /** Milliseconds from the first step to full weight. 0 for no slow start. */
  duration: number;
  steps: number;
  /** How far apart probes can notice members that came back at the same moment. */
  probeInterval: number;
}

/** Slow start: how far each new or recovered member of a pool has climbed. */
export class Ramps {
  /** When each present member began to climb. */
  #since = new Map<string, number>();
  /** Those who join an empty pool together start at full weight: the first would have to carry the rest otherwise. */
  #togetherUntil: number | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly onStep: () => void) {}

  /** Takes the present members, and gives the factors of those that are climbing. */
  update(addresses: readonly string[], { duration, steps, probeInterval }: Climb): Map<string, number> {
    const now = performance.now();
    const before = this.#since;
    if (before.size === 0 && addresses.length > 0) {
      this.#togetherUntil = now + TOGETHER_MS + (this.#togetherUntil === undefined ? 0 : probeInterval);
    }
    const start = duration > 0 && now > (this.#togetherUntil ?? 0) ? now : -Infinity;
    this.#since = new Map(addresses.map((address) => [address, before.get(address) ?? start]));
    if ([...before.keys()].some((address) => !this.#since.has(address))) this.#togetherUntil = 0;
    const factors = new Map<string, number>();
    for (const [address, since] of this.#since) {
      if (now - since >= duration) continue;
      factors.set(address, (1 + Math.floor(((now - since) / duration) * (steps - 1))) / steps);
    }
    if (factors.size > 0) this.#timer ??= setTimeout(() => this.#step(), Math.min(duration / steps / 2, MAX_TICK_MS));
    return factors;
  }

  /** Forgets all members, so that the next ones start at full weight. */
  reset(): void {
    clearTimeout(this.#timer);
    this.#timer = this.#togetherUntil = undefined;
    this.#since.clear();
  }

  #step(): void {
    this.#timer = undefined;
    this.onStep();
  }
}
