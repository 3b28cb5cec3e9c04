import { coveredBy, type PurgeTarget, type StoredUrl } from '../../plan/purge-target.js';

/** Deletes each of a Balancer's stored responses for which `isUnwanted` holds. */
export type Scan = (key: string, isUnwanted: (url: StoredUrl) => boolean) => Promise<void>;

interface Batch {
  /** With the number removed for each. */
  targets: Map<PurgeTarget, number>;
  done: Promise<void>;
}

const MAX_WAITING = 1000;

/** A purge reads the whole cache. So a Balancer has one scan at a time, and those who ask meanwhile share the next. */
export class PurgeBatches {
  readonly #next = new Map<string, Batch>();
  readonly #last = new Map<string, Promise<void>>();

  constructor(private readonly scan: Scan) {}

  /** Gives the number of responses that were removed. */
  async remove(key: string, target: PurgeTarget): Promise<number> {
    const { targets, done } = this.#next.get(key) ?? this.#plan(key);
    if (targets.size >= MAX_WAITING) throw new Error(`${MAX_WAITING} purges are waiting; use a prefix`);
    targets.set(target, 0);
    await done;
    return targets.get(target) ?? 0;
  }

  #plan(key: string): Batch {
    const targets = new Map<PurgeTarget, number>();
    const done = (this.#last.get(key) ?? Promise.resolve()).then(() => this.#run(key, targets));
    const settled: Promise<void> = done
      .catch(() => undefined)
      .finally(() => this.#last.get(key) === settled && this.#last.delete(key));
    this.#last.set(key, settled);
    this.#next.set(key, { targets, done });
    return { targets, done };
  }

  #run(key: string, targets: Batch['targets']): Promise<void> {
    this.#next.delete(key);
    const all = [...targets.keys()];
    return this.scan(key, (url) => {
      const covering = coveredBy(all, url);
      for (const target of covering) targets.set(target, (targets.get(target) ?? 0) + 1);
      return covering.length > 0;
    });
  }
}
