import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { childrenOf } from '../support/process.js';
import { site } from '../support/site.js';
import { nginx } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { openWebSocket } from '../support/websocket.js';

const RELOADS = 'evenkeel_nginx_reloads_total';

async function startWithSite(options = {}) {
  const port = await freePort();
  const backend = await startBackend('one');
  const [balancer, server] = site('a', { port }, { default: backend });
  const evenkeel = await startEvenkeel({ resources: [balancer, server], ...options });
  return { evenkeel, port, backend, balancer, server };
}

test('Balancers change under keep-alive load with no failed request, and a WebSocket stays open', async () => {
  const { evenkeel, port, backend, balancer } = await startWithSite();
  const two = await startBackend('two');
  const socket = await openWebSocket(port, { host: 'a.test' });
  const loads = [
    startLoad(port, { host: 'a.test' }),
    startLoad(port, { host: 'a.test', agent: false, connections: 2 }),
  ];
  for (let round = 0; round < 5; round++) {
    const other = site(`other-${round}`, { port }, { default: backend });
    await evenkeel.apply(...other);
    expect((await request(port, { host: `other-${round}.test` })).backend).toBe('one');
    const pool = `pool-${round}`;
    await evenkeel.apply(backendServer(pool, 'a', { pool, address: two.address }));
    await evenkeel.apply(
      edited(balancer, { routes: [{ path: '/', pool }], algorithm: round % 2 ? 'Random' : 'LeastConnections' }),
    );
  }
  for (const load of loads) {
    expect((await load.stop()).failures).toEqual([]);
    expect(Object.keys(load.backends)).toEqual(['one', 'two']);
  }
  const posts = [...backend.requests, ...two.requests].filter(({ method }) => method === 'POST');
  expect(posts.length).toBe(loads.reduce((sum, { completed }) => sum + Math.floor(completed / 2), 0));
  expect(await socket.echo('still')).toBe('one:still');
});

test('a route and its new pool, applied together under load, fail no request', async () => {
  const { evenkeel, port, balancer, server } = await startWithSite();
  const load = startLoad(port, { host: 'a.test', agent: false, connections: 6, pause: 0 });
  for (let round = 0; round < 5; round++) {
    const pool = `pool-${round}`;
    const next = edited(balancer, { routes: [{ path: '/', pool }] });
    const servers = Array.from({ length: round + 1 }, (_, i) =>
      backendServer(`s${i}`, 'a', { pool: `pool-${i}`, address: server.spec.address }),
    );
    evenkeel.writeFile(evenkeel.fileOf(balancer), next, ...servers);
    await evenkeel.ready(next, ...servers);
  }
  expect((await load.stop()).failures).toEqual([]);
});

test('50 quick edits, a connection held after each, make few reloads and few old workers', async () => {
  const { evenkeel, port, balancer } = await startWithSite();
  const sockets = [];
  let latest;
  for (let edit = 0; edit < 50; edit++) {
    latest = edited(balancer, { routes: [{ path: `/edit-${edit}` }] });
    evenkeel.write(latest);
    await eventually(async () => expect((await evenkeel.get(latest)).spec).toEqual(latest.spec), { interval: 5 });
    sockets.push(await openWebSocket(port, { host: 'a.test' }));
  }
  await evenkeel.ready(latest);
  expect(await evenkeel.metric(RELOADS)).toBeLessThan(20);
  expect(childrenOf(evenkeel.master()).length).toBeLessThan(24);
  for (const socket of sockets) expect(await socket.echo('x')).toBe('one:x');
});

test('a change that is undone while nginx tests it does not stay loaded', async () => {
  const folder = scratchFolder();
  const [slow, hold, held] = ['nginx', 'hold', 'held'].map((name) => join(folder, name));
  const wait = `case " $* " in *" -t "*) while [ -e ${hold} ]; do : >${held}; sleep 0.05; done ;; esac`;
  writeFileSync(slow, `#!/bin/sh\n${wait}\nexec ${nginx('older').path} "$@"\n`, { mode: 0o755 });
  const { evenkeel, port, server } = await startWithSite({ release: 'older', args: ['--nginx', slow] });
  const reloads = await evenkeel.metric(RELOADS);
  writeFileSync(hold, '');
  evenkeel.write(edited(server, { address: (await startBackend('two')).address }));
  await eventually(() => expect(existsSync(held)).toBe(true));
  await evenkeel.apply(server);
  rmSync(hold);
  await eventually(async () => expect(await evenkeel.metric(RELOADS)).toBeGreaterThan(reloads));
  await eventually(async () => expect((await request(port, { host: 'a.test' })).backend).toBe('one'));
});

test('old workers end at the shutdown timeout', async () => {
  const { evenkeel, port, balancer } = await startWithSite({ args: ['--worker-shutdown-timeout', '1s'] });
  const socket = await openWebSocket(port, { host: 'a.test' });
  await evenkeel.apply(edited(balancer, { routes: [{ path: '/x' }] }));
  await eventually(() => expect(childrenOf(evenkeel.master())).toHaveLength(2));
  expect(await socket.echo('x')).toBe('closed');
});

test('an edit that renders the same bytes, or a killed controller, reloads nothing', async () => {
  const { evenkeel, port, balancer, server } = await startWithSite();
  const workers = await evenkeel.settledWorkers();
  const load = startLoad(port, { host: 'a.test' });
  await evenkeel.apply(edited(balancer, { protocol: 'HTTP', hostnames: ['A.TEST'] }));
  await evenkeel.restart('SIGKILL');
  await evenkeel.apply(edited(server, { address: (await startBackend('two')).address }));
  expect((await request(port, { host: 'a.test' })).backend).toBe('two');
  expect((await load.stop()).failures).toEqual([]);
  expect(evenkeel.workers()).toEqual(workers);
  expect(await evenkeel.metric(RELOADS)).toBe(0);
});

test('while nginx does not answer the controller is not ready, and it is again afterwards', async () => {
  const { evenkeel, port, balancer } = await startWithSite();
  const workers = await evenkeel.settledWorkers();
  const probe = async (path) => (await request(evenkeel.probesPort, { path })).status;
  for (const pid of workers) process.kill(pid, 'SIGSTOP');
  try {
    await eventually(async () => expect(await probe('/readyz')).toBe(503));
    expect(await probe('/healthz')).toBe(200);
  } finally {
    for (const pid of workers) process.kill(pid, 'SIGCONT');
  }
  await evenkeel.started();
  await evenkeel.ready(balancer);
  expect((await request(port, { host: 'a.test' })).backend).toBe('one');
});

test('with 1,000 Balancers it is not ready until each of them serves', async () => {
  const port = await freePort();
  const backend = await startBackend('one');
  const resources = Array.from({ length: 1000 }, (_, index) =>
    site(`b${index}`, { port }, { default: backend }),
  ).flat();
  await startEvenkeel({ resources });
  for (let index = 999; index >= 0; index--)
    expect((await request(port, { host: `b${index}.test` })).backend).toBe('one');
});
