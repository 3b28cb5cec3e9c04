import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { ClusterEvenkeel, installChart } from '../support/cluster-evenkeel.js';
import { object } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

const args = ['--watch-timeout', '2s', '--lease-duration', '6s'];
let cluster, install, backend, steadyPort;

async function site(name, spec) {
  const port = await freePort();
  const resources = [balancer(name, { port, ...spec }), backendServer(name, name, { address: backend.address })];
  return { port, resources };
}

const probe = async (evenkeel, path) => (await request(evenkeel.probesPort, { path })).status;
const refuses = (port) => eventually(() => expect(request(port)).rejects.toThrow('ECONNREFUSED'));
const logs = (evenkeel, text) => eventually(() => expect(evenkeel.output).toContain(text));

async function noticesOutage(evenkeel) {
  await eventually(async () => expect(await evenkeel.metric('evenkeel_watch_up')).toBe(0));
  expect([await probe(evenkeel, '/healthz'), await probe(evenkeel, '/readyz')]).toEqual([200, 200]);
}

beforeAll(async () => {
  cluster = await startCluster();
  install = await installChart(cluster);
  backend = await startBackend('a');
  const steady = await site('steady');
  steadyPort = steady.port;
  await cluster.write(...steady.resources);
});

test('connections that go silent are given up, and what happened meanwhile is noticed', async () => {
  const [link, gone, added] = [await cluster.link(), await site('gone'), await site('added')];
  await install.startReplica({ link, args });
  await cluster.apply(...gone.resources);
  const load = startLoad(steadyPort, { pause: 20 });

  link.stall();
  await cluster.remove(...gone.resources);
  await cluster.apply(...added.resources);
  await refuses(gone.port);
  expect((await request(added.port)).status).toBe(200);
  expect((await load.stop()).failures).toEqual([]);
});

test('traffic and probes outlast an API server that freezes, and one that restarts', async () => {
  const evenkeel = await install.startReplica({ args });
  await logs(evenkeel, 'this replica leads');
  const load = startLoad(steadyPort, { pause: 20 });

  cluster.pause();
  cleanUp(() => cluster.resume());
  await noticesOutage(evenkeel);
  await logs(evenkeel, 'no longer leads');
  cluster.resume();
  await cluster.apply(...(await site('thawed')).resources);

  await cluster.stop();
  await noticesOutage(evenkeel);
  await cluster.start();
  await cluster.apply(...(await site('restarted')).resources);
  expect((await load.stop()).failures).toEqual([]);
});

test('after a compaction, what was deleted, replaced or renewed meanwhile is noticed', async () => {
  const link = await cluster.link();
  const evenkeel = await install.startReplica({ link, args });
  const [first, second] = [makeCertificate(['a.test']), makeCertificate(['a.test'])];
  const [gone, reborn] = [await site('compacted'), await site('reborn')];
  const secure = await site('secure', { protocol: 'HTTPS', tls: { secretName: 'secure' } });
  await cluster.apply(tlsSecret('secure', first), ...gone.resources, ...reborn.resources, ...secure.resources);

  link.cut();
  const moved = await site('reborn');
  await cluster.remove(...gone.resources, reborn.resources[0]);
  await cluster.write(tlsSecret('secure', second), moved.resources[0]);
  await cluster.compact();
  link.restore();

  await cluster.ready(...moved.resources);
  await Promise.all([refuses(gone.port), refuses(reborn.port)]);
  await eventually(() => request(secure.port, { host: 'a.test', tls: { ca: second.cert } }));
  expect((await request(moved.port)).status).toBe(200);
  expect(await evenkeel.metric('evenkeel_watch_lists_total{kind="Balancer"')).toBeGreaterThan(1);
});

test('started while the API server is away, it is not ready and leaves a working nginx as it is', async () => {
  const link = await cluster.link();
  const evenkeel = await install.startReplica({ link, args });
  const [config, workers] = [evenkeel.config(), await evenkeel.settledWorkers()];
  const load = startLoad(steadyPort, { pause: 20 });

  link.cut();
  await evenkeel.stop('SIGKILL');
  await evenkeel.start({ wait: false });
  await eventually(async () => expect(await evenkeel.metric('evenkeel_watch_failures_total')).toBeGreaterThan(30));
  expect([await probe(evenkeel, '/healthz'), await probe(evenkeel, '/readyz')]).toEqual([200, 503]);

  link.restore();
  await evenkeel.started();
  expect([evenkeel.config(), evenkeel.workers()]).toEqual([config, workers]);
  expect((await load.stop()).failures).toEqual([]);
});

test('it stops cleanly while it waits for the API server', async () => {
  const link = await cluster.link();
  link.cut();
  const evenkeel = await install.startReplica({ link, wait: false });
  await logs(evenkeel, 'cannot watch Balancers');
  expect(await evenkeel.stop()).toBe(0);
});

test('a token that is replaced in its file is picked up, and no token is logged', async () => {
  const rules = [{ apiGroups: ['*'], resources: ['*'], verbs: ['*'] }];
  const tokenFile = join(scratchFolder(), 'token');
  const tokens = [await cluster.user('first', rules), await cluster.user('second', rules)];
  writeFileSync(tokenFile, tokens[0]);
  const kubeconfig = cluster.kubeconfigFor({ user: { tokenFile } });
  const evenkeel = await new ClusterEvenkeel(kubeconfig, { args: [...args, '--log-level', 'debug'] }).start();

  writeFileSync(tokenFile, `${tokens[1]}\n`);
  await cluster.remove(object('v1', 'ServiceAccount', 'first'));
  await logs(evenkeel, 'Unauthorized');
  await cluster.apply(...(await site('rotated')).resources);
  for (const token of tokens) expect(evenkeel.output).not.toContain(token);
});

test("a kubeconfig's credential plugin is used", async () => {
  const credential = {
    apiVersion: 'client.authentication.k8s.io/v1',
    kind: 'ExecCredential',
    status: { token: cluster.token },
  };
  const exec = { apiVersion: credential.apiVersion, command: 'echo', args: [JSON.stringify(credential)] };
  await new ClusterEvenkeel(cluster.kubeconfigFor({ user: { exec } })).start();
  expect((await request(steadyPort)).status).toBe(200);
});

test('an account that lacks a right is told which, and recovers once it has it', async () => {
  const rule = (...resources) => [{ apiGroups: ['*'], resources, verbs: ['*'] }];
  const token = await cluster.user('narrow', rule('balancers', 'backendservers', 'services', 'secrets', 'configmaps'));
  const evenkeel = await new ClusterEvenkeel(cluster.kubeconfigFor({ token })).start({ wait: false });
  await logs(evenkeel, 'cannot watch EndpointSlices: endpointslices.discovery.k8s.io is forbidden');
  expect(await probe(evenkeel, '/readyz')).toBe(503);

  await cluster.user('narrow', rule('*'));
  await evenkeel.started();
  expect((await request(steadyPort)).status).toBe(200);
});
