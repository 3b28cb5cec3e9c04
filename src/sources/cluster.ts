/** What replicas in a cluster need beside a Source, each behind an interface that hides Kubernetes' shapes. */
import type { StatusAddress } from '../api/status.js';

export interface Lease {
  /** Empty when it has been given up. */
  holder: string;
  durationMs: number;
  /** Differs after every write. */
  version: string;
}

export interface LeaseStore {
  read(timeoutMs: number): Promise<Lease | undefined>;
  /** Replaces the Lease as it was last read or written. Undefined when somebody else has written it since. */
  write(holder: string, durationMs: number, timeoutMs: number): Promise<Lease | undefined>;
}

/** Something in the cluster that others may change. */
export interface Followed {
  /** Resolves once its state is known, however long that takes, and calls `onChange` after each later change. */
  follow(onChange: () => void): Promise<void>;
}

/** A write that would fail again if it were repeated at once. */
export class Refused extends Error {}

export interface ServicePort {
  transport: 'tcp' | 'udp';
  port: number;
}

/** The Service through which clients reach the replicas. */
export interface FrontService extends Followed {
  readonly name: string;
  ports(): readonly ServicePort[];
  addresses(): StatusAddress[];
  /** Makes the Service what its template says, with these ports. Writes nothing if it is so already. */
  keep(ports: readonly ServicePort[]): Promise<void>;
}

/** The ConfigMap that an nginx elsewhere takes its config from. */
export interface ConfigOutput extends Followed {
  readonly name: string;
  /** Writes nothing if it has these files already. */
  keep(files: Readonly<Record<string, Buffer | string>>): Promise<void>;
}

/** Another replica of this install. */
export interface Peer {
  name: string;
  host: string;
  /** Its probes port. */
  port: number;
  /** Whether Kubernetes sends it new connections. */
  ready: boolean;
}

export interface PeerDirectory extends Followed {
  /** Sorted by name. */
  peers(): readonly Peer[];
  /** Whether this replica's own pod is being deleted. */
  leaving(): boolean;
  /** The key that the replicas share. Undefined until one of them has made it. */
  key(): Buffer | undefined;
  /** Makes the key if there is none. */
  keepKey(): Promise<void>;
}
