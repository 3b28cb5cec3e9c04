/** What leans on the controller or the volume beside nginx, in the chart's pod and under its RBAC. */
import { beforeAll, expect, test } from 'vitest';
import { object } from '../support/cluster-manifests.js';
import { backendServer, balancer, configMap } from '../support/manifests.js';
import { eventually } from '../support/wait.js';
import {
  apply,
  APPS,
  fromClient,
  get,
  install,
  kubectl,
  replicas,
  request,
  served,
  startBackends,
  SYSTEM,
} from './live-cluster.js';

const web = { service: { name: 'web', port: 'http' } };
let pods;

async function serve(name, spec, serverSpec = web) {
  const resource = balancer(`${APPS}/${name}`, spec);
  await apply(resource, backendServer(`${APPS}/${name}`, name, serverSpec));
  return served(resource);
}

beforeAll(async () => {
  await install({ admin: { service: true } });
  await startBackends('web', 1);
  pods = (await replicas()).map(({ status }) => status.podIP);
});

test('a purge on one replica empties the cache of both', async () => {
  const cache = { valid: [{ for: '1h' }], purge: { allow: ['0.0.0.0/0', '::/0'] } };
  const { port } = await serve('cached', { port: 8001, cache });
  const film = { port, host: 'video.test', path: '/film' };
  const results = async () => {
    const responses = await Promise.all(pods.map((address) => request({ ...film, address })));
    return responses.map(({ headers }) => headers['x-cache-status']);
  };
  await eventually(async () => expect(await results()).toEqual(['HIT', 'HIT']));
  const purged = await request({ ...film, address: pods[0], method: 'PURGE' });
  expect(JSON.parse(purged.text)).toMatchObject({ removed: 2, replicas: 2 });
  expect(await results()).toEqual(['MISS', 'MISS']);
});

test('a member that fails its health check gets no traffic', async () => {
  const target = await serve('checked', { port: 8002, healthCheck: { interval: '1s', timeout: '1s' } });
  await apply(backendServer(`${APPS}/dead`, 'checked', { address: `${pods[0]}:9` }));
  const reason = '--for=jsonpath={.status.conditions[?(@.type=="Ready")].reason}=Unhealthy';
  await kubectl(APPS, 'wait', reason, 'backendserver/dead');
  expect((await get(APPS, 'balancer', 'checked')).status.members).toEqual({ ready: 1, total: 2 });
  expect(await fromClient('together', { ...target, count: 10 })).toEqual(Array(10).fill(200));
});

test('requests past the cap wait in the queue, and those past the queue are refused', async () => {
  const { port } = await serve('queued', { port: 8003, queue: { size: 3 } }, { ...web, maxConnections: 1 });
  const statuses = await fromClient('together', { address: pods[0], port, path: '/?delay=1500', count: 5 });
  expect(statuses.toSorted((a, b) => a - b)).toEqual([200, 200, 200, 200, 503]);
});

test('TCP and UDP share a port of the Service', async () => {
  const tcp = await serve('tcp', { protocol: 'TCP', port: 53 });
  const udp = await serve('udp', { protocol: 'UDP', port: 53 }, { service: { name: 'web', port: 'udp' } });
  expect(udp).toEqual(tcp);
  expect(await fromClient('datagram', udp)).toBe((await request(tcp)).backend);
});

test('static files come from a ConfigMap', async () => {
  await apply(configMap(`${APPS}/site`, { 'index.html': 'welcome' }));
  const target = await serve('site', { port: 8004, routes: [{ path: '/', static: { configMapName: 'site' } }] });
  expect((await request(target)).text).toBe('welcome');
});

test("the admin API and the console answer by the user's own RBAC, and metrics count requests", async () => {
  const target = await serve('listed', { port: 8005 });
  const rules = [{ apiGroups: ['evenkeel.dev'], resources: ['*'], verbs: ['get', 'list'] }];
  await apply(
    object('v1', 'ServiceAccount', `${APPS}/reader`),
    object('rbac.authorization.k8s.io/v1', 'Role', `${APPS}/reader`, { rules }),
  );
  await kubectl(APPS, 'create', 'rolebinding', 'reader', '--role=reader', `--serviceaccount=${APPS}:reader`);
  const headers = { authorization: `Bearer ${(await kubectl(APPS, 'create', 'token', 'reader')).trim()}` };
  const admin = { address: (await get(SYSTEM, 'service', 'evenkeel-admin')).spec.clusterIP, port: 26_590 };

  expect((await request({ ...admin, path: '/api/balancers' })).status).toBe(401);
  const { items } = JSON.parse((await request({ ...admin, path: '/api/balancers', headers })).text);
  expect(items.map(({ metadata }) => metadata.name)).toContain('listed');
  expect(await request({ ...admin, path: '/balancers', headers })).toMatchObject({
    status: 200,
    text: expect.stringContaining('listed'),
  });

  await request({ ...target, address: pods[0] });
  await eventually(async () => {
    const { text } = await request({ address: pods[0], port: 26_591, path: '/metrics' });
    expect(text).toMatch(/^evenkeel_\w*requests_total\{.*balancer="listed".*\} 1$/m);
  });
});
