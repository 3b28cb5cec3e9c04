import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { optionsSchema } from '../../src/cli/options/options.ts';
import { resolveOptions } from '../../src/cli/options/resolve.ts';
import { CHART } from '../support/cluster-evenkeel.js';
import { clusterTool, output } from '../support/cluster-tools.js';
import { run } from '../support/process.js';
import { ROOT } from '../support/tools.js';
import { EVERYTHING } from './values.js';

const helm = (args, values = {}) =>
  output(clusterTool('helm'), [...args, '-f', '-'], { input: JSON.stringify(values) });
const template = (values) => helm(['template', 'edge', CHART, '-n', 'system', '--kube-version=1.34.0'], values);

async function render(values) {
  const objects = parseAllDocuments(await template({ crds: { install: false }, ...values })).map((it) => it.toJS());
  const ofKind = (kind) => objects.filter((object) => object?.kind === kind);
  const pod = ofKind('Deployment')[0].spec.template.spec;
  return { ofKind, pod, controller: pod.containers[0], nginx: pod.containers[1] };
}

describe.each([
  ['the defaults', {}],
  ['everything turned on', EVERYTHING],
])('with %s', (_, values) => {
  test('helm lint passes', async () => {
    expect(await helm(['lint', '--strict', '--kube-version=1.34.0', CHART], values)).toContain('0 chart(s) failed');
  });

  test('rendering twice gives the same bytes', async () => {
    expect(await template(values)).toBe(await template(values));
  });
});

test("deploy/ and the chart's CRDs, values and reference are up to date", async () => {
  const check = await run(process.execPath, [join(ROOT, 'scripts/generate-deploy.js'), '--check']);
  expect(check).toMatchObject({ code: 0, stderr: '' });
});

test('the CRDs come out of the chart as they went in', async () => {
  const rendered = parseAllDocuments(await template()).map((document) => document.toJS());
  for (const plural of ['balancers', 'backendservers']) {
    const { metadata, spec } = parse(readFileSync(join(CHART, `files/crds/${plural}.yaml`), 'utf8'));
    expect(rendered.find((object) => object?.metadata.name === metadata.name).spec).toEqual(spec);
  }
});

test("the chart's version is the package's", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(parse(readFileSync(join(CHART, 'Chart.yaml'), 'utf8'))).toMatchObject({ version, appVersion: version });
});

test.each([
  [{ replicas: 3 }, /'replicas' not allowed/],
  [{ service: { type: 'Loadbalancer' } }, /service\/type/],
  [{ options: { worker: 4 } }, /'worker' not allowed/],
  [{ options: { workers: 0 } }, /options\/workers/],
  [{ trustedProxies: ['everybody'] }, /trustedProxies/],
  [{ shutdownDelaySeconds: 60 }, /terminationGracePeriodSeconds must be above/],
])('%j is refused by name', async (values, message) => {
  await expect(template(values)).rejects.toThrow(message);
});

test('options reach the controller as it reads them', async () => {
  const options = { workers: 3, workerConnections: 1_000_000, sendfile: false, accessLog: 'json', watchTimeout: '1m' };
  const { controller } = await render({ options });
  const env = Object.fromEntries(controller.env.map(({ name, value }) => [name, value]));
  expect(resolveOptions(optionsSchema, {}, env)).toMatchObject(options);
});

test('values that Kubernetes takes only in some combinations come out in those', async () => {
  const service = { type: 'ClusterIP', externalTrafficPolicy: 'Local', spec: { externalIPs: ['10.99.0.9'] } };
  const { ofKind } = await render({ strategy: { type: 'Recreate' }, service });
  expect(ofKind('Deployment')[0].spec.strategy).toEqual({ type: 'Recreate' });
  const { data } = ofKind('ConfigMap').find((each) => each.data['service.yaml']);
  expect(parse(data['service.yaml']).spec.externalTrafficPolicy).toBe('Local');
});

test('a tag that is a number keeps its digits', async () => {
  expect((await render(EVERYTHING)).controller.image).toMatch(/^localhost\/evenkeel:20261220@sha256:a{64}$/);
});

test("workers follow nginx's CPU limit", async () => {
  const { controller } = await render({ nginx: { resources: { limits: { cpu: '2500m' } } } });
  const valueFrom = { resourceFieldRef: { containerName: 'nginx', resource: 'limits.cpu', divisor: '1' } };
  expect(controller.env).toContainEqual({ name: 'EVENKEEL_WORKERS', valueFrom });
});

test("nginx gets neither the token, the controller's state nor its processes", async () => {
  const { pod, nginx } = await render(EVERYTHING);
  expect(pod.automountServiceAccountToken).toBe(false);
  expect(pod.shareProcessNamespace).toBeUndefined();
  expect(nginx.volumeMounts.map(({ name }) => name)).toEqual(['nginx', 'sidecar', 'site']);
});

test('given namespaces, nothing is granted cluster-wide', async () => {
  const { ofKind } = await render({ watchNamespaces: ['shop', 'system'] });
  expect([...ofKind('ClusterRole'), ...ofKind('ClusterRoleBinding')]).toEqual([]);
  expect(ofKind('RoleBinding').map(({ metadata }) => metadata.namespace)).toEqual(['system', 'shop', 'system']);
});

test('an autoscaled Deployment leaves its replicas to the autoscaler', async () => {
  expect((await render()).ofKind('Deployment')[0].spec.replicas).toBe(2);
  expect((await render(EVERYTHING)).ofKind('Deployment')[0].spec).not.toHaveProperty('replicas');
});

test('the ServiceMonitor selects a Service that has its port', async () => {
  const { ofKind } = await render(EVERYTHING);
  const [{ spec }] = ofKind('ServiceMonitor');
  const service = ofKind('Service').find(({ metadata }) => metadata.name.endsWith('-peers'));
  expect(service.metadata.labels).toMatchObject(spec.selector.matchLabels);
  expect(service.spec.ports.map(({ name }) => name)).toContain(spec.endpoints[0].port);
});

test("the NetworkPolicy opens every port to clients but Evenkeel's own", async () => {
  const [{ ports }] = (await render(EVERYTHING)).ofKind('NetworkPolicy')[0].spec.ingress;
  const isOpen = (number) => ports.some((it) => it.protocol === 'TCP' && it.port <= number && number <= it.endPort);
  expect([1, 80, 26_589, 26_590, 26_591, 26_592, 65_535].filter((port) => !isOpen(port))).toEqual([26_590, 26_591]);
});

test("the example Application's values suit the chart", async () => {
  const { source } = parse(readFileSync(join(ROOT, 'examples/gitops/application.yaml'), 'utf8')).spec;
  expect(join(ROOT, source.path)).toBe(CHART);
  expect((await render(source.helm.valuesObject)).controller.image).toBe('registry.example.com/evenkeel:0.1.0');
});
