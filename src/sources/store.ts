import type {
  BackendServer,
  Balancer,
  Data,
  EndpointSlice,
  Key,
  Reference,
  Resource,
  Service,
} from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';

/** A source's snapshot. Each setter removes its entry when given undefined. */
export class Store implements Snapshot {
  readonly balancers = new Map<Key, Balancer>();
  readonly backendServers = new Map<Key, BackendServer>();
  readonly #data = { Secret: new Map<Key, Data>(), ConfigMap: new Map<Key, Data>() };
  readonly #services = new Map<Key, Service>();
  readonly #slicesOfService = new Map<Key, Map<Key, EndpointSlice>>();
  readonly #serviceOfSlice = new Map<Key, Key>();

  resource(kind: Resource['kind'], key: Key): Resource | undefined {
    return kind === 'Balancer' ? this.balancers.get(key) : this.backendServers.get(key);
  }

  data({ kind, key }: Reference): Data | undefined {
    return this.#data[kind].get(key);
  }

  service(key: Key): Service | undefined {
    return this.#services.get(key);
  }

  /** Sorted by the slices' names, so that the order in which they arrived does not show. */
  endpointSlices(service: Key): readonly EndpointSlice[] {
    const slices = [...(this.#slicesOfService.get(service) ?? [])];
    return slices.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, slice]) => slice);
  }

  setResource(kind: Resource['kind'], key: Key, resource: Resource | undefined): void {
    put<Resource>(kind === 'Balancer' ? this.balancers : this.backendServers, key, resource);
  }

  setData({ kind, key }: Reference, data: Data | undefined): void {
    put(this.#data[kind], key, data);
  }

  setService(key: Key, service: Service | undefined): void {
    put(this.#services, key, service);
  }

  /** `key` is the slice's own. Returns the Services that it left or joined: a slice can move by its label. */
  setEndpointSlice(key: Key, owned: OwnedSlice | undefined): Key[] {
    const before = this.#serviceOfSlice.get(key);
    if (before !== undefined) {
      const slices = this.#slicesOfService.get(before);
      slices?.delete(key);
      if (slices?.size === 0) this.#slicesOfService.delete(before);
    }
    put(this.#serviceOfSlice, key, owned?.service);
    if (owned) {
      const slices = this.#slicesOfService.get(owned.service) ?? new Map<Key, EndpointSlice>();
      this.#slicesOfService.set(owned.service, slices.set(key, owned.slice));
    }
    return [...new Set([before, owned?.service])].filter((service) => service !== undefined);
  }
}

/** An EndpointSlice and the Service that it belongs to. */
export interface OwnedSlice {
  service: Key;
  slice: EndpointSlice;
}

function put<Value>(map: Map<Key, Value>, key: Key, value: Value | undefined): void {
  if (value === undefined) map.delete(key);
  else map.set(key, value);
}
