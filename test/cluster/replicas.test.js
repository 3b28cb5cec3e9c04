import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

const HOSTS = ['10.99.4.1', '10.99.4.2'];
let cluster, install, backend, steady;

async function site(name) {
  return [balancer(name, { port: await freePort() }), backendServer(name, name, { address: backend.address })];
}

/** Starts two replicas, of which the first leads. Each has a `link` of its own to the API server. */
async function startPair(args = []) {
  const pair = [];
  for (const host of HOSTS) {
    const link = await cluster.link();
    pair.push(Object.assign(await install.startReplica({ host, link, args }), { link }));
    expect(await install.leader()).toBe(pair[0]);
  }
  return pair;
}

const leads = (replica) => eventually(async () => expect(await replica.metric('evenkeel_leader')).toBe(1));
const lease = async () => (await cluster.get(install.object('coordination.k8s.io/v1', 'Lease'))).spec;
const isWrite = ({ verb }) => !['get', 'list', 'watch'].includes(verb);
const writes = () => cluster.requests().filter((asked) => isWrite(asked) && asked.resource !== 'leases');

/** Time as the cluster sees it pass. */
async function renewals(count) {
  const seen = new Set();
  await eventually(async () => expect(seen.add((await lease()).renewTime).size).toBeGreaterThan(count));
}

/** By the replicas' own logs, and so however slow the test is. */
function loggedAt(replica, message) {
  const line = replica.output.split('\n').findLast((text) => text.includes(`"msg":"${message}"`));
  return Date.parse(JSON.parse(line).time);
}

beforeAll(async () => {
  cluster = await startCluster({ audit: true });
  install = await installChart(cluster);
  backend = await startBackend('a');
  steady = await site('steady');
  await cluster.write(...steady);
});

test('Programmed waits for every ready replica, and for no other', async () => {
  const [, follower] = await startPair();
  const [first, server] = await site('first');
  await cluster.apply(first, server);
  for (const address of HOSTS) expect((await request(first.spec.port, { address })).status).toBe(200);

  follower.link.cut();
  const moved = edited(first, { port: await freePort() });
  await cluster.write(moved);
  expect((await cluster.condition(moved, 'Programmed', 'False', 'Pending')).message).toContain(follower.name);
  await cluster.condition(steady[0], 'Programmed', 'True');

  await install.announce(follower, { ready: false });
  await cluster.ready(moved);
  await install.announce(follower);
  await cluster.condition(moved, 'Programmed', 'False');

  follower.link.restore();
  await cluster.ready(moved);
  for (const address of HOSTS) expect((await request(moved.spec.port, { address })).status).toBe(200);
});

test('with two faults in one resource, neither idleness nor a change of leader writes anything', async () => {
  const [leader, follower] = await startPair(['--lease-duration', '5s', '--watch-timeout', '2s']);
  const routes = [{ path: '/a', pool: 'none' }];
  const faulty = balancer('faulty', {
    port: await freePort(),
    protocol: 'HTTPS',
    tls: { secretName: 'absent' },
    routes,
  });
  const invalid = balancer('invalid', { port: await freePort(), hostnames: ['a..b', 'c..d'] });
  await cluster.write(faulty, invalid);
  for (const resource of [faulty, invalid]) await cluster.condition(resource, 'Ready', 'False');
  await eventually(async () => expect(await cluster.events(invalid)).not.toEqual([]));
  await renewals(2);
  const [before, reloads] = [writes().length, await follower.metric('evenkeel_nginx_reloads_total')];

  await renewals(6);
  await leader.stop();
  await leads(follower);
  await renewals(6);
  expect(writes().slice(before)).toEqual([]);
  expect(await follower.metric('evenkeel_nginx_reloads_total')).toBe(reloads);
});

test('killing the leader moves status writing within 20 s, with traffic untouched', async () => {
  const [leader, follower] = await startPair();
  const loads = HOSTS.map((address) => startLoad(steady[0].spec.port, { address, pause: 20 }));
  await leader.stop('SIGKILL');
  const killed = Date.now();
  await install.forget(leader);

  await cluster.apply(...(await site('after-kill')));
  expect(loggedAt(follower, 'this replica leads') - killed).toBeLessThan(20_000);
  for (const load of loads) expect((await load.stop()).failures).toEqual([]);
});

test('stopping the leader moves status writing within 3 s, with traffic untouched', async () => {
  const [leader, follower] = await startPair();
  const loads = HOSTS.map((address) => startLoad(steady[0].spec.port, { address, pause: 20 }));
  expect(await leader.stop()).toBe(0);
  await install.forget(leader);

  await cluster.apply(...(await site('after-stop')));
  expect(loggedAt(follower, 'this replica leads') - loggedAt(leader, 'stopping')).toBeLessThan(3000);
  for (const load of loads) expect((await load.stop()).failures).toEqual([]);
});

test('a leader that cannot renew stops before another starts, and one that is unfit hands over', async () => {
  const [first, second] = await startPair(['--lease-duration', '6s']);
  first.link.cut();
  await leads(second);
  expect(loggedAt(first, 'this replica no longer leads')).toBeLessThan(loggedAt(second, 'this replica leads'));
  first.link.restore();

  await install.announce(second, { ready: false, terminating: true });
  await leads(first);
  await install.announce(second);

  await first.sidecar.kill();
  await install.announce(first, { ready: false });
  await leads(second);
  await cluster.ready(...steady);
});

test('a leader that was frozen writes nothing stale when it wakes', async () => {
  const [first, second] = await startPair(['--lease-duration', '4s']);
  const [shop, server] = await site('frozen');
  await cluster.apply(shop, server);
  await renewals(1);
  const written = await first.metric('evenkeel_status_writes_total');
  first.process.child.kill('SIGSTOP');
  cleanUp(() => first.process.child.kill('SIGCONT'));
  await install.announce(first, { ready: false });
  await cluster.apply(edited(shop, { algorithm: 'Random' }));

  first.process.child.kill('SIGCONT');
  await eventually(() => expect(first.output).toContain('no longer leads'));
  await renewals(2);
  expect(await first.metric('evenkeel_status_writes_total')).toBe(written);
  expect(await install.leader()).toBe(second);
});

test('replicas answer only each other, and agree on a new key when theirs is deleted', async () => {
  const [leader] = await startPair();
  const ask = (options) =>
    request(leader.probesPort, { method: 'POST', path: '/peers/progress', body: '{}', ...options });
  expect((await ask()).status).toBe(401);
  expect((await ask({ headers: { authorization: `Evenkeel ${Date.now()}.${'0'.repeat(64)}` } })).status).toBe(401);
  expect((await ask({ body: 'x'.repeat(70_000) })).status).toBe(413);

  const secret = await cluster.get(install.object('v1', 'Secret', 'evenkeel-peers'));
  await cluster.remove(secret);
  await eventually(async () => expect((await cluster.get(secret)).data.key).not.toBe(secret.data.key));
  await cluster.apply(...(await site('rekeyed')));
});

test("the chart's account was never refused anything", () => {
  expect(cluster.requests().filter(({ code }) => code === 403)).toEqual([]);
});
