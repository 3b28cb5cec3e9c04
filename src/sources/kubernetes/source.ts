import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { API_VERSION, type Key, keyOf, type Reference, type Resource } from '../../api/resources.js';
import type { Change } from '../../api/snapshot.js';
import { SERVICE_LABEL, slimEndpointSlice, slimService } from '../objects.js';
import type { ResourceEvent, Source } from '../source.js';
import { Store } from '../store.js';
import { isRefusal } from './client.js';
import { EventRecorder } from './events.js';
import { type ApiObject, argoMark, FIELD_MANAGER, isNewer, metadataOnly, pathOf, slimMetadata } from './kinds.js';
import { ReferencedData } from './referenced-data.js';
import { type ApiConnection, watch } from './watch.js';

const WATCH_LAG_MS = 2000;
const WATCH_POLL_MS = 10;

function slimResource(kind: Resource['kind'], object: Resource, before: Resource | undefined): Resource {
  const metadata = slimMetadata(object.metadata);
  // A spec that has not changed stays the same object, so what was worked out from it stays valid.
  const same = before?.metadata.uid === metadata.uid && isDeepStrictEqual(before.spec, object.spec);
  const spec = same ? before.spec : object.spec;
  return { apiVersion: API_VERSION, kind, metadata, spec, status: object.status, ...argoMark(object.metadata) };
}

/** Resources from the API server. */
export class KubernetesSource implements Source {
  readonly snapshot = new Store();
  readonly #data: ReferencedData;
  readonly #events: EventRecorder;
  #onChange: (change: Change) => void = () => {};

  /** No `namespaces` means all of them. */
  constructor(
    private readonly connection: ApiConnection,
    private readonly namespaces: readonly string[],
  ) {
    this.#data = new ReferencedData(connection, this.snapshot, (reference) => this.#onChange(reference));
    this.#events = new EventRecorder(connection);
  }

  async start(onChange: (change: Change) => void): Promise<void> {
    const scopes = this.namespaces.length > 0 ? [...new Set(this.namespaces)] : [undefined];
    await Promise.all(scopes.flatMap((namespace) => this.#watchAll(namespace)));
    // Stopped before the lists were complete: what has arrived must never pass for the whole.
    if (this.connection.signal.aborted) await new Promise(() => {});
    this.#onChange = onChange;
  }

  retain(owner: Key, references: readonly Reference[]): boolean {
    return this.#data.retain(owner, references);
  }

  /** The write names the version that the status was worked out from, so a late one can never undo a newer one. */
  async writeStatus(resource: Resource): Promise<void> {
    const { apiVersion, kind, status } = resource;
    const { namespace, name, uid, resourceVersion } = resource.metadata;
    const body = { apiVersion, kind, metadata: { namespace, name, uid, resourceVersion }, status };
    const call = { body, query: { fieldManager: FIELD_MANAGER }, accept: metadataOnly() };
    const key = keyOf(resource.metadata);
    try {
      const path = `${pathOf(kind, namespace, name)}/status`;
      const written = (await this.connection.client.request<ApiObject>('PUT', path, call)).metadata.resourceVersion;
      const stored = this.snapshot.resource(kind, key);
      if (stored?.metadata.uid !== uid || isNewer(stored.metadata.resourceVersion ?? '', written)) return;
      const metadata = { ...stored.metadata, resourceVersion: written };
      this.snapshot.setResource(kind, key, { ...stored, metadata, status });
    } catch (error) {
      if (!isRefusal(error, 404, 409) || !(await this.#isOvertaken(resource))) throw error;
    }
  }

  recordEvent(resource: Resource, event: ResourceEvent): void {
    this.#events.record(resource, event);
  }

  /** The watches end with the connection. */
  stop(): Promise<void> {
    this.#onChange = () => {};
    return Promise.resolve();
  }

  /** Gives the watch a moment to bring the version that got there first, without which a new try would fail too. */
  async #isOvertaken({ kind, metadata }: Resource): Promise<boolean> {
    for (let waited = 0; waited < WATCH_LAG_MS; waited += WATCH_POLL_MS) {
      if (this.snapshot.resource(kind, keyOf(metadata))?.metadata.resourceVersion !== metadata.resourceVersion)
        return true;
      await sleep(WATCH_POLL_MS, undefined, { ref: false });
    }
    return false;
  }

  #watchAll(namespace: string | undefined): Promise<void>[] {
    const { connection } = this;
    return [
      ...(['Balancer', 'BackendServer'] as const).map((kind) =>
        watch<Resource & ApiObject>(connection, { kind, namespace }, (key, object, via) =>
          this.#takeResource(kind, key, object, via),
        ),
      ),
      ...(['Secret', 'ConfigMap'] as const).map((kind) => {
        const onRelisted = (): void => this.#data.touchedAll(kind, namespace);
        return watch(connection, { kind, namespace, metadataOnly: true, onRelisted }, (key) =>
          this.#data.touched({ kind, key }),
        );
      }),
      watch(connection, { kind: 'Service', namespace }, (key, object) => this.#takeService(key, object)),
      watch(connection, { kind: 'EndpointSlice', namespace, labelSelector: SERVICE_LABEL }, (key, object) => {
        const services = this.snapshot.setEndpointSlice(key, object && slimEndpointSlice(object));
        for (const service of services) this.#onChange({ kind: 'Service', key: service });
      }),
    ];
  }

  #takeResource(kind: Resource['kind'], key: Key, object: (Resource & ApiObject) | undefined, via: string): void {
    const before = this.snapshot.resource(kind, key);
    // The watch repeats this replica's own status writes, perhaps after a later one has been stored.
    if (object && via === 'watch' && !isNewer(object.metadata.resourceVersion, before?.metadata.resourceVersion))
      return;
    this.snapshot.setResource(kind, key, object && slimResource(kind, object, before));
    this.#onChange({ kind, key });
  }

  #takeService(key: Key, object: ApiObject | undefined): void {
    const service = object && slimService(object);
    if (isDeepStrictEqual(service, this.snapshot.service(key))) return;
    this.snapshot.setService(key, service);
    this.#onChange({ kind: 'Service', key });
  }
}
