const PER_TURN = 8;

/** Lets a few callers through in each turn of the event loop, so that thousands who are due cannot hold up the rest. */
export class Turnstile {
  readonly #waiting: (() => void)[] = [];

  pass(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#waiting.push(resolve) === 1) setImmediate(() => this.#turn());
    });
  }

  #turn(): void {
    for (const resolve of this.#waiting.splice(0, PER_TURN)) resolve();
    if (this.#waiting.length > 0) setImmediate(() => this.#turn());
  }
}
