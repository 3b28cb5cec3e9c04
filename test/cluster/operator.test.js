import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { startBackend } from '../support/backend.js';
import { request, tally } from '../support/client.js';
import { ClusterEvenkeel } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { toYaml } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { EVENKEEL, ROOT } from '../support/tools.js';
import { eventually } from '../support/wait.js';

/** The demo's manifests, on ports that are free here. */
async function example(port) {
  const read = (file) => parseAllDocuments(readFileSync(join(ROOT, 'examples/demo', file), 'utf8'));
  const resources = [...read('balancer.yaml'), ...read('servers.yaml')].map((document) => document.toJS());
  for (const { kind, metadata, spec } of resources) {
    if (kind === 'Balancer') spec.port = port;
    else spec.address = (await startBackend(metadata.name, { host: '10.99.0.9' })).address;
  }
  return resources;
}

test('with a kubeconfig alone: kubectl apply, wait, get and delete', async () => {
  const cluster = await startCluster({ crds: false });
  const evenkeel = await new ClusterEvenkeel(cluster.kubeconfig, { localBackends: false }).start({ wait: false });
  await eventually(() => expect(evenkeel.output).toContain('install the CRDs'));
  await cluster.kubectl(['apply', '-f', join(ROOT, 'crds')]);
  await cluster.crdsServed();

  const port = await freePort();
  const resources = await example(port);
  const [name, ...servers] = resources.map(({ metadata }) => metadata.name);
  const input = toYaml(resources);
  await cluster.kubectl(['apply', '-f', '-'], { input });
  await cluster.kubectl(['wait', '--for=condition=Ready', `balancer/${name}`, '--timeout=60s']);
  expect((await request(port)).status).toBe(200);
  await cluster.kubectl(['wait', '--for=condition=Ready', 'backendservers', '--all', '--timeout=60s']);
  expect(new Set(Object.keys(await tally(20, port)))).toEqual(new Set(servers));

  const table = (await cluster.kubectl(['get', 'balancers'])).split('\n').map((row) => row.split(/ +/).join(' '));
  expect(table[0]).toBe('NAME PROTOCOL PORT HOSTNAME ADDRESS UP MEMBERS READY REASON AGE');
  expect(table[1]).toMatch(new RegExp(`^${name} HTTP ${port} [\\d.]+ (${servers.length}) \\1 True Ready \\d+s$`));
  expect(await cluster.kubectl(['get', 'bes'])).toMatch(/ 10\.99\.0\.9:\d+ +1 +1 +True /);
  expect(await cluster.kubectl(['diff', '-f', '-'], { input })).toBe('');

  await cluster.kubectl(['delete', 'bal', name]);
  await eventually(() => expect(request(port)).rejects.toThrow('ECONNREFUSED'));
  expect(await evenkeel.stop()).toBe(0);
});

test.each([
  [[], 'say where the resources are: --dir FOLDER or --kubeconfig FILE'],
  [['--kubeconfig', '/no/such/file'], 'cannot read the kubeconfig /no/such/file'],
  [['--kubeconfig', join(ROOT, 'deploy/namespace.yaml')], 'names no cluster'],
  [['--kubeconfig', '/no/such/file', '--peers', 'evenkeel'], '--peers needs --replica-name'],
])('run %j says what is wrong', async (args, message) => {
  const { stateDir } = new ClusterEvenkeel('');
  const common = ['--state-dir', stateDir, '--reload', 'sidecar', '--probes', `127.0.0.1:${await freePort()}`];
  const { code, stderr } = await run(process.execPath, [EVENKEEL, 'run', ...common, ...args], { env: {} });
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
});
