/** Added to every time, so that differences that no client would notice shift nothing. */
const NOISE_MS = 5;
/** The slowest member keeps 1/16 of its weight, and with it the traffic that shows when it is fast again. */
const MAX_HALVINGS = 4;
/** How far the ideal may be from the present number of halvings. Above 0.5, so that a borderline member rests. */
const SLACK = 0.75;
const STALE_MS = 30_000;

interface Speed {
  milliseconds: number;
  at: number;
  halvings: number;
}

/** LeastTime for an nginx that lacks it: each member's weight is halved for each doubling of its response time. */
export class Speeds {
  /** Whether real traffic is being measured. Probes, which take other times, are ignored from then on. */
  observed = false;
  readonly #speeds = new Map<string, Speed>();

  factor(address: string): number {
    return 2 ** -(this.#speeds.get(address)?.halvings ?? 0);
  }

  probed(address: string, milliseconds: number): void {
    if (!this.observed) this.#record(address, milliseconds, 0.5);
  }

  observe(address: string, meanMilliseconds: number, count: number): void {
    if (!this.observed) for (const speed of this.#speeds.values()) speed.at = -Infinity;
    this.observed = true;
    this.#record(address, meanMilliseconds, Math.min(0.7, 0.2 + count / 20));
  }

  /** Works out new factors among `addresses`, forgets all others, and says whether any factor changed. */
  review(addresses: ReadonlySet<string>): boolean {
    const horizon = performance.now() - STALE_MS;
    let changed = false;
    let best = Infinity;
    for (const [address, speed] of this.#speeds) {
      if (addresses.has(address) && (!this.observed || speed.at > horizon)) best = Math.min(best, speed.milliseconds);
      else {
        changed ||= speed.halvings > 0;
        this.#speeds.delete(address);
      }
    }
    for (const speed of this.#speeds.values()) {
      const ideal = Math.min(MAX_HALVINGS, Math.log2((speed.milliseconds + NOISE_MS) / (best + NOISE_MS)));
      if (Math.abs(ideal - speed.halvings) <= SLACK) continue;
      speed.halvings = Math.round(ideal);
      changed = true;
    }
    return changed;
  }

  /** Averages logarithms, so that one very slow response is soon outweighed. */
  #record(address: string, milliseconds: number, trust: number): void {
    const known = this.#speeds.get(address);
    const before = known && known.at > -Infinity ? known.milliseconds : milliseconds;
    const mean = (before + 1) ** (1 - trust) * (milliseconds + 1) ** trust - 1;
    this.#speeds.set(address, { milliseconds: mean, at: performance.now(), halvings: known?.halvings ?? 0 });
  }
}
