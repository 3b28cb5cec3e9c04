import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { pathOf } from '../support/cluster-api.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { object, service } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

let cluster, install, backend, front;

async function site(name, spec) {
  const resources = [
    balancer(name, { port: await freePort(), ...spec }),
    backendServer(name, name, { address: backend.address }),
  ];
  await cluster.write(...resources);
  cleanUp(async () => (await cluster.get(resources[0])) && cluster.remove(...resources));
  return resources[0];
}

const shows = (wanted) => eventually(async () => expect(await cluster.get(front)).toMatchObject(wanted));
const hasPorts = (...ports) => shows({ spec: { ports: ports.map((port) => ({ port, protocol: 'TCP' })) } });
const patch = (path, body) => cluster.call('PATCH', path, body, 'application/merge-patch+json');

beforeAll(async () => {
  cluster = await startCluster();
  install = await installChart(cluster);
  backend = await startBackend('a');
  front = install.object('v1', 'Service');
  await install.startReplica();
});

test('ports come and go with Balancers, and the Service keeps its address and node ports', async () => {
  await hasPorts(80);
  const { metadata, spec } = await cluster.get(front);
  const first = await site('first');
  await cluster.ready(first);
  const [opened] = (await cluster.get(front)).spec.ports;
  expect(opened).toMatchObject({ port: first.spec.port, targetPort: first.spec.port, nodePort: expect.any(Number) });

  const second = await site('second');
  await shows({ spec: { ports: [opened, { port: second.spec.port }] } });
  await cluster.remove(first, second);
  await hasPorts(80);
  await shows({ metadata: { uid: metadata.uid }, spec: { clusterIP: spec.clusterIP } });
});

test('status has the cluster address until the Service gets one from outside', async () => {
  const shop = await site('shop');
  const addresses = async () => (await cluster.get(shop)).status.addresses;
  await cluster.ready(shop);
  expect(await addresses()).toEqual([{ type: 'IPAddress', value: (await cluster.get(front)).spec.clusterIP }]);

  const ingress = [{ ip: '10.99.3.1' }, { hostname: 'lb.example.com' }];
  await patch(`${pathOf(front)}/status`, { status: { loadBalancer: { ingress } } });
  const outside = [
    { type: 'IPAddress', value: '10.99.3.1' },
    { type: 'Hostname', value: 'lb.example.com' },
  ];
  await eventually(async () => expect(await addresses()).toEqual(outside));
});

test('it selects the pods, is owned by the release, and has none of the marks that Helm and Argo CD prune by', async () => {
  const { metadata, spec } = await cluster.get(front);
  const template = await cluster.get(install.object('v1', 'ConfigMap'));
  const deployment = await cluster.get(install.object('apps/v1', 'Deployment'));
  expect(spec.selector).toEqual(deployment.spec.selector.matchLabels);
  expect(metadata.ownerReferences).toMatchObject([{ kind: 'ConfigMap', uid: template.metadata.uid }]);
  expect(metadata.labels).toEqual({ 'app.kubernetes.io/name': 'evenkeel', 'app.kubernetes.io/managed-by': 'evenkeel' });
});

test('an upgrade changes it in place with no new pod, and a rollback undoes that', async () => {
  const { uid } = (await cluster.get(front)).metadata;
  const ports = [{ port: 443, nodePort: 30_443 }];
  await install.release('upgrade', { service: { type: 'NodePort', annotations: { team: 'edge' }, ports } });
  await shows({ metadata: { uid, annotations: { team: 'edge' } }, spec: { type: 'NodePort', ports } });

  await cluster.helm(['rollback', 'evenkeel', '-n', install.namespace]);
  await shows({ metadata: { uid }, spec: { type: 'LoadBalancer', ports: [{ port: 80 }] } });
  expect((await cluster.get(front)).metadata.annotations).not.toHaveProperty('team');
});

test('an edit by hand is put right, what others add is kept, and a deleted Service is made again', async () => {
  await patch(pathOf(front), {
    metadata: { annotations: { cloud: 'lb-17' } },
    spec: { externalTrafficPolicy: 'Local' },
  });
  await shows({ metadata: { annotations: { cloud: 'lb-17' } }, spec: { externalTrafficPolicy: 'Cluster' } });
  const { uid } = (await cluster.get(front)).metadata;
  await cluster.remove(front);
  await hasPorts(80);
  expect((await cluster.get(front)).metadata.uid).not.toBe(uid);
});

test('a port that the cluster refuses holds back its own Balancer alone', async () => {
  const [refused, good] = [await freePort(), await freePort()];
  const admission = (kind, spec) => ({
    ...object('admissionregistration.k8s.io/v1', kind, 'ports', { spec }),
    metadata: { name: 'ports' },
  });
  const resourceRules = [{ apiGroups: [''], apiVersions: ['v1'], operations: ['*'], resources: ['services'] }];
  const validations = [{ expression: `object.spec.ports.all(p, p.port != ${refused})`, message: 'not that port' }];
  const binding = admission('ValidatingAdmissionPolicyBinding', { policyName: 'ports', validationActions: ['Deny'] });
  await cluster.write(
    admission('ValidatingAdmissionPolicy', { matchConstraints: { resourceRules }, validations }),
    binding,
  );
  const trial = () =>
    cluster.call('POST', '/api/v1/namespaces/default/services?dryRun=All', service('x', [{ port: refused }]));
  await eventually(() => expect(trial()).rejects.toThrow('not that port'));

  const [bad, fine] = [await site('bad'), await site('fine')];
  await cluster.write(balancer('bad', { port: refused }), balancer('fine', { port: good }));
  await cluster.ready(fine);
  const { message } = await cluster.condition(bad, 'Ready', 'False', 'Pending');
  expect(message).toContain('not that port');
  await hasPorts(good);

  await cluster.remove(binding);
  await cluster.ready(bad);
});

test('Programmed gives a new port time to reach every node, and an open one none', async () => {
  const open = await site('open');
  await cluster.ready(open);
  await install.stopReplica(install.replicas[0]);
  await install.startReplica({ args: ['--service-port-delay', '1h'] });
  const [sharing, fresh] = [
    await site('sharing', { port: open.spec.port, hostnames: ['a.test'] }),
    await site('fresh'),
  ];
  await cluster.ready(sharing);
  await hasPorts(open.spec.port, fresh.spec.port);
  expect((await cluster.condition(fresh, 'Programmed', 'False', 'Pending')).message).toContain('Service evenkeel');
});

test('a Service that somebody else applied is never edited', async () => {
  for (const replica of install.replicas) await install.stopReplica(replica);
  const [theirs] = await cluster.write(service('evenkeel/theirs', [{ port: 81 }]));
  await install.release('upgrade', { service: { name: 'theirs' } });
  await install.startReplica();
  const { message } = await cluster.condition(await site('blocked'), 'Ready', 'False', 'Pending');
  expect(message).toContain('was not made by Evenkeel');
  expect(await cluster.get(theirs)).toEqual(theirs);
});
