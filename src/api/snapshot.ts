import type { BackendServer, Balancer, Data, EndpointSlice, Key, Reference, Service } from './resources.js';

/** Everything a source knows now. Values are replaced, never changed in place, and every look-up is O(1). */
export interface Snapshot {
  readonly balancers: ReadonlyMap<Key, Balancer>;
  readonly backendServers: ReadonlyMap<Key, BackendServer>;
  /** Undefined when the Secret or ConfigMap does not exist. Only valid for a retained reference. */
  data(reference: Reference): Data | undefined;
  service(key: Key): Service | undefined;
  endpointSlices(service: Key): readonly EndpointSlice[];
}

/** Names what was added, replaced or removed. A change of an EndpointSlice is reported as one of its Service. */
export interface Change {
  kind: 'Balancer' | 'BackendServer' | 'Secret' | 'ConfigMap' | 'Service';
  key: Key;
}
