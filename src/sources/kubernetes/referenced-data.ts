import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import { messageOf } from '../../api/fault.js';
import { type Key, type Reference, splitKey } from '../../api/resources.js';
import { decodeData } from '../objects.js';
import type { Store } from '../store.js';
import { backOff } from './backoff.js';
import { pathOf } from './kinds.js';
import type { ApiConnection } from './watch.js';

const CONCURRENT_FETCHES = 8;

interface Entry {
  reference: Reference;
  owners: Set<Key>;
  /** Whether the store has its contents, or its absence has been confirmed. */
  known: boolean;
  /** Whether it may have changed since the latest fetch began. */
  stale: boolean;
  fetching: boolean;
}

function idOf({ kind, key }: Reference): string {
  return `${kind}/${key}`;
}

/**
 * Keeps in the store the Secrets and ConfigMaps that are referred to, and no others. Absence is always confirmed by a
 * fetch: the watch may lag behind the Balancer that names a new Secret, and a missing Secret closes a Balancer.
 */
export class ReferencedData {
  readonly #entries = new Map<string, Entry>();
  readonly #ofOwner = new Map<Key, Entry[]>();
  readonly #fetches = new PQueue({ concurrency: CONCURRENT_FETCHES });

  constructor(
    private readonly connection: ApiConnection,
    private readonly store: Store,
    private readonly onChange: (reference: Reference) => void,
  ) {}

  retain(owner: Key, references: readonly Reference[]): boolean {
    const entries = references.map((reference) => this.#entries.get(idOf(reference)) ?? this.#add(reference));
    for (const entry of this.#ofOwner.get(owner) ?? []) if (!entries.includes(entry)) this.#release(entry, owner);
    for (const entry of entries) entry.owners.add(owner);
    if (entries.length > 0) this.#ofOwner.set(owner, entries);
    else this.#ofOwner.delete(owner);
    return entries.every((entry) => entry.known);
  }

  /** Takes the news that a Secret or ConfigMap was created, changed or deleted. */
  touched(reference: Reference): void {
    const entry = this.#entries.get(idOf(reference));
    if (!entry) return;
    entry.stale = true;
    if (!entry.fetching) void this.#refresh(entry);
  }

  /** For when the watch may have missed some. No `namespace` means all of them. */
  touchedAll(kind: Reference['kind'], namespace: string | undefined): void {
    for (const { reference } of this.#entries.values()) {
      const watched = namespace === undefined || splitKey(reference.key).namespace === namespace;
      if (watched && reference.kind === kind) this.touched(reference);
    }
  }

  #add(reference: Reference): Entry {
    const entry = { reference, owners: new Set<Key>(), known: false, stale: true, fetching: false };
    this.#entries.set(idOf(reference), entry);
    void this.#refresh(entry);
    return entry;
  }

  #release(entry: Entry, owner: Key): void {
    entry.owners.delete(owner);
    if (entry.owners.size > 0) return;
    this.#entries.delete(idOf(entry.reference));
    this.store.setData(entry.reference, undefined);
  }

  #isWanted(entry: Entry): boolean {
    return this.#entries.get(idOf(entry.reference)) === entry && !this.connection.signal.aborted;
  }

  async #refresh(entry: Entry): Promise<void> {
    entry.fetching = true;
    for (let failures = 0; entry.stale && this.#isWanted(entry);) {
      try {
        await this.#fetches.add(() => this.#fetch(entry));
      } catch (error) {
        entry.stale = true;
        if (failures === 0) this.connection.log.warn(`cannot read ${idOf(entry.reference)}: ${messageOf(error)}`);
        await backOff(++failures, this.connection.signal);
      }
    }
    entry.fetching = false;
  }

  async #fetch(entry: Entry): Promise<void> {
    const { reference } = entry;
    if (!this.#isWanted(entry)) return;
    entry.stale = false;
    const object = await this.connection.client.find(pathOf(reference.kind, ...reference.key.split('/')));
    const data = object === undefined ? undefined : decodeData(reference.kind, object);
    if (!this.#isWanted(entry) || (entry.known && isDeepStrictEqual(data, this.store.data(reference)))) return;
    entry.known = true;
    this.store.setData(reference, data);
    this.onChange(reference);
  }
}
