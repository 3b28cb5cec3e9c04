import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { EVENKEEL } from '../support/tools.js';
import { eventually } from '../support/wait.js';

let evenkeel, backend, shop;

const status = (...args) => run(EVENKEEL, ['status', '--admin', `127.0.0.1:${evenkeel.adminPort}`, ...args]);

beforeAll(async () => {
  backend = await startBackend('a');
  shop = balancer('shop', { port: await freePort(), hostnames: ['shop.test', 'www.shop.test'] });
  const good = [shop, backendServer('a', 'shop', { address: backend.address, weight: 5 })];
  const bad = balancer('team/bad', { algorithm: 'Randum', hostnames: ['\u001b[2Jx'] });
  evenkeel = await startEvenkeel({ resources: [...good, bad] });
  await evenkeel.ready(...good);
  await evenkeel.condition(bad, 'Ready', 'False');
});

test('the table says what serves and what is wrong, and passes no control character on', async () => {
  const { code, stdout } = await status();
  const rows = stdout.split('\n').map((row) => row.split(/ {2,}/));
  expect(rows).toContainEqual(['default/shop', 'HTTP', `${shop.spec.port}`, 'shop.test +1', '1/1', 'Yes']);
  expect(rows).toContainEqual(['default/a', 'shop', 'default', backend.address, '5', 'Available', '1/1', 'Yes']);
  expect(stdout).toMatch(/^team\/bad .* No \(InvalidSpec\)$/m);
  expect(stdout.match(/^Balancer team\/bad: .*did you mean "Random"/gm)).toHaveLength(1);
  expect(stdout).not.toContain('\u001b');
  expect(code).toBe(0);
});

test('--json gives the resources, and --namespace narrows them', async () => {
  const { balancers, backendServers } = JSON.parse((await status('--json', '--namespace', 'default')).stdout);
  expect(balancers).toEqual([await evenkeel.get(shop)]);
  expect(backendServers).toHaveLength(1);
});

test('a broken file is shown with its line while what it held serves on, after a restart too', async () => {
  writeFileSync(evenkeel.fileOf(shop), 'kind: Balancer\nspec: [\n');
  writeFileSync(join(evenkeel.dir, 'new.yaml'), 'apiVersion: evenkeel.dev/v1\nkind: Balanser\n');
  const expectBoth = async () => {
    const { stdout } = await status();
    expect(stdout).toMatch(/^Balancer default\/shop: .*Balancer.default.shop.yaml:2: is not valid YAML/m);
    expect(stdout).toMatch(/^new.yaml:2: .*did you mean "Balancer"/m);
    expect((await request(shop.spec.port, { host: 'shop.test' })).backend).toBe('a');
  };
  await eventually(expectBoth);
  await evenkeel.restart();
  await eventually(expectBoth);
});

test('it says so when nothing answers, something else does, or the token is refused', async () => {
  const ask = (address, ...args) => run(EVENKEEL, ['status', '--admin', address, ...args]);
  const failure = (text) => ({ code: 1, stderr: expect.stringContaining(text) });
  expect(await ask(`127.0.0.1:${await freePort()}`)).toMatchObject(failure('start "evenkeel run"'));
  const other = await startBackend('other');
  expect(await ask(other.address)).toMatchObject(failure("is not Evenkeel's admin port"));
  other.handler = (_, response) => response.writeHead(401).end();
  expect(await ask(`http://${other.address}/`, '--token', 'abc')).toMatchObject(failure('EVENKEEL_TOKEN'));
  expect(other.requests.at(-1).headers.authorization).toBe('Bearer abc');
});

test('the token can come from a file or a kubeconfig, and a broken one is not shown', async () => {
  const other = await startBackend('other');
  const file = join(scratchFolder(), 'credentials');
  const ask = (flag, content) => {
    writeFileSync(file, content);
    return run(EVENKEEL, ['status', '--admin', other.address, flag, file]);
  };
  const kubeconfig = (user) =>
    JSON.stringify({
      'current-context': 'a',
      contexts: [{ name: 'a', context: { cluster: 'a', user: 'a' } }],
      clusters: [{ name: 'a', cluster: { server: 'https://127.0.0.1:1' } }],
      users: [{ name: 'a', user }],
    });
  await ask('--token-file', 'from-file\r\n');
  expect(other.requests.at(-1).headers.authorization).toBe('Bearer from-file');
  await ask('--kubeconfig', kubeconfig({ token: 'from-kubeconfig' }));
  expect(other.requests.at(-1).headers.authorization).toBe('Bearer from-kubeconfig');
  expect((await ask('--kubeconfig', kubeconfig({}))).stderr).toContain('kubectl create token');
  expect((await ask('--kubeconfig', 'token: "hunter2')).stderr).toMatch(/^evenkeel: \S+: cannot be read \(\w+\)\n$/);
});
