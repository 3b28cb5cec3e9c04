import { once } from 'node:events';
import { beforeAll, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { request, startLoad, tally } from '../support/client.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { endpointSlice, service } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

let cluster, evenkeel;

beforeAll(async () => {
  cluster = await startCluster();
  evenkeel = await (await installChart(cluster)).startReplica();
});

test('a named port follows each slice, and changes of slices reload nothing', async () => {
  const port = await freePort();
  const [a, b] = [await startBackend('a', { host: '10.99.1.1' }), await startBackend('b', { host: '10.99.1.2' })];
  const sliceOf = ({ name, host, port: target }, conditions) => {
    const ports = [
      { name: 'metrics', port: 9 },
      { name: 'http', port: target },
    ];
    return endpointSlice(`web-${name}`, 'web', ports, [{ address: host, ...conditions }]);
  };
  const server = backendServer('web', 'web', { service: { name: 'web', port: 'http' } });
  const serves = (counts) => eventually(async () => expect(await tally(10, port)).toEqual(counts));

  await cluster.write(balancer('web', { port }), server);
  expect((await cluster.condition(server, 'ResolvedRefs', 'False')).message).toContain('spec.service');
  const portless = endpointSlice('web-portless', 'web', [], ['10.99.1.3']);
  await cluster.write(service('web', [{ name: 'http', port: 80 }]), portless, sliceOf(a));
  await cluster.ready(server);
  await serves({ a: 10 });
  const workers = await evenkeel.settledWorkers();

  await cluster.write(sliceOf(b));
  await serves({ a: 5, b: 5 });
  await cluster.write(sliceOf(a, { ready: false }));
  await serves({ b: 10 });
  await eventually(async () => expect((await cluster.get(server)).status.endpoints).toEqual({ ready: 1, total: 2 }));
  await cluster.remove(sliceOf(b));
  await serves({ 503: 10 });
  await cluster.condition(server, 'Ready', 'False');
  expect(evenkeel.workers()).toEqual(workers);
});

test('replacing all 20 endpoints under load fails no request, reloads nothing and keeps a WebSocket', async () => {
  const [port, podPort] = [await freePort(), await freePort()];
  const startPod = (index) => startBackend(`pod-${index}`, { host: `10.99.2.${index + 1}`, port: podPort });
  const pods = await Promise.all(Array.from({ length: 40 }, (_, index) => startPod(index)));
  const slice = (endpoints) => endpointSlice('app', 'app', [{ name: 'http', port: podPort }], endpoints);
  const hosts = (from) => pods.slice(from, from + 20).map(({ host }) => host);
  await cluster.apply(
    service('app', [{ name: 'http', port: 80 }]),
    slice(hosts(0)),
    balancer('app', { port, routes: [{ path: '/chat', pool: 'chat' }] }),
    backendServer('app', 'app', { service: { name: 'app', port: 80 } }),
    backendServer('chat', 'app', { pool: 'chat', address: (await startBackend('chat')).address }),
  );
  const workers = await evenkeel.settledWorkers();
  const socket = new WebSocket(`ws://127.0.0.1:${port}/chat`);
  cleanUp(() => socket.terminate());
  await once(socket, 'open');
  const load = startLoad(port);

  for (const [index, old] of pods.slice(0, 20).entries()) {
    await cluster.write(
      slice([{ address: old.host, ready: false, serving: true, terminating: true }, ...hosts(index + 1)]),
    );
    await eventually(() => expect(load.backends[`pod-${index + 20}`]).toBeGreaterThan(1));
    await cluster.write(slice(hosts(index + 1)));
    await old.stop();
  }

  expect((await load.stop()).failures).toEqual([]);
  const posts = pods.flatMap(({ requests }) => requests).filter(({ method }) => method === 'POST');
  expect(new Set(posts.map(({ body }) => body)).size).toBe(posts.length);
  socket.send('still there');
  expect(String(await once(socket, 'message').then(([data]) => data))).toBe('chat:still there');
  expect(evenkeel.workers()).toEqual(workers);
  expect((await request(port)).backend).toMatch(/^pod-[23]\d$/);
});
