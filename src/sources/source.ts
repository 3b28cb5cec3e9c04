import type { Key, Reference, Resource } from '../api/resources.js';
import type { Change, Snapshot } from '../api/snapshot.js';

export interface ResourceEvent {
  type: 'Normal' | 'Warning';
  reason: string;
  message: string;
}

/** Where resources come from and status goes. */
export interface Source {
  readonly snapshot: Snapshot;

  /**
   * Resolves once the snapshot is complete, however long that takes, and from then on calls `onChange` after each
   * change to it. An outage is waited out: it never rejects and never empties the snapshot.
   */
  start(onChange: (change: Change) => void): Promise<void>;

  /**
   * Replaces the Secrets and ConfigMaps that `owner` needs. Only what some owner needs is kept in memory.
   * Returns false while any of them is still being fetched; a change is reported when each arrives or proves absent.
   */
  retain(owner: Key, references: readonly Reference[]): boolean;

  /**
   * Stores `resource.status` and touches nothing else. The snapshot has it by the time this resolves.
   * Resolves too when the resource is gone or has been replaced; rejects when the write should be tried again.
   */
  writeStatus(resource: Resource): Promise<void>;

  /** Best effort, at a bounded rate. */
  recordEvent(resource: Resource, event: ResourceEvent): void;

  /** What is wrong with the source itself, such as a file that cannot be read. */
  problems?(): string[];

  stop(): Promise<void>;
}
