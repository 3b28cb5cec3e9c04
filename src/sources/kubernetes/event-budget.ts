/** A token bucket: `burst` at once, and then one every `intervalMs`. */
export class Budget {
  /** When the bucket will be full again. */
  #fullAt = -Infinity;

  constructor(
    private readonly burst: number,
    private readonly intervalMs: number,
  ) {}

  allows(now: number): boolean {
    return this.#fullAt - now <= (this.burst - 1) * this.intervalMs;
  }

  spend(now: number): void {
    this.#fullAt = Math.max(this.#fullAt, now) + this.intervalMs;
  }
}
