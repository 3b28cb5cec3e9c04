import { decodeData } from '../../src/sources/objects.ts';

export const OPEN_POLICY = { allowLocalBackends: true, ownPorts: new Set(), ownAddresses: new Set(), ownFolders: [] };

/** A manifest with the metadata that a source adds. */
export function stored(resource, metadata = {}) {
  const { namespace = 'default', name } = resource.metadata;
  const defaults = { namespace, uid: `uid-${name}`, generation: 1, creationTimestamp: '2026-01-01T00:00:00Z' };
  return { ...resource, metadata: { ...defaults, ...resource.metadata, ...metadata } };
}

/** The snapshot that these manifests make, for the pure layers. */
export function snapshotOf(manifests) {
  const ofKind = (kind) =>
    new Map(
      manifests
        .filter((manifest) => manifest.kind === kind)
        .map((manifest) => stored(manifest))
        .map((resource) => [`${resource.metadata.namespace}/${resource.metadata.name}`, resource]),
    );
  const data = ({ kind, key }) => {
    const found = ofKind(kind).get(key);
    return found && decodeData(kind, found);
  };
  return {
    balancers: ofKind('Balancer'),
    backendServers: ofKind('BackendServer'),
    data,
    service() {},
    endpointSlices: () => [],
  };
}
