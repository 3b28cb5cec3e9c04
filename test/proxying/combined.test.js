/** A route's other settings hold under every protocol, and on every way to a pool. */
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { ONE_WORKER, startOrigin } from './origin.js';
import { grpcClient, paramsIn, startGrpc, startMemcached, startPhp, startUwsgi } from './peers.js';

const SETTINGS = {
  headers: {
    request: { set: [{ name: 'X-Set', value: '$ours' }], remove: ['X-Removed'] },
    response: { set: [{ name: 'X-Added', value: 'yes' }], remove: ['X-Backend', 'X-Powered-By'] },
  },
  access: { deny: ['10.99.0.9'] },
  routes: [{ path: '/old', rewrite: { prefix: '/new' } }],
};
const SENT = { 'x-set': 'theirs', 'x-removed': 'theirs' };
const cache = { valid: [{ for: '1h' }] };

let evenkeel, port, web;
const get = (name, path = '/', more = {}) => request(port, { host: `${name}.test`, path, headers: SENT, ...more });

function expectSettingsOf(response) {
  const { url, headers } = response.json();
  expect([url, headers['x-set'], headers['x-removed']]).toEqual(['/new/a%2Fb?c', '$ours', undefined]);
  expect([response.headers['x-added'], response.backend]).toEqual(['yes', undefined]);
}

beforeAll(async () => {
  port = await freePort();
  web = await startBackend('web');
  evenkeel = await startEvenkeel(ONE_WORKER);
});

test.each([
  [
    'FastCGI',
    async () => startPhp().then((php) => [php, { fastCGI: { root: php.root } }]),
    (response) => response.json(),
  ],
  ['UWSGI', async () => [await startUwsgi('uwsgi'), { uwsgi: { modifier1: 9 } }], paramsIn],
  ['SCGI', async () => [await startUwsgi('scgi'), {}], paramsIn],
])('under %s', async (backendProtocol, start, read) => {
  const [peer, spec] = await start();
  const name = backendProtocol.toLowerCase();
  await evenkeel.apply(...site(name, { port, backendProtocol, ...spec, ...SETTINGS }, { default: peer }));
  const response = await get(name, '/old/a?c');
  const { REQUEST_URI, HTTP_X_SET, HTTP_X_REMOVED, HTTP_X_REAL_IP } = read(response);
  expect([REQUEST_URI, HTTP_X_SET, HTTP_X_REMOVED, HTTP_X_REAL_IP]).toEqual([
    '/new/a?c',
    '$ours',
    undefined,
    '127.0.0.1',
  ]);
  expect([response.headers['x-added'], response.headers['x-powered-by']]).toEqual(['yes', undefined]);
  expect((await get(name, '/', { localAddress: '10.99.0.9' })).status).toBe(403);
});

test('under GRPC', async () => {
  await evenkeel.apply(
    ...site('calls', { port, backendProtocol: 'GRPC', ...SETTINGS }, { default: await startGrpc() }),
  );
  const seen = await grpcClient(port, 'calls.test').call('describe', SENT);
  expect([seen['x-set'], seen['x-removed'], seen['x-real-ip']]).toEqual(['$ours', undefined, '127.0.0.1']);
});

test('on a hit and after a miss of memcached', async () => {
  const memcached = await startMemcached();
  const pools = [{ name: 'default', backendProtocol: 'Memcached', memcached: { fallbackPool: 'web' } }];
  await evenkeel.apply(...site('memory', { port, pools, cache, ...SETTINGS }, { default: memcached, web }));
  await memcached.set('/new/stored', 'stored');
  expect(await get('memory', '/old/stored')).toMatchObject({ text: 'stored', headers: { 'x-added': 'yes' } });
  expectSettingsOf(await get('memory', '/old/a%2Fb?c'));
  expect((await get('memory', '/old/a%2Fb?c')).headers['x-cache-status']).toBe('HIT');
  expect((await get('memory', '/old/stored', { localAddress: '10.99.0.9' })).status).toBe(403);
});

test('for a request that waits, and for one that is refused a place', async () => {
  const held = [];
  const slow = await startBackend('slow', {
    handler: ({ url }, response, seen) => (url === '/hold' ? held.push(response) : response.end(JSON.stringify(seen))),
  });
  const errorPages = { pages: [{ codes: [502, 503], body: 'come back later' }], interceptBackends: false };
  await evenkeel.apply(
    balancer('queued', { port, hostnames: ['queued.test'], queue: { size: 1 }, errorPages, ...SETTINGS }),
    backendServer('queued', 'queued', { address: slow.address, maxConnections: 1 }),
  );
  const holding = get('queued', '/hold');
  await eventually(() => expect(held).toHaveLength(1));
  const waiting = get('queued', '/old/a%2Fb?c');
  await eventually(async () => expect(await evenkeel.metric('evenkeel_queue_waiting')).toBe(1));
  expect(await get('queued')).toMatchObject({ status: 503, text: 'come back later', headers: { 'x-added': 'yes' } });
  expect((await get('queued', '/', { localAddress: '10.99.0.9' })).status).toBe(403);
  held[0].end();
  await holding;
  expectSettingsOf(await waiting);
  await slow.stop();
  expect(await get('queued')).toMatchObject({ status: 502, text: 'come back later' });
});

test('users whom a service or a certificate identifies do not share a cache', async () => {
  const [origin, securePort, authority] = [await startOrigin(), await freePort(), makeCertificate(['authority'])];
  const auth = { external: { pool: 'auth' } };
  const routes = [{ path: '/shared', cache: { ...cache, shareAuthorized: true } }];
  const tls = { secretName: 'front', clientCertificates: { secretName: 'authority' } };
  await evenkeel.apply(
    secret('authority', { 'ca.crt': authority.cert }),
    tlsSecret('front', makeCertificate(['certified.test'])),
    ...site('judged', { port, cache, auth, routes }, { default: origin, auth: web }),
    ...site('certified', { protocol: 'HTTPS', port: securePort, tls, cache, routes }, { default: origin }),
  );
  const user = makeCertificate(['ann'], { issuer: authority });
  for (const send of [
    (path) => get('judged', path),
    (path) => request(securePort, { host: 'certified.test', path, tls: user }),
  ]) {
    const statuses = [];
    for (const path of ['/', '/', '/shared', '/shared']) statuses.push((await send(path)).headers['x-cache-status']);
    expect(statuses).toEqual(['BYPASS', 'BYPASS', 'MISS', 'HIT']);
  }
});
