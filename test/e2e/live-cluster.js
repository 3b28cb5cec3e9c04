import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cleanUp } from '../support/cleanup.js';
import { object, service } from '../support/cluster-manifests.js';
import { clusterTool, output } from '../support/cluster-tools.js';
import { toYaml } from '../support/manifests.js';
import { startProcess } from '../support/process.js';
import { ROOT } from '../support/tools.js';
import { eventually } from '../support/wait.js';

/** The release's namespace, which enforces the restricted standard, and that of the backends and clients. */
export const SYSTEM = 'evenkeel-e2e';
export const APPS = 'evenkeel-e2e-apps';

const IMAGE = process.env.E2E_IMAGE ?? 'localhost/evenkeel:latest';
const NGINX_IMAGE = process.env.E2E_NGINX_IMAGE ?? 'localhost/nginx:latest';
const POD_FILES = ['e2e/pod/agent.js', 'e2e/pod/backend.js', 'support/client.js', 'support/cleanup.js'];

const program = (name) => (spawnSync(name, ['--help']).error ? clusterTool(name) : name);
const [KUBECTL, HELM] = [program('kubectl'), program('helm')];

export const kubectl = (namespace, ...args) => output(KUBECTL, ['-n', namespace, ...args]);
export const helm = (...args) => output(HELM, ['-n', SYSTEM, ...args]);
export const get = async (namespace, ...what) => JSON.parse(await kubectl(namespace, 'get', ...what, '-o', 'json'));
export const pipe = (args, input) => output(KUBECTL, args, { input });
export const apply = (...objects) => pipe(['apply', '-f', '-'], toYaml(objects));

function imageValues(image) {
  const [, repository, tag] = /^(.+):([^:/]+)$/.exec(image) ?? [image, image, 'latest'];
  return { repository, tag };
}

/** `verb` is install or upgrade. */
export function release(verb, values = {}) {
  const images = { image: imageValues(IMAGE), nginx: { image: imageValues(NGINX_IMAGE) } };
  const input = JSON.stringify({ ...images, service: { type: 'ClusterIP' }, ...values });
  const chart = join(ROOT, 'charts/evenkeel');
  return output(HELM, [verb, '-n', SYSTEM, 'evenkeel', chart, '-f', '-', '--wait', '--timeout=4m'], { input });
}

/** Evenkeel's pods, without those that are being deleted. */
export async function replicas() {
  const { items } = await get(SYSTEM, 'pods', '-l', 'app.kubernetes.io/name=evenkeel');
  return items.filter(({ metadata }) => !metadata.deletionTimestamp);
}

export async function rollOut(namespace, deployment) {
  await kubectl(namespace, 'rollout', 'status', `deployment/${deployment}`, '--timeout=4m');
  const leaving = async () => (await get(namespace, 'pods')).items.filter(({ metadata }) => metadata.deletionTimestamp);
  await eventually(
    async () => {
      if ((await leaving()).length > 0) throw new Error(`old pods are left in ${namespace}`);
    },
    { timeout: 90_000, interval: 500 },
  );
}

/** Waits until a Balancer is Ready, and gives the address and port in its status. */
export async function served({ metadata: { namespace, name } }) {
  await kubectl(namespace, 'wait', '--for=condition=Ready', `balancer/${name}`, '--timeout=60s');
  const { status } = await get(namespace, 'balancer', name);
  return { address: status.addresses[0].value, port: status.port };
}

/** The controller's image has Node.js, so the tests need no other. */
function nodePod(command, container, spec) {
  const volumeMounts = [{ name: 'e2e', mountPath: '/e2e' }];
  return {
    containers: [{ name: 'main', image: IMAGE, imagePullPolicy: 'IfNotPresent', command, volumeMounts, ...container }],
    volumes: [{ name: 'e2e', configMap: { name: 'e2e' } }],
    ...spec,
  };
}

/** A Deployment and its Service, with the ports `http` and `udp`. */
export async function startBackends(name, count) {
  const labels = { app: name };
  const spec = nodePod(['node', '/e2e/backend.js'], {
    ports: [{ name: 'web', containerPort: 8080 }],
    readinessProbe: { httpGet: { port: 'web' }, periodSeconds: 1, timeoutSeconds: 5 },
    // Kubernetes signals a pod and removes its endpoint at the same time, so every backend needs this.
    lifecycle: { preStop: { exec: { command: ['sleep', '3'] } } },
  });
  const front = service(`${APPS}/${name}`, [
    { name: 'http', port: 80, targetPort: 'web' },
    { name: 'udp', port: 8080, protocol: 'UDP' },
  ]);
  front.spec.selector = labels;
  const deployment = { replicas: count, selector: { matchLabels: labels }, template: { metadata: { labels }, spec } };
  await apply(front, object('apps/v1', 'Deployment', `${APPS}/${name}`, { spec: deployment }));
  await rollOut(APPS, name);
}

const agentArgs = (pod, action, input) => [
  'exec',
  '-i',
  pod,
  '--',
  'node',
  '/e2e/agent.js',
  action,
  JSON.stringify(input),
];

async function startAgent(name, spec) {
  const pod = nodePod(['sleep', '3600'], {}, { terminationGracePeriodSeconds: 0, ...spec });
  await apply(object('v1', 'Pod', `${APPS}/${name}`, { spec: pod }));
  await kubectl(APPS, 'wait', '--for=condition=Ready', `pod/${name}`, '--timeout=2m');
}

/** Runs one of the actions of pod/agent.js inside the cluster. */
export async function fromClient(action, input) {
  return JSON.parse(await kubectl(APPS, ...agentArgs('client', action, input)));
}

/** Takes `port` and the options of test/support/client.js. */
export const request = (options) => fromClient('request', options);

/** Runs `action` under load from inside the cluster, and gives `{completed, failures, backends}`. */
export async function underLoad(target, action) {
  const load = startProcess(KUBECTL, ['-n', APPS, ...agentArgs('client', 'load', target)], { stdio: 'pipe' });
  const printed = (pattern) => eventually(() => pattern.exec(load.output)[0]);
  await printed(/started/);
  await action();
  load.child.stdin.end();
  const result = JSON.parse(await printed(/^\{.*\}\n/m));
  console.log(`${result.completed} requests, ${result.failures.length} failed`);
  if (result.failures.length > 0) {
    console.log(
      await kubectl(SYSTEM, 'logs', '-l', 'app.kubernetes.io/name=evenkeel', '--all-containers', '--tail=30'),
    );
  }
  return result;
}

/** Sends SIGKILL to the `controller` or `nginx` container of one of Evenkeel's pods. */
export async function killContainer({ metadata, spec: { nodeName } }, container) {
  const agent = `on-${nodeName}`.slice(0, 63);
  await startAgent(agent, { nodeName, hostPID: true });

  const input = { pod: metadata.name, command: container === 'nginx' ? 'sidecar.sh' : '--reload=sidecar' };
  await kubectl(APPS, ...agentArgs(agent, 'kill', input));
}

/** Installs the chart and starts the client pod. All of it but the CRDs is removed afterwards. */
export async function install(values) {
  if (!process.env.KUBECONFIG) throw new Error('set KUBECONFIG to a throwaway cluster: these tests install into it');
  const namespace = (name, level) => ({
    apiVersion: 'v1',
    kind: 'Namespace',
    metadata: { name, labels: { 'pod-security.kubernetes.io/enforce': level } },
  });
  const files = POD_FILES.map((path) => [basename(path), readFileSync(join(ROOT, 'test', path), 'utf8')]);
  const data = { ...Object.fromEntries(files), 'package.json': '{"type": "module"}' };
  await apply(namespace(SYSTEM, 'restricted'), namespace(APPS, 'privileged'));
  cleanUp(async () => {
    await helm('uninstall', 'evenkeel', '--ignore-not-found');
    await kubectl(SYSTEM, 'delete', 'namespace', SYSTEM, APPS, '--timeout=3m');
  });
  await apply(object('v1', 'ConfigMap', `${APPS}/e2e`, { data }));
  await release('install', values);
  await startAgent('client');
}
