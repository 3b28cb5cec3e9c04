import { randomUUID } from 'node:crypto';
import type { Key } from '../../api/resources.js';
import type { Controller } from '../controller.js';

/** Below the deadline of a call between peers. */
const HOLD_MS = 20_000;
/** Changes within this time go out as one. It also lets the controller finish what it announced. */
const GATHER_MS = 20;

export interface Progress {
  version: string;
  /** `Controller.progress()`. Absent while that replica's controller is not ready. */
  serves?: Record<Key, string>;
}

/** Tells other replicas what this one serves. A call that has the present version is held until there is another. */
export class ProgressFeed {
  readonly #touched = new Set<Key>();
  readonly #announced = new Map<Key, string>();
  readonly #held = new Set<() => void>();
  #version = randomUUID();

  constructor(private readonly controller: Controller) {
    // Progress changes when status is worked out, which is when observers are asked.
    controller.addObserver(({ key }) => {
      this.#touch(key);
      return {};
    });
    controller.on('balancer', (key) => this.#touch(key));
  }

  async next(known: string | undefined, signal: AbortSignal): Promise<Progress> {
    if (known === this.#version) await this.#change(signal);
    return { version: this.#version, ...(this.controller.ready && { serves: Object.fromEntries(this.#announced) }) };
  }

  #change(signal: AbortSignal): Promise<void> {
    return new Promise((resolve) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#held.delete(release);
        resolve();
      };
      const timer = setTimeout(release, HOLD_MS).unref();
      signal.addEventListener('abort', release);
      this.#held.add(release);
    });
  }

  #touch(key: Key): void {
    if (this.#touched.size === 0) setTimeout(() => this.#announce(), GATHER_MS).unref();
    this.#touched.add(key);
  }

  #announce(): void {
    const progress = this.controller.progress();
    const changed = [...this.#touched].filter((key) => progress.get(key) !== this.#announced.get(key));
    this.#touched.clear();
    if (changed.length === 0) return;
    for (const key of changed) {
      const served = progress.get(key);
      if (served === undefined) this.#announced.delete(key);
      else this.#announced.set(key, served);
    }
    this.#version = randomUUID();
    for (const release of this.#held) release();
  }
}
