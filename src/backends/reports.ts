import type { Fault } from '../api/fault.js';
import type { Key } from '../api/resources.js';
import type { ProbeFailure } from '../api/status.js';

export interface EndpointReport {
  /** As in `Member.address`. */
  address: string;
  /** `Checking` has not passed its first probe yet. `NotReady` is Kubernetes' word on a pod. */
  state: 'Ready' | 'Checking' | 'Unhealthy' | 'NotReady';
  /** Its weight in nginx now. 0 when it is no member. */
  weight: number;
  lastProbeFailure?: ProbeFailure;
}

/** What is known of one BackendServer. It reads the same until something really changes. */
export interface ServerReport {
  key: Key;
  /** Sorted by address. */
  endpoints: readonly EndpointReport[];
  /** Why its Service, port or name leads nowhere, or to a forbidden address. `reason` is one CamelCase word. */
  unresolved?: { reason: string; fault: Fault };
  lastProbeFailure?: ProbeFailure;
}

export interface PoolReport {
  /** One for each of the pool's BackendServers. */
  servers: readonly ServerReport[];
  /** Whether some member would take a new request. */
  serving: boolean;
  /** False while a name awaits its first answer or an endpoint its first probe. */
  settled: boolean;
  /** Whether nginx has been given the present members. Always true for a pool whose members are written in. */
  delivered: boolean;
  /** The BackendServers whose first members nginx does not have yet. */
  arriving: ReadonlySet<Key>;
}
