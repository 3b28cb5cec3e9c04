import { createHash } from 'node:crypto';
import { API_VERSION, type Key, type Metadata, type Resource, type Service } from '../../api/resources.js';
import type { Change } from '../../api/snapshot.js';
import { decodeData, slimEndpointSlice, slimService } from '../objects.js';
import type { OwnedSlice, Store } from '../store.js';
import type { Kind } from './envelope.js';
import type { Manifest } from './manifests.js';

/** `Kind namespace/name`. */
export type Id = string;

/** What is kept of a manifest: plain JSON that shares no memory with the text of its file. */
export interface Entry {
  kind: Kind;
  key: Key;
  file: string;
  line: number;
  /** Of the content, also while that is left out. */
  digest: string;
  /** Left out of a Secret or ConfigMap that nobody needs. */
  content?: unknown;
}

export type Identity = Pick<Metadata, 'uid' | 'generation' | 'creationTimestamp'>;

export interface ResourceContent {
  metadata: Pick<Metadata, 'name' | 'namespace' | 'labels' | 'annotations'> & { creationTimestamp?: string };
  spec: unknown;
}

export function idOf({ kind, key }: { kind: Kind; key: Key }): Id {
  return `${kind} ${key}`;
}

export function isData(kind: Kind): kind is 'Secret' | 'ConfigMap' {
  return kind === 'Secret' || kind === 'ConfigMap';
}

export function isResource(kind: Kind): kind is Resource['kind'] {
  return kind === 'Balancer' || kind === 'BackendServer';
}

export function digestOf(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

function contentOf({ kind, metadata, object }: Manifest): unknown {
  if (kind === 'Service') return slimService(object);
  if (kind === 'EndpointSlice') return slimEndpointSlice(object) ?? null;
  if (isData(kind)) {
    const values = Object.entries(decodeData(kind, object));
    return Object.fromEntries(values.map(([name, value]) => [name, value.toString('base64')]));
  }
  const { name, namespace, labels, annotations, creationTimestamp: created } = metadata;
  const creationTimestamp = created && new Date(created).toISOString();
  return { metadata: { name, namespace, labels, annotations, creationTimestamp }, spec: object.spec };
}

export function entryOf(manifest: Manifest, file: string): Entry {
  const json = JSON.stringify([manifest.key, contentOf(manifest)]);
  const [key, content] = JSON.parse(json) as [Key, unknown];
  return { kind: manifest.kind, key, file, line: manifest.lineOf([]), digest: digestOf(json), content };
}

/** Puts an entry into the snapshot or, if it has no content, takes it out. */
export function publish(store: Store, entry: Entry, identity?: Identity, unreadable?: string): Change[] {
  const { kind, key, content } = entry;
  if (kind === 'EndpointSlice') {
    const services = store.setEndpointSlice(key, (content ?? undefined) as OwnedSlice | undefined);
    return services.map((service) => ({ kind: 'Service', key: service }));
  }
  if (kind === 'Service') {
    store.setService(key, content as Service | undefined);
  } else if (isData(kind)) {
    store.setData({ kind, key }, content === undefined ? undefined : decodeData('Secret', { data: content }));
  } else if (content === undefined || !identity) {
    store.setResource(kind, key, undefined);
  } else {
    const written = content as ResourceContent;
    const metadata = { ...written.metadata, ...identity, resourceVersion: entry.digest };
    const { status } = store.resource(kind, key) ?? {};
    const rest = { ...(status && { status }), ...(unreadable && { unreadable }) };
    store.setResource(kind, key, { apiVersion: API_VERSION, kind, metadata, spec: written.spec, ...rest });
  }
  return [{ kind, key }];
}
