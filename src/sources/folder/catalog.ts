import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Key, Reference } from '../../api/resources.js';
import type { Change } from '../../api/snapshot.js';
import { Store } from '../store.js';
import {
  type Entry,
  type Id,
  type Identity,
  idOf,
  isData,
  isResource,
  publish,
  type ResourceContent,
} from './entry.js';
import type { Memory, Served } from './memory.js';

/** What the catalog needs to know about the files. */
export interface Circumstances {
  /** Why `file` may hold more than could be read from it. */
  problemOf(file: string): string | undefined;
  /** Whether an object that left `file` at `since` may still be on its way back, or into another file. */
  mayReturn(file: string, since: number): boolean;
}

function byPlace(a: Entry, b: Entry): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

function identify(entry: Entry, before: Served | undefined, firstSeen: string): Identity {
  const { metadata, spec } = entry.content as ResourceContent;
  const { uid = randomUUID(), generation = 0, creationTimestamp = firstSeen } = before?.identity ?? {};
  const same = before?.identity && isDeepStrictEqual((before.content as ResourceContent | undefined)?.spec, spec);
  return {
    uid,
    generation: same ? generation : generation + 1,
    creationTimestamp: metadata.creationTimestamp ?? creationTimestamp,
  };
}

/** Decides which version of each object counts, from what the files hold now and what they held before. */
export class Catalog {
  readonly store = new Store();
  /** For each object that is defined more than once, where. */
  readonly duplicates = new Map<Id, string>();
  /** Objects that are no longer in their file, and since when. Undefined while that file has a problem. */
  readonly missing = new Map<Id, number | undefined>();
  /** Needed Secrets and ConfigMaps whose content has to be read, and from which file. */
  readonly awaited = new Map<Id, string>();

  readonly #memory: Memory;
  readonly #files = new Map<string, readonly Entry[]>();
  readonly #copies = new Map<Id, Set<Entry>>();
  readonly #needs = new Map<Key, Map<Id, Reference>>();
  readonly #needed = new Map<Id, number>();
  readonly #unsettled = new Set<Id>();
  /** The digest and remark with which each object was last put into the store. */
  readonly #published = new Map<Id, string>();
  #clock = 0;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  /** Takes over what an earlier run served, subject to the next `settle`. */
  recall(): void {
    this.#memory.load();
    for (const served of this.#memory.all()) this.#unsettled.add(idOf(served));
  }

  needs(id: Id): boolean {
    return this.#needed.has(id);
  }

  setFile(file: string, entries: readonly Entry[]): void {
    for (const entry of this.#files.get(file) ?? []) {
      const id = idOf(entry);
      const copies = this.#copies.get(id);
      copies?.delete(entry);
      if (copies?.size === 0) this.#copies.delete(id);
      this.#unsettled.add(id);
    }
    for (const entry of entries) {
      const id = idOf(entry);
      this.#copies.set(id, (this.#copies.get(id) ?? new Set<Entry>()).add(entry));
      this.#unsettled.add(id);
    }
    if (entries.length > 0) this.#files.set(file, entries);
    else this.#files.delete(file);
  }

  /** Returns whether the store has all of `references` that exist. */
  retain(owner: Key, references: readonly Reference[]): boolean {
    const before = this.#needs.get(owner) ?? new Map<Id, Reference>();
    const after = new Map(references.map((reference) => [idOf(reference), reference]));
    if (after.size > 0) this.#needs.set(owner, after);
    else this.#needs.delete(owner);
    for (const id of after.keys()) if (!before.has(id)) this.#acquire(id);
    for (const [id, reference] of before) if (!after.has(id)) this.#release(id, reference);
    return ![...after.keys()].some((id) => this.awaited.has(id));
  }

  /** Drops the contents that only an earlier run needed, or that were released while their file was broken. */
  forgetUnneeded(): void {
    for (const served of this.#memory.all()) {
      const id = idOf(served);
      if (isData(served.kind) && !this.needs(id) && !this.missing.has(id)) this.#forget(id);
    }
  }

  /** Brings the store in line with the files. All that is new in one call has the same age. */
  settle(circumstances: Circumstances): Change[] {
    const ids = new Set([...this.#unsettled, ...this.missing.keys(), ...this.awaited.keys()]);
    this.#unsettled.clear();
    this.#clock = Math.max(Date.now(), this.#clock + 1);
    const firstSeen = new Date(this.#clock).toISOString();
    return [...ids].flatMap((id) => this.#settleOne(id, circumstances, firstSeen));
  }

  #settleOne(id: Id, circumstances: Circumstances, firstSeen: string): Change[] {
    const before = this.#memory.get(id);
    const copies = [...(this.#copies.get(id) ?? [])].sort(byPlace);
    // The file that has an object keeps it, so that a stray copy changes nothing.
    const incumbent = copies.find(({ file }) => file === before?.file);
    this.duplicates.delete(id);
    if (before && !incumbent) {
      const problem = circumstances.problemOf(before.file);
      const since = this.missing.get(id) ?? performance.now();
      this.missing.set(id, problem === undefined ? since : undefined);
      if (problem !== undefined) return this.#publish(id, before, problem);
      const moved = copies.some(({ digest }) => digest === before.digest);
      if (!moved && circumstances.mayReturn(before.file, since)) return [];
    }
    this.missing.delete(id);
    const chosen = incumbent ?? copies.find(({ digest }) => digest === before?.digest) ?? copies[0];
    if (chosen) return this.#adopt(id, chosen, copies, firstSeen);
    if (!before) return [];
    this.#memory.set(id, undefined);
    return this.#publish(id, { ...before, content: undefined });
  }

  #adopt(id: Id, chosen: Entry, copies: readonly Entry[], firstSeen: string): Change[] {
    const before = this.#memory.get(id);
    const others = copies.filter((copy) => copy !== chosen);
    const rival = others.find(({ digest }) => digest !== chosen.digest) ?? others[0];
    if (rival) {
      const message = `${id} is also defined at ${chosen.file}:${chosen.line}, which is the one in use; remove one`;
      this.duplicates.set(id, `${rival.file}:${rival.line}: ${message}`);
    }
    const same = before?.digest === chosen.digest;
    const content = same && before.content !== undefined ? before.content : chosen.content;
    if (content === undefined && this.needs(id)) {
      this.awaited.set(id, chosen.file);
      if (!before) this.#memory.set(id, { ...chosen });
      return [];
    }
    let served = before;
    if (!served || !same || served.file !== chosen.file || served.content !== content) {
      served = {
        ...chosen,
        content,
        ...(isResource(chosen.kind) && { identity: identify(chosen, before, firstSeen) }),
      };
      this.#memory.set(id, served);
    }
    served.line = chosen.line;
    // An identical copy is how a move between files begins, and is not worth a condition.
    return this.#publish(id, served, rival?.digest === chosen.digest ? undefined : this.duplicates.get(id));
  }

  #publish(id: Id, served: Served, remark?: string): Change[] {
    const awaited = this.awaited.delete(id);
    if (isData(served.kind) && !this.needs(id)) return [];
    const shown = isResource(served.kind) ? (remark ?? '') : '';
    const version = served.content === undefined ? undefined : served.digest + shown;
    if (!awaited && this.#published.get(id) === version) return [];
    if (version === undefined) this.#published.delete(id);
    else this.#published.set(id, version);
    return publish(this.store, served, served.identity, remark);
  }

  #acquire(id: Id): void {
    const count = this.#needed.get(id) ?? 0;
    this.#needed.set(id, count + 1);
    const served = this.#memory.get(id);
    if (count > 0 || !served) return;
    if (served.content === undefined) this.awaited.set(id, served.file);
    else this.#publish(id, served);
  }

  #release(id: Id, reference: Reference): void {
    const count = (this.#needed.get(id) ?? 1) - 1;
    this.#needed.set(id, count);
    if (count > 0) return;
    this.#needed.delete(id);
    this.awaited.delete(id);
    this.#published.delete(id);
    this.store.setData(reference, undefined);
    // What a broken file held cannot be read again.
    if (!this.missing.has(id)) this.#forget(id);
  }

  #forget(id: Id): void {
    for (const copy of this.#copies.get(id) ?? []) copy.content = undefined;
    const served = this.#memory.get(id);
    if (served?.content !== undefined) this.#memory.set(id, { ...served, content: undefined });
  }
}
