import { beforeAll, expect, test } from 'vitest';
import { parseBackendServerSpec } from '../../src/api/backend-server.ts';
import { parseBalancerSpec } from '../../src/api/balancer.ts';
import { pathOf } from '../support/cluster-api.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, toYaml } from '../support/manifests.js';

let cluster;

beforeAll(async () => {
  cluster = await startCluster();
});

const of = (spec) => balancer('trial', spec);
const server = (spec) => backendServer('trial', 'trial', spec);
const secure = (tls, spec) => of({ protocol: 'HTTPS', tls: { secretName: 'tls', ...tls }, ...spec });
const faultsOf = ({ kind, spec }) => (kind === 'Balancer' ? parseBalancerSpec : parseBackendServerSpec)(spec).faults;

async function tryCreating(resource) {
  const path = pathOf({ ...resource, metadata: { namespace: 'default' } });
  const response = await cluster.send('POST', `${path}?dryRun=All&fieldValidation=Strict`, resource);
  return response.json();
}

test.each([
  ['a misspelt field', of({ hostname: ['a.test'] }), 'unknown field "spec.hostname"'],
  ['a misspelt value', of({ algorithm: 'LeastConn' }), '"LeastConnections"'],
  ['a port out of range', of({ port: 70_000 }), 'spec.port'],
  ['a port as text', of({ port: '80' }), 'spec.port'],
  ['a URL for a hostname', of({ hostnames: ['https://a.test'] }), 'spec.hostnames[0]'],
  ['HTTPS without a Secret', of({ protocol: 'HTTPS' }), 'needs tls.secretName'],
  ['TLS settings on plain HTTP', of({ tls: { secretName: 'tls' } }), 'tls applies only to protocol'],
  ['a redirect from its own port', secure({ redirect: { port: 443 } }), 'tls.redirect.port'],
  ['a redirect code that is none', secure({ redirect: { code: 200 } }), 'spec.tls.redirect.code'],
  ['a path with a newline', of({ routes: [{ path: '/a\nb' }] }), 'spec.routes[0].path'],
  ['two pools with one name', of({ pools: [{ name: 'a' }, { name: 'a' }] }), 'spec.pools'],
  ['a duration without a unit', server({ address: 'a.test', failTimeout: '10' }), 'spec.failTimeout'],
  ['neither address nor service', server({}), 'address'],
  ['both address and service', server({ address: 'a.test', service: { name: 'a', port: 80 } }), 'service'],
  ['an address with nginx syntax', server({ address: 'a.test; down' }), 'spec.address'],
  ['a weight of zero', server({ address: 'a.test', weight: 0 }), 'spec.weight'],
  ["a Service's port out of range", server({ service: { name: 'a', port: 0 } }), 'spec.service.port'],
  ["a Service's port that is no name", server({ service: { name: 'a', port: 'Web UI' } }), 'spec.service.port'],
])('the API server refuses %s, as the controller would', async (_, resource, message) => {
  expect(await tryCreating(resource)).toMatchObject({ status: 'Failure', message: expect.stringContaining(message) });
  expect(faultsOf(resource)).toBeDefined();
});

test.each([
  ['an empty spec', of({})],
  ['HTTPS with a redirect', secure({ redirect: {} }, { hostnames: ['*.Bücher.example.'] })],
  ['routes and pools', of({ routes: [{ path: '/api', pool: 'api' }], pools: [{ name: 'api', algorithm: 'Random' }] })],
  ['an IPv6 address', server({ address: '[2001:db8::1]:8080' })],
  ['a port by name', server({ service: { name: 'web', port: 'http' } })],
  ['a port by number', server({ service: { name: 'web', port: 80 } })],
])('%s is stored as written, with no defaults', async (_, resource) => {
  const { spec, status } = await tryCreating(resource);
  expect({ spec, status }).toEqual({ spec: resource.spec, status: { observedGeneration: -1 } });
  expect(faultsOf(resource)).toBeUndefined();
});

test('kubectl explains fields, and knows the short names and the category', async () => {
  await cluster.kubectl(['apply', '-f', '-'], { input: toYaml([of({}), server({ address: 'a.test' })]) });
  expect(await cluster.kubectl(['explain', 'balancer.spec.tls.secretName'])).toContain('certificate chain in tls.crt');
  expect(await cluster.kubectl(['explain', 'bes.spec.weight'])).toMatch(/Default:\s+1\./);
  const names = 'balancer.evenkeel.dev/trial\nbackendserver.evenkeel.dev/trial\n';
  expect(await cluster.kubectl(['get', 'bal,bes', '-o', 'name'])).toBe(names);
  expect((await cluster.kubectl(['get', 'evenkeel', '-o', 'name'])).split('\n').sort()).toEqual(
    names.split('\n').sort(),
  );
});

test('every field that the API server publishes has a description', async () => {
  const undescribed = ({ properties = {}, items, additionalProperties }, path) => [
    ...Object.entries(properties).flatMap(([name, field]) => [
      ...(field.description && !field.description.startsWith('undefined') ? [] : [`${path}.${name}`]),
      ...undescribed(field, `${path}.${name}`),
    ]),
    ...[items, additionalProperties].flatMap((inner) => (inner ? undescribed(inner, path) : [])),
  ];
  const crds = await cluster.list('CustomResourceDefinition', { apiVersion: 'apiextensions.k8s.io/v1' });
  expect(crds.flatMap(({ spec }) => undescribed(spec.versions[0].schema.openAPIV3Schema, spec.names.kind))).toEqual([]);
  expect(crds).toHaveLength(2);
});
