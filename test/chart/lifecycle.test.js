import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/cleanup.js';
import { pathOf } from '../support/cluster-api.js';
import { CHART } from '../support/cluster-evenkeel.js';
import { object } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { balancer } from '../support/manifests.js';
import { ROOT } from '../support/tools.js';
import { EVERYTHING } from './values.js';

const RESTRICTED = { 'pod-security.kubernetes.io/enforce': 'restricted' };
let cluster;

beforeAll(async () => {
  cluster = await startCluster({ crds: false });
});

/** Has the API server, which enforces the namespace's standard, consider a pod of the Deployment. */
async function admit(namespace, name, change) {
  const { spec } = (await cluster.get(object('apps/v1', 'Deployment', `${namespace}/${name}`))).spec.template;
  const pod = object('v1', 'Pod', `${namespace}/trial`, { spec: { ...spec, ...change } });
  return (await cluster.send('POST', `/api/v1/namespaces/${namespace}/pods?dryRun=All`, pod)).status;
}

/** A copy of the chart whose Balancer has another short name. */
function nextChart() {
  const chart = scratchFolder();
  cpSync(CHART, chart, { recursive: true });
  const file = join(chart, 'files/crds/balancers.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/shortNames:\n( +- )/, '$&next\n$1'));
  return chart;
}

test('the CRDs come with an install, follow an upgrade and a rollback, and outlast an uninstall', async () => {
  const helm = (...args) => cluster.helm([...args, '-n', 'edge']);
  const crd = object('apiextensions.k8s.io/v1', 'CustomResourceDefinition', 'balancers.evenkeel.dev');
  const shortNames = async () => (await cluster.get(crd)).spec.names.shortNames;
  await cluster.createNamespace('edge', RESTRICTED);

  const notes = await helm('install', 'evenkeel', CHART);
  expect(await admit('edge', 'evenkeel')).toBe(201);
  expect(await admit('edge', 'evenkeel', { hostPID: true })).toBe(403);
  await cluster.crdsServed();
  await cluster.kubectl(['apply', '-f', '-'], { input: /<<END\n(.*)END/s.exec(notes)[1] });

  await helm('upgrade', 'evenkeel', nextChart());
  expect(await shortNames()).toContain('next');
  await helm('rollback', 'evenkeel');
  expect(await shortNames()).not.toContain('next');

  await helm('uninstall', 'evenkeel');
  expect(await cluster.get(object('apps/v1', 'Deployment', 'edge/evenkeel'))).toBeUndefined();
  expect(await cluster.get(balancer('web'))).toMatchObject({ spec: { port: 80 } });
  await helm('install', 'evenkeel', CHART);
});

test('the API server takes a second release with everything turned on', async () => {
  await cluster.createNamespace('other', RESTRICTED);
  const input = JSON.stringify({ ...EVERYTHING, serviceMonitor: { enabled: false }, crds: { install: false } });
  await cluster.helm(['install', 'evenkeel', CHART, '-n', 'other', '-f', '-'], { input });
  expect(await admit('other', 'evenkeel')).toBe(201);
});

test('deploy/ applies with kubectl apply -k, and kubectl diff then finds nothing', async () => {
  await cluster.kubectl(['apply', '-k', join(ROOT, 'deploy')]);
  expect(await cluster.kubectl(['diff', '-k', join(ROOT, 'deploy')])).toBe('');
  expect(await admit('evenkeel', 'evenkeel')).toBe(201);
  expect(await admit('evenkeel', 'evenkeel', { hostPID: true })).toBe(403);
});

test("the controller's account cannot write specs, or any object but its own", async () => {
  await cluster.kubectl(['apply', '-k', join(ROOT, 'deploy')]);
  const allowed = async ([verb, group, resource, name, namespace = 'evenkeel']) => {
    const review = { apiVersion: 'authorization.k8s.io/v1', kind: 'SubjectAccessReview' };
    const resourceAttributes = { verb, group, resource, name, namespace };
    const spec = { user: 'system:serviceaccount:evenkeel:evenkeel', resourceAttributes };
    return (await cluster.call('POST', pathOf(review), { spec })).status.allowed;
  };
  expect(await allowed(['patch', '', 'services', 'evenkeel'])).toBe(true);
  const forbidden = ['create', 'update', 'patch', 'delete'].flatMap((verb) => [
    [verb, 'evenkeel.dev', 'balancers', 'shop', 'default'],
    [verb, 'evenkeel.dev', 'backendservers', 'shop', 'default'],
    [verb, '', 'services', 'evenkeel', 'default'],
    [verb, '', 'services', 'evenkeel-peers'],
    [verb, '', 'configmaps', 'evenkeel'],
    [verb, '', 'secrets', 'other'],
    [verb, '', 'pods', 'any'],
    [verb, 'coordination.k8s.io', 'leases', 'other'],
  ]);
  const answers = await Promise.all(forbidden.map(allowed));
  expect(forbidden.filter((_, index) => answers[index])).toEqual([]);
});
