import { expect, test } from 'vitest';
import { parseBalancerSpec } from '../../src/api/balancer.ts';
import { formatPath } from '../../src/api/fault.ts';

const fastCgi = (fastCGI) => ({ backendProtocol: 'FastCGI', fastCGI });
const blamed = (spec) => (parseBalancerSpec(spec).faults ?? []).map(({ path }) => formatPath(path));

test.each([
  ['backendTLS', { backendTLS: {} }],
  ['backendTLS.caSecretName', { backendProtocol: 'HTTPS', backendTLS: { verify: false, caSecretName: 'ca' } }],
  ['pools[0].fastCGI', { pools: [{ name: 'php', fastCGI: {} }] }],
  ['fastCGI.root', fastCgi({ root: '/srv/../etc' })],
  ['fastCGI.script', fastCgi({ script: '/../index.php' })],
  ['fastCGI.scripts[0]', fastCgi({ scripts: ['/*/index.php'] })],
  ['fastCGI.scripts[0]', fastCgi({ scripts: ['/uploads/*'] })],
  ['fastCGI.params[0].name', fastCgi({ params: [{ name: 'PHP_VALUE', value: 'auto_prepend_file=php://input' }] })],
  ['fastCGI.params[0].name', fastCgi({ params: [{ name: 'SCRIPT_FILENAME', value: '/tmp/a' }] })],
  ['uwsgi.params[0].name', { backendProtocol: 'UWSGI', uwsgi: { params: [{ name: 'UWSGI_FILE', value: '/tmp/a' }] } }],
  ['memcached.fallbackPool', { backendProtocol: 'Memcached', memcached: { fallbackPool: 'web' } }],
  ['retries.codes', { backendProtocol: 'SCGI', retries: { codes: [502] } }],
  ['queue', { backendProtocol: 'GRPC', queue: {} }],
  ['buffering.requests', { queue: {}, buffering: { requests: false } }],
  ['cache.slice', { queue: {}, cache: { slice: '1Mi' } }],
  ['routes[0].cache', { backendProtocol: 'GRPC', routes: [{ path: '/a', cache: {} }] }],
  ['routes[0].buffering.enabled', { cache: {}, routes: [{ path: '/a', buffering: { enabled: false } }] }],
  ['routes[0].cache.size', { cache: { size: '1Gi' }, routes: [{ path: '/a', cache: { size: '1Mi' } }] }],
  ['cache', { protocol: 'TCP', port: 5432, cache: {} }],
])('spec.%s is refused by name', (field, spec) => {
  expect(blamed(spec)).toEqual([`spec.${field}`]);
});

test.each([
  { ...fastCgi({}), queue: {}, pools: [{ name: 'calls', backendProtocol: 'GRPC' }] },
  { cache: {}, routes: [{ path: '/a', without: ['cache'], buffering: { enabled: false } }] },
  { cache: { size: '1Gi' }, routes: [{ path: '/a', cache: { size: '1024Mi' } }] },
])('what a pool or route does not inherit is no fault: %j', (spec) => {
  expect(blamed(spec)).toEqual([]);
});
