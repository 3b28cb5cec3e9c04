import { API_VERSION, type Metadata, type Resource } from '../../api/resources.js';

const KINDS = {
  Balancer: API_VERSION,
  BackendServer: API_VERSION,
  ConfigMap: 'v1',
  EndpointSlice: 'discovery.k8s.io/v1',
  Event: 'v1',
  Lease: 'coordination.k8s.io/v1',
  Secret: 'v1',
  Service: 'v1',
};

export type Kind = keyof typeof KINDS;

/** What every object from the API server has. */
export interface ApiObject {
  metadata: { namespace: string; name: string; uid: string; resourceVersion: string };
}

/** The client library declares Kubernetes' objects as classes. What comes from the API server is plain data. */
export type Plain<Type> = Type extends Date ? string : { [Field in keyof Type]: Plain<Type[Field]> };

export const FIELD_MANAGER = 'evenkeel';
export const MERGE_PATCH = 'application/merge-patch+json';

const LAST_APPLIED = 'kubectl.kubernetes.io/last-applied-configuration';

/** Drops managedFields and kubectl's copy of the manifest, which together outweigh the rest. */
export function slimMetadata(metadata: Metadata): Metadata {
  const { name, namespace, uid, generation, creationTimestamp, resourceVersion, labels } = metadata;
  const { [LAST_APPLIED]: _copy, ...annotations } = metadata.annotations ?? {};
  const marks = { ...(labels && { labels }), ...(Object.keys(annotations).length > 0 && { annotations }) };
  return { name, namespace, uid, generation, creationTimestamp, resourceVersion, ...marks };
}

/** All that is kept of managedFields. */
export function argoMark(
  metadata: Metadata & { managedFields?: { manager?: string }[] },
): Pick<Resource, 'writtenByArgo'> {
  return metadata.managedFields?.some(({ manager }) => manager?.startsWith('argocd-')) ? { writtenByArgo: true } : {};
}

export function apiVersionOf(kind: Kind): string {
  return KINDS[kind];
}

/** The path of an object, of a namespace's objects, or of all the objects of a kind. */
export function pathOf(kind: Kind, namespace?: string, name?: string): string {
  const group = KINDS[kind] === 'v1' ? '/api/v1' : `/apis/${KINDS[kind]}`;
  const scope = namespace === undefined ? '' : `/namespaces/${encodeURIComponent(namespace)}`;
  return `${group}${scope}/${kind.toLowerCase()}s${name === undefined ? '' : `/${encodeURIComponent(name)}`}`;
}

/** The Accept header that asks for an object, or a list of them, without anything but metadata. */
export function metadataOnly(shape: '' | 'List' = ''): string {
  return `application/json;as=PartialObjectMetadata${shape};g=meta.k8s.io;v=v1`;
}

/** Versions of one object are decimal numbers that grow. */
export function isNewer(version: string, than: string | undefined): boolean {
  return than === undefined || (version.length === than.length ? version > than : version.length > than.length);
}
