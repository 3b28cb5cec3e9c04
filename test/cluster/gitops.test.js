import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { object } from '../support/cluster-manifests.js';
import { clusterTool, output } from '../support/cluster-tools.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { ROOT } from '../support/tools.js';

let cluster, backend, checks;

/** What Argo CD and Flux make of an object as the API server gave it. */
async function verdicts(stored) {
  const script = checks[`resource.customizations.health.evenkeel.dev_${stored.kind}`];
  const { argo, flux } = JSON.parse(
    await output(clusterTool('gitops-health'), [script], { input: JSON.stringify(stored) }),
  );
  return { argo: argo.status, flux, message: argo.message };
}

async function verdictsOnce(resource, ...condition) {
  const { message } = await cluster.condition(resource, ...condition);
  const found = await verdicts(await cluster.get(resource));
  expect(found.message).toBe(message);
  return [found.argo, found.flux];
}

async function site(name, spec, serverSpec) {
  const server = backendServer(name, name, { address: backend.address, ...serverSpec });
  return [balancer(name, { port: await freePort(), ...spec }), server];
}

beforeAll(async () => {
  cluster = await startCluster();
  backend = await startBackend('a');
  await (await installChart(cluster)).startReplica();
  await cluster.write(object('v1', 'ConfigMap', 'argocd-cm'));
  const patch = join(ROOT, 'examples/gitops/argocd-cm.yaml');
  checks = JSON.parse(await cluster.kubectl(['patch', 'configmap', 'argocd-cm', '--patch-file', patch, '-ojson'])).data;
});

test('a new or edited resource is in progress until the controller has seen it, and then healthy', async () => {
  const resources = await site('shop');
  const edits = [edited(resources[0], { algorithm: 'Random' }), edited(resources[1], { weight: 2 })];
  for (const version of [resources, edits]) {
    for (const unseen of await cluster.write(...version)) {
      expect(await verdicts(unseen)).toMatchObject({ argo: 'Progressing', flux: 'InProgress' });
    }
    for (const resource of version)
      expect(await verdictsOnce(resource, 'Ready', 'True')).toEqual(['Healthy', 'Current']);
  }
});

test('a broken edit has failed, although its last good version serves', async () => {
  const [good, server] = await site('broken');
  await cluster.apply(good, server);
  const broken = [
    edited(good, { routes: [{ path: '/(a', pathType: 'Regex' }] }),
    edited(server, { address: 'a:99999' }),
  ];
  await cluster.write(...broken);
  for (const resource of broken)
    expect(await verdictsOnce(resource, 'Stalled', 'True')).toEqual(['Degraded', 'Failed']);
});

test('a Balancer that waits for members is in progress', async () => {
  const [alone] = await site('alone');
  await cluster.write(alone);
  expect(await verdictsOnce(alone, 'Ready', 'False', 'NoReadyMembers')).toEqual(['Progressing', 'InProgress']);
});

test('a missing Secret and a failing backend are degraded, and Flux goes on waiting for them', async () => {
  const [secure] = await site('secure', { protocol: 'HTTPS', tls: { secretName: 'absent' } });
  const [checked, dead] = await site('checked', { healthCheck: {} }, { address: `127.0.0.1:${await freePort()}` });
  await cluster.write(secure, checked, dead);
  expect(await verdictsOnce(secure, 'Ready', 'False', 'SecretNotFound')).toEqual(['Degraded', 'InProgress']);
  expect(await verdictsOnce(dead, 'Ready', 'False', 'Unhealthy')).toEqual(['Degraded', 'InProgress']);
});

test('a backend that is taken out on purpose holds up no sync', async () => {
  const [shop, server] = await site('drained', {}, { availability: 'Unavailable' });
  await cluster.write(shop, server);
  expect(await verdictsOnce(server, 'Ready', 'True', 'Unavailable')).toEqual(['Healthy', 'Current']);
});

test('the controller changes nothing but status', async () => {
  const resources = await site('untouched');
  for (const { metadata } of resources) metadata.annotations = { 'argocd.argoproj.io/tracking-id': 'shop' };
  const written = await cluster.write(...resources);
  await cluster.ready(...resources);
  const essence = ({ spec, metadata: { managedFields: _fields, resourceVersion: _version, ...rest } }) => [spec, rest];
  for (const before of written) {
    const after = await cluster.get(before);
    expect(essence(after)).toEqual(essence(before));
    const owned = after.metadata.managedFields.filter(({ manager }) => manager === 'evenkeel');
    expect(owned.map(({ fieldsV1 }) => Object.keys(fieldsV1))).toEqual([['f:status']]);
  }
});
