import { stringify } from 'yaml';

/** `name` may be `namespace/name`. */
function metadata(name) {
  const [first, second] = name.split('/');
  return second ? { namespace: first, name: second } : { namespace: 'default', name };
}

function encoded(data) {
  return Object.fromEntries(Object.entries(data).map(([key, value]) => [key, Buffer.from(value).toString('base64')]));
}

export function balancer(name, spec) {
  return { apiVersion: 'evenkeel.dev/v1', kind: 'Balancer', metadata: metadata(name), spec };
}

export function backendServer(name, balancerName, spec) {
  const balancerRef = { name: balancerName };
  return {
    apiVersion: 'evenkeel.dev/v1',
    kind: 'BackendServer',
    metadata: metadata(name),
    spec: { balancerRef, ...spec },
  };
}

export function secret(name, data) {
  return { apiVersion: 'v1', kind: 'Secret', metadata: metadata(name), data: encoded(data) };
}

export function tlsSecret(name, { cert, key }) {
  return secret(name, { 'tls.crt': cert, 'tls.key': key });
}

export function configMap(name, data) {
  return { apiVersion: 'v1', kind: 'ConfigMap', metadata: metadata(name), data };
}

/** A copy of `resource` with these fields of its spec replaced. */
export function edited(resource, spec) {
  return { ...resource, spec: JSON.parse(JSON.stringify({ ...resource.spec, ...spec })) };
}

export function toYaml(resources) {
  return resources
    .map((resource) => stringify(resource, { version: '1.1', aliasDuplicateObjects: false }))
    .join('---\n');
}
