import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { ROOT } from '../support/tools.js';
import { ONE_WORKER, startOrigin, VIDEO } from './origin.js';
import { grpcClient, PHP_ECHO, startGrpc, startPhp } from './peers.js';

let evenkeel;

beforeAll(async () => {
  evenkeel = await startEvenkeel(ONE_WORKER);
});

/** Applies an example on a free port, with `peer` for its Service, and gives the port. */
async function applyExample(file, { address, root }) {
  const port = await freePort();
  const text = readFileSync(join(ROOT, 'examples', file), 'utf8').replace('/var/www/html', root);
  const changes = { Balancer: { port }, BackendServer: { service: undefined, address } };
  const resources = parseAllDocuments(text).map((document) => {
    const resource = document.toJS();
    resource.metadata.namespace = 'default';
    return resource.spec ? edited(resource, changes[resource.kind]) : resource;
  });
  await evenkeel.apply(...resources);
  return port;
}

test('php.yaml: scripts run in php-fpm, and assets come from nginx', async () => {
  const files = ['index.php', 'health.php', 'admin/users.php', 'uploads/evil.php'];
  const php = await startPhp(Object.fromEntries(files.map((name) => [name, PHP_ECHO])));
  const port = await applyExample('php.yaml', php);
  const get = (path, more) => request(port, { host: 'blog.example.com', path, ...more });
  const scriptOf = async (path) => (await get(path)).json().file.slice(php.root.length);
  expect((await get('/first-post')).json()).toMatchObject({ REQUEST_URI: '/first-post', APP_ENV: 'production' });
  expect([await scriptOf('/admin/users.php'), await scriptOf('/uploads/evil.php')]).toEqual([
    '/admin/users.php',
    '/index.php',
  ]);
  expect((await get('/upload', { method: 'PUT', body: 'a'.repeat(2_000_000) })).json().body).toHaveLength(2_000_000);
  const { text, headers } = await get('/assets/site.css');
  expect([text, headers['cache-control']]).toEqual([expect.stringContaining('max-width'), 'max-age=604800']);
});

test('video-cache.yaml: a film outlasts its origin, until it is purged', async () => {
  const origin = await startOrigin();
  const port = await applyExample('video-cache.yaml', origin);
  const get = (path, more) => request(port, { host: 'video.example.com', path, ...more });
  expect((await get('/films/a.mp4?player=1')).bytes.equals(VIDEO)).toBe(true);
  await origin.stop();
  const part = await get('/films/a.mp4?player=2', { headers: { range: 'bytes=500-599' } });
  expect([part.status, part.bytes.equals(VIDEO.subarray(500, 600))]).toEqual([206, true]);
  expect((await get('/films/*', { method: 'PURGE', localAddress: '10.99.0.1' })).json().removed).toBe(1);
  expect((await get('/films/a.mp4')).status).toBe(502);
});

test('grpc.yaml: calls reach a server that passes its health check', async () => {
  const certificate = makeCertificate(['orders.example.com']);
  evenkeel.write(tlsSecret('orders-tls', certificate));
  const port = await applyExample('grpc.yaml', await startGrpc());
  const seen = await grpcClient(port, 'orders.example.com', certificate.cert).call('describe');
  expect(seen).toMatchObject({ host: 'orders.example.com', 'x-forwarded-proto': 'https' });
});
