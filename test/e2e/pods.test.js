import { beforeAll, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.js';
import { backendServer, balancer, edited, tlsSecret, toYaml } from '../support/manifests.js';
import { eventually } from '../support/wait.js';
import {
  apply,
  APPS,
  get,
  helm,
  install,
  killContainer,
  kubectl,
  pipe,
  release,
  replicas,
  request,
  rollOut,
  served,
  startBackends,
  SYSTEM,
  underLoad,
} from './live-cluster.js';

const behind = (name) => backendServer(`${APPS}/${name}`, name, { service: { name: 'web', port: 'http' } });
const shop = [balancer(`${APPS}/shop`, { port: 80 }), behind('shop')];
const slowly = { timeout: 120_000, interval: 500 };
let target;

const inContainer = (pod, container, script) =>
  kubectl(SYSTEM, 'exec', pod.metadata.name, '-c', container, '--', 'sh', '-c', script);

async function workers() {
  const script = 'cat /proc/$(cat /var/lib/evenkeel/nginx/nginx.pid)/task/*/children';
  return Promise.all((await replicas()).map((pod) => inContainer(pod, 'nginx', script)));
}

async function leader() {
  const { holderIdentity } = (await get(SYSTEM, 'lease', 'evenkeel')).spec;
  return (await replicas()).find(({ metadata }) => metadata.name === holderIdentity);
}

/** Waits until the container has been restarted, alone, and the pod serves again. */
async function recovered(before, container) {
  const restarts = (pod) => Object.fromEntries(pod.status.containerStatuses.map((it) => [it.name, it.restartCount]));
  await eventually(async () => {
    const pod = await get(SYSTEM, 'pod', before.metadata.name);
    expect(restarts(pod)).toEqual({ ...restarts(before), [container]: restarts(before)[container] + 1 });
    expect(pod.status.conditions).toContainEqual(expect.objectContaining({ type: 'Ready', status: 'True' }));
  }, slowly);
  expect((await request({ address: before.status.podIP, port: 80 })).status).toBe(200);
}

/** Gives the seconds from `action` until another replica than `old` holds the Lease. */
async function timeTakeover(old, action) {
  await action();
  const started = Date.now();
  const { acquireTime } = await eventually(async () => {
    const { spec } = await get(SYSTEM, 'lease', 'evenkeel');
    expect(['', old.metadata.name]).not.toContain(spec.holderIdentity);
    return spec;
  });
  return Math.max(0, Date.parse(acquireTime) - started) / 1000;
}

beforeAll(async () => {
  await install();
  await startBackends('web', 3);
  await apply(...shop);
  target = await served(shop[0]);
});

test('a Balancer on a new port serves at the address in its status, with no upgrade', async () => {
  const added = [balancer(`${APPS}/added`, { port: 8123 }), behind('added')];
  await apply(...added);
  const { address, port } = await served(added[0]);
  expect(port).toBe(8123);
  expect(await request({ address, port })).toMatchObject({ status: 200, backend: expect.stringMatching(/^web-/) });
});

test('port 443 serves HTTPS', async () => {
  const certificate = makeCertificate(['shop.example.com']);
  const spec = { protocol: 'HTTPS', hostnames: ['shop.example.com'], tls: { secretName: 'secure' } };
  const secure = balancer(`${APPS}/secure`, spec);
  await apply(tlsSecret(`${APPS}/secure`, certificate), secure, behind('secure'));
  const options = { ...(await served(secure)), host: 'shop.example.com', tls: { ca: certificate.cert } };
  expect([options.port, (await request(options)).status]).toEqual([443, 200]);
});

test('only the controller has a token, and neither container is root or can write to its image', async () => {
  const [pod] = await replicas();
  const script = 'id -u; ls /var/run/secrets/kubernetes.io/serviceaccount 2>/dev/null; grep " / " /proc/mounts';
  expect(await inContainer(pod, 'nginx', script)).toMatch(/^1000\n\S+ \/ \S+ ro,/);
  expect(await inContainer(pod, 'controller', script)).toMatch(/^1000\nca.crt\nnamespace\ntoken\n\S+ \/ \S+ ro,/);
});

test('kubectl diff finds nothing once the controller has run', async () => {
  const manifests = await helm('get', 'manifest', 'evenkeel');
  const asHelm = manifests.replaceAll(/^# Source.*\n/gm, '');
  expect(await pipe(['diff', '-f', '-'], toYaml(shop))).toBe('');
  expect(await pipe(['diff', '--server-side', '-f', '-'], asHelm)).toBe('');
});

test('restarting the backends fails no request and reloads nothing', async () => {
  const before = await workers();
  const load = await underLoad(target, async () => {
    await kubectl(APPS, 'rollout', 'restart', 'deployment/web');
    await rollOut(APPS, 'web');
  });
  expect(load.failures).toEqual([]);
  expect(load.backends).toHaveLength(6);
  expect(await workers()).toEqual(before);
});

test('a rolling restart of both replicas fails no request', async () => {
  const names = async () => (await replicas()).map(({ metadata }) => metadata.name);
  const before = await names();
  const load = await underLoad(target, async () => {
    await kubectl(SYSTEM, 'rollout', 'restart', 'deployment/evenkeel');
    await rollOut(SYSTEM, 'evenkeel');
  });
  expect(load.failures).toEqual([]);
  expect(load.completed).toBeGreaterThan(100);
  expect(new Set([...before, ...(await names())]).size).toBe(4);
});

test('a deleted leader hands over within 3 s, and finishes a request that outlasts the delay', async () => {
  const old = await leader();
  const slow = request({ address: old.status.podIP, port: 80, path: '/?delay=12000' });
  const load = await underLoad(target, async () => {
    const seconds = await timeTakeover(old, () => kubectl(SYSTEM, 'delete', 'pod', old.metadata.name, '--wait=false'));
    console.log(`the Lease moved in ${seconds} s`);
    expect(seconds).toBeLessThan(3);
    await rollOut(SYSTEM, 'evenkeel');
  });
  expect(load.failures).toEqual([]);
  expect((await slow).status).toBe(200);
});

test('each killed controller comes back alone and fails no request', async () => {
  const before = await workers();
  const load = await underLoad(target, async () => {
    for (const pod of await replicas()) {
      await killContainer(pod, 'controller');
      await recovered(pod, 'controller');
    }
  });
  expect(load.failures).toEqual([]);
  expect(await workers()).toEqual(before);
  const changed = edited(shop[0], { algorithm: 'LeastConnections' });
  await apply(changed);
  expect(await served(changed)).toEqual(target);
});

test('each killed nginx comes back alone', async () => {
  for (const pod of await replicas()) {
    await killContainer(pod, 'nginx');
    await recovered(pod, 'nginx');
  }
  expect((await request(target)).status).toBe(200);
});

test('an upgrade and a rollback keep the address and fail no request', async () => {
  const service = () => get(SYSTEM, 'service', 'evenkeel');
  const { uid } = (await service()).metadata;
  const load = await underLoad(target, async () => {
    await release('upgrade', { options: { workers: 1 }, service: { type: 'NodePort', annotations: { team: 'edge' } } });
    await rollOut(SYSTEM, 'evenkeel');
    expect(await service()).toMatchObject({ metadata: { annotations: { team: 'edge' } }, spec: { type: 'NodePort' } });
    await helm('rollback', 'evenkeel', '--wait', '--timeout=4m');
    await rollOut(SYSTEM, 'evenkeel');
  });
  const { metadata, spec } = await service();
  expect([metadata.uid, metadata.annotations.team, spec.type]).toEqual([uid, undefined, 'ClusterIP']);
  expect(await served(shop[0])).toEqual(target);
  expect(load.failures).toEqual([]);
});

test('uninstalling takes the Service and leaves the CRDs and Balancers', async () => {
  await helm('uninstall', 'evenkeel', '--wait');
  await eventually(async () => expect((await get(SYSTEM, 'services,secrets,pods')).items).toEqual([]), slowly);
  expect((await get(APPS, 'balancer', 'shop')).spec.port).toBe(80);
});
