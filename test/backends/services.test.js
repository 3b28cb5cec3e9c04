import { Agent } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { startLoad } from '../support/client.js';
import { endpointSlice, service } from '../support/cluster-manifests.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { openWebSocket } from '../support/websocket.js';
import { siteOn, startBackends, startDns } from './support.js';

let evenkeel, port, dns;

beforeAll(async () => {
  port = await freePort();
  dns = await startDns({});
  evenkeel = await startEvenkeel({ args: ['--resolver', dns.address] });
});

const HTTP = [{ name: 'http', port: 80 }];
const sliceOf = (name, podPort, endpoints) => endpointSlice(name, name, [{ name: 'http', port: podPort }], endpoints);
const addresses = (block, count) =>
  Array.from({ length: count }, (_, index) => `10.99.${block + Math.floor(index / 250)}.${1 + (index % 250)}`);

/** One server for any number of pods: it names itself by the address that was dialled. */
function startPods() {
  const handler = ({ socket }, response) => response.setHeader('X-Backend', socket.localAddress).end();
  return startBackend('pods', { host: '0.0.0.0', handler });
}

test('weights 9:1 over 2 and 7 pods give 90:10', async () => {
  const pods = await startPods();
  const site = siteOn(port);
  const [stable, canary] = [addresses(1, 2), addresses(2, 7)];
  await evenkeel.apply(
    service('stable', HTTP),
    sliceOf('stable', pods.port, stable),
    service('canary', HTTP),
    sliceOf('canary', pods.port, canary),
    site.balancer,
    site.server('stable', { service: { name: 'stable', port: 'http' }, weight: 9 }),
    site.server('canary', { service: { name: 'canary', port: 80 } }),
  );
  expect(await site.tally(280)).toEqual(
    Object.fromEntries([...stable.map((pod) => [pod, 126]), ...canary.map((pod) => [pod, 4])]),
  );
});

test('all 20 pods are replaced in turn under load, with no failed request, repeated POST or reload', async () => {
  const podPort = await freePort();
  const start = (host) => startBackend(host, { host, port: podPort });
  const old = await Promise.all(addresses(3, 20).map(start));
  const fresh = await Promise.all(addresses(4, 20).map(start));
  const [chat] = await startBackends('chat');
  const site = siteOn(port, { routes: [{ path: '/chat', pool: 'chat' }] });
  const hosts = (pods) => pods.map(({ host }) => host);
  const web = site.server('web', { service: { name: 'rolling', port: 'http' } });
  const resources = [service('rolling', HTTP), sliceOf('rolling', podPort, hosts(old))];
  await evenkeel.apply(...resources, site.balancer, web, site.server(chat, { pool: 'chat' }));
  const socket = await openWebSocket(port, { host: site.host, path: '/chat' });
  const config = evenkeel.config();
  const load = startLoad(port, { host: site.host });
  for (const [index, pod] of old.entries()) {
    const staying = hosts([...old.slice(index + 1), ...fresh.slice(0, index + 1)]);
    const leaving = { address: pod.host, ready: false, serving: true, terminating: true };
    evenkeel.write(sliceOf('rolling', podPort, [...staying, leaving]));
    await eventually(() => expect(fresh[index].requests.length).toBeGreaterThan(0), { interval: 10 });
    // As a pod does: it finishes its requests and closes its idle connections.
    await new Promise((resolve) => pod.server.close(resolve));
  }
  expect((await load.stop()).failures).toEqual([]);
  const posts = [...old, ...fresh].flatMap(({ requests }) => requests.flatMap(({ body }) => body || []));
  expect(new Set(posts).size).toBe(posts.length);
  expect(await socket.echo('still there')).toBe('chat:still there');
  expect(evenkeel.config()).toBe(config);
});

test('a terminating pod serves only while nothing else does', async () => {
  const pods = await startPods();
  const site = siteOn(port);
  const leaving = { address: '10.99.5.1', ready: false, serving: true, terminating: true };
  const server = site.server('web', { service: { name: 'leaving', port: 'http' } });
  const resources = [service('leaving', HTTP), sliceOf('leaving', pods.port, [leaving, '10.99.5.2'])];
  await evenkeel.apply(...resources, site.balancer, server);
  expect(await site.tally(4)).toEqual({ '10.99.5.2': 4 });
  evenkeel.write(sliceOf('leaving', pods.port, [leaving, { address: '10.99.5.2', ready: false }]));
  await site.reaches(['10.99.5.1']);
  evenkeel.write(sliceOf('leaving', pods.port, [{ ...leaving, serving: false }]));
  await site.reaches(['503']);
});

test('all 2,000 endpoints of one pool get traffic', async () => {
  const pods = await startPods();
  const site = siteOn(port, { keepAlive: { enabled: false } });
  const all = addresses(10, 2000);
  const server = site.server('web', { service: { name: 'large', port: 'http' } });
  await evenkeel.apply(service('large', HTTP), sliceOf('large', pods.port, all), site.balancer, server);
  const agent = new Agent({ keepAlive: true });
  const counts = await Promise.all(Array.from({ length: 8 }, () => site.tally(250, { agent })));
  agent.destroy();
  expect(counts.flatMap(Object.keys).sort()).toEqual(all.toSorted());
  await evenkeel.remove(site.balancer, server);
});

test('a name that does not resolve takes down only its backend, which recovers and follows its records', async () => {
  const [pods, [steady]] = [await startPods(), await startBackends('steady')];
  const site = siteOn(port);
  const named = site.server('named', { address: `app.example.test:${pods.port}` });
  evenkeel.write(named);
  await evenkeel.apply(site.balancer, site.server(steady));
  const { message } = await evenkeel.condition(named, 'ResolvedRefs', 'False', 'NameNotResolved');
  expect(message).toContain('spec.address: app.example.test has no address');
  expect(await site.tally(4)).toEqual({ steady: 4 });
  const config = evenkeel.config();
  dns.zone['app.example.test'] = ['10.99.6.1', '10.99.6.2'];
  await evenkeel.ready(named);
  expect(await site.tally(40)).toEqual({ steady: 20, '10.99.6.1': 10, '10.99.6.2': 10 });
  dns.zone['app.example.test'] = ['10.99.6.3'];
  await site.reaches(['steady', '10.99.6.3']);
  expect(evenkeel.config()).toBe(config);
});

test('an ExternalName Service is resolved', async () => {
  const pods = await startPods();
  const site = siteOn(port);
  dns.zone['db.example.test'] = ['10.99.7.1'];
  const external = { ...service('external'), spec: { type: 'ExternalName', externalName: 'db.example.test' } };
  await evenkeel.apply(external, site.balancer, site.server('db', { service: { name: 'external', port: pods.port } }));
  expect(await site.tally(2)).toEqual({ '10.99.7.1': 2 });
});
