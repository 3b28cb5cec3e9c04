import type { Logger } from 'pino';
import { stamp } from '../../api/conditions.js';
import { type Key, keyOf, type Resource } from '../../api/resources.js';
import type { Snapshot } from '../../api/snapshot.js';
import type { Unstamped } from './balancer.js';
import { eventsBetween } from './events.js';
import { findResource, type Kind } from './writer.js';

type Status = NonNullable<Resource['status']>;

/** The status of each resource as this replica observes it, whether or not it is the one that writes. */
export class StatusBoard {
  readonly #entries: Record<Kind, Map<Key, { uid: string; status: Status }>> = {
    Balancer: new Map(),
    BackendServer: new Map(),
  };

  constructor(
    private readonly snapshot: Snapshot,
    private readonly log: Logger,
  ) {}

  /** The resource with its observed status. Undefined until it has one. */
  get(kind: Kind, key: Key): Resource | undefined {
    const resource = findResource(this.snapshot, kind, key);
    const entry = this.#entries[kind].get(key);
    return resource && entry?.uid === resource.metadata.uid
      ? ({ ...resource, status: entry.status } as Resource)
      : undefined;
  }

  post(resource: Resource, { findings, ...rest }: Unstamped<Status>): void {
    const { kind, metadata } = resource;
    const key = keyOf(metadata);
    const before = this.get(kind, key);
    const conditions = stamp(findings, (before ?? resource).status?.conditions, metadata.generation, new Date());
    const status = { observedGeneration: metadata.generation, conditions, ...rest };
    this.#entries[kind].set(key, { uid: metadata.uid, status });

    for (const { type, reason, message } of eventsBetween(before ?? { ...resource, status: undefined }, {
      ...resource,
      status,
    })) {
      // That thousands of resources are well at start-up is no news.
      if (before || type === 'Warning')
        this.log[type === 'Warning' ? 'warn' : 'info']({ kind, resource: key, reason }, message);
    }
  }

  remove(kind: Kind, key: Key): void {
    this.#entries[kind].delete(key);
  }
}
