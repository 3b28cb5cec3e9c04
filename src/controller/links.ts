import type { Key } from '../api/resources.js';

/** Who refers to what, with O(1) look-up of who refers to a given thing. */
export class Links {
  readonly #targets = new Map<Key, readonly string[]>();
  readonly #owners = new Map<string, Set<Key>>();

  set(owner: Key, targets: readonly string[]): void {
    for (const target of this.#targets.get(owner) ?? []) {
      const owners = this.#owners.get(target);
      owners?.delete(owner);
      if (owners?.size === 0) this.#owners.delete(target);
    }
    if (targets.length === 0) this.#targets.delete(owner);
    else this.#targets.set(owner, targets);
    for (const target of targets) this.#owners.set(target, (this.#owners.get(target) ?? new Set<Key>()).add(owner));
  }

  ownersOf(target: string): Key[] {
    return [...(this.#owners.get(target) ?? [])];
  }
}
