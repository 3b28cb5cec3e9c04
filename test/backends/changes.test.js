import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { endpointSlice, service } from '../support/cluster-manifests.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { childrenOf } from '../support/process.js';
import { eventually } from '../support/wait.js';
import { siteOn, startBackends } from './support.js';

let evenkeel, port;

beforeAll(async () => {
  port = await freePort();
  evenkeel = await startEvenkeel();
});

test.each([{}, { algorithm: 'Random' }])('members change under load with the same workers: %j', async (settings) => {
  const [a, b, c] = await startBackends('a', 'b', 'c');
  const site = siteOn(port, settings);
  const [first, second, backup] = [site.server(a), site.server(b), site.server(c, { availability: 'Backup' })];
  await evenkeel.apply(site.balancer, first);
  const workers = await evenkeel.settledWorkers();
  const load = startLoad(port, { host: site.host });
  await evenkeel.apply(second, backup);
  await site.reaches(['a', 'b']);
  await evenkeel.apply(edited(first, { availability: 'Draining' }), edited(second, { weight: 7 }));
  expect(await site.tally(10)).toEqual({ b: 10 });
  await evenkeel.remove(second);
  await site.reaches(['c']);
  await evenkeel.apply(first);
  expect(await site.tally(10)).toEqual({ a: 10 });
  expect((await load.stop()).failures).toEqual([]);
  expect(Object.keys(load.backends).sort()).toEqual(['a', 'b', 'c']);
  expect(evenkeel.workers()).toEqual(workers);
});

test("a lone member's limits change under load without a moment of no members", async () => {
  const [a] = await startBackends('a');
  const site = siteOn(port);
  const server = site.server(a);
  await evenkeel.apply(site.balancer, server);
  const load = startLoad(port, { host: site.host, pause: 0 });
  for (const limits of [{ maxConnections: 50 }, { maxConnections: 60, maxFails: 3 }, {}, { failTimeout: '3s' }]) {
    const before = evenkeel.config();
    await evenkeel.apply(edited(server, limits));
    expect(evenkeel.config()).not.toBe(before);
  }
  expect((await load.stop()).failures).toEqual([]);
  expect(load.backends.a).toBeGreaterThan(10);
});

test('members with differing limits swap roles under load with no reload and no failed request', async () => {
  const [a, b, c] = await startBackends('a', 'b', 'c');
  const site = siteOn(port);
  const capped = site.server(a, { maxConnections: 50 });
  const backup = site.server(b, { maxFails: 3, availability: 'Backup' });
  await evenkeel.apply(site.balancer, capped, backup);
  expect(await site.tally(10)).toEqual({ a: 10 });
  const config = evenkeel.config();
  const load = startLoad(port, { host: site.host });
  await evenkeel.apply(edited(capped, { availability: 'Unavailable' }));
  expect(await site.tally(10)).toEqual({ b: 10 });
  await evenkeel.apply(site.server(c));
  expect(await site.tally(10)).toEqual({ c: 10 });
  await evenkeel.apply(capped);
  await site.reaches(['a', 'c']);
  expect((await load.stop()).failures).toEqual([]);
  expect(evenkeel.config()).toBe(config);
});

test("the only backend's address changes under a health check without a 503", async () => {
  const [a, b] = await startBackends('a', 'b');
  b.handler = (incoming, response) => setTimeout(() => response.end(), incoming.url === '/healthz' ? 300 : 0);
  const site = siteOn(port, { healthCheck: { path: '/healthz', timeout: '10s' } });
  const server = site.server(a);
  await evenkeel.apply(site.balancer, server);
  const load = startLoad(port, { host: site.host });
  await evenkeel.apply(edited(server, { address: b.address }));
  await site.reaches(['b']);
  expect((await load.stop()).failures).toEqual([]);
});

test('IPv6 addresses and unix sockets are members', async () => {
  const six = await startBackend('six', { host: '::1' });
  const socket = await startBackend('socket', { path: join(scratchFolder(), 'app.sock') });
  const site = siteOn(port);
  await evenkeel.apply(site.balancer, site.server(six));
  expect(await site.tally(2)).toEqual({ six: 2 });
  await evenkeel.apply(site.server(socket));
  expect(await site.tally(10)).toEqual({ six: 5, socket: 5 });
  await evenkeel.remove(site.server(socket));
  await site.reaches(['six']);
});

test.each([{}, { algorithm: 'SourceIP' }, { sessionAffinity: { cookie: {} } }])(
  "a pool's only member is used again as soon as it is back: %j",
  async (settings) => {
    const [a] = await startBackends('a');
    const site = siteOn(port, settings);
    await evenkeel.apply(site.balancer, site.server(a, { failTimeout: '1h' }));
    await a.stop();
    expect(await site.tally(3)).toEqual({ 502: 3 });
    await a.start();
    expect(await site.tally(3)).toEqual({ a: 3 });
  },
);

test('a stream with no member closes its connections', async () => {
  const [a] = await startBackends('a');
  const ownPort = await freePort();
  const stream = balancer('stream', { protocol: 'TCP', port: ownPort });
  const server = backendServer('stream', 'stream', { address: a.address });
  await evenkeel.apply(stream, server);
  expect((await request(ownPort)).backend).toBe('a');
  evenkeel.write(edited(server, { availability: 'Unavailable' }));
  await eventually(() => expect(request(ownPort)).rejects.toMatchObject({ code: 'ECONNRESET' }));
  await evenkeel.apply(server);
  expect((await request(ownPort)).backend).toBe('a');
});

test('a large pool has its members again when nginx is killed and starts anew', async () => {
  const pods = await startBackend('pods', { host: '0.0.0.0' });
  const site = siteOn(port);
  const addresses = Array.from({ length: 200 }, (_, index) => `10.99.1.${index + 1}`);
  const resources = [service('web', [{ port: 80 }]), endpointSlice('web', 'web', [{ port: pods.port }], addresses)];
  await evenkeel.apply(...resources, site.balancer, site.server('web', { service: { name: 'web', port: 80 } }));
  const master = evenkeel.master();
  for (const pid of [master, ...childrenOf(master)]) process.kill(pid, 'SIGKILL');
  await site.reaches(['pods']);
  expect(evenkeel.master()).not.toBe(master);
});

test.each([
  [{ algorithm: 'Hash' }, 'hash: algorithm Hash needs a key'],
  [{ hash: { key: [{ type: 'URI' }] } }, 'hash: has no effect alone'],
  [{ protocol: 'UDP', hostnames: undefined, healthCheck: { tls: true } }, 'healthCheck.tls: a datagram cannot use TLS'],
])('%j is refused by name', async (spec, message) => {
  const site = siteOn(port, spec);
  evenkeel.write(site.balancer);
  expect((await evenkeel.condition(site.balancer, 'Accepted', 'False')).message).toContain(message);
});
