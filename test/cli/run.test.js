import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { childrenOf, isAlive, run, startProcess } from '../support/process.js';
import { EVENKEEL } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { nginxFlags } from './demo.js';

async function startShop(options) {
  const [backend, port] = [await startBackend('a'), await freePort()];
  const shop = balancer('shop', { port });
  const resources = [shop, backendServer('a', 'shop', { address: backend.address })];
  const evenkeel = await startEvenkeel({ resources, ...options });
  await evenkeel.ready(...resources);
  const serves = (at = port) => eventually(async () => expect((await request(at)).backend).toBe('a'));
  return { backend, port, shop, evenkeel, serves };
}

/** Sends a request that the backend answers only when `finish` is called. */
async function holdRequest(backend, port) {
  const arrived = once(backend.server, 'request');
  backend.handler = (incoming, response) => incoming.url === '/held' || response.end();
  const answer = request(port, { path: '/held' }).catch((error) => error);
  const [, response] = await arrived;
  return { answer, finish: () => response.end('done') };
}

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  test('a killed master is replaced, and the workers that it left finish their requests and go', async () => {
    const { backend, port, evenkeel, serves } = await startShop({ release });
    const [master, orphans] = [evenkeel.master(), await evenkeel.settledWorkers()];
    const held = await holdRequest(backend, port);
    process.kill(master, 'SIGKILL');
    await eventually(() => expect(evenkeel.workers().filter((pid) => !orphans.includes(pid))).toHaveLength(2));
    await serves();
    held.finish();
    expect((await held.answer).text).toBe('done');
    await eventually(() => expect(orphans.filter(isAlive)).toEqual([]));
  });

  test('nginx serves on when the controller is killed, and the next one adopts, reloads and ends it', async () => {
    const { port, shop, evenkeel, serves } = await startShop({ release, args: ['--access-log', 'json'] });
    const master = evenkeel.master();
    const load = startLoad(port);
    await evenkeel.stop('SIGKILL');
    evenkeel.process.child.stdout.destroy();
    const before = load.completed;
    await eventually(() => expect(load.completed).toBeGreaterThan(before + 50));
    await evenkeel.start();
    expect((await load.stop()).failures).toEqual([]);

    const next = await freePort();
    await evenkeel.apply(edited(shop, { port: next }));
    await serves(next);
    expect(evenkeel.master()).toBe(master);
    expect(await evenkeel.stop()).toBe(0);
    expect(isAlive(master)).toBe(false);
  });
});

test('an adopted nginx that dies is started again, and so is one that died with its controller', async () => {
  const { evenkeel, serves } = await startShop();
  await evenkeel.restart('SIGKILL');
  process.kill(evenkeel.master(), 'SIGKILL');
  await eventually(() => expect(childrenOf(evenkeel.process.pid)).toContain(evenkeel.master()));
  await serves();

  await evenkeel.stop('SIGKILL');
  const orphans = await evenkeel.settledWorkers();
  process.kill(evenkeel.master(), 'SIGKILL');
  await evenkeel.start();
  await eventually(() => expect(orphans.filter(isAlive)).toEqual([]));
  await serves();
});

test("a pid file that names another program, or another install's nginx, is not believed", async () => {
  const [ours, theirs] = [await startShop(), await startShop()];
  const workers = await theirs.evenkeel.settledWorkers();
  for (const pid of [startProcess('sleep', ['100']).pid, theirs.evenkeel.master()]) {
    await ours.evenkeel.stop();
    writeFileSync(join(ours.evenkeel.stateDir, 'nginx/nginx.pid'), `${pid}\n`);
    await ours.evenkeel.start();
    await ours.serves();
    expect(isAlive(pid)).toBe(true);
  }
  expect(theirs.evenkeel.workers()).toEqual(workers);
});

test.each(['SIGTERM', 'SIGINT', 'SIGHUP'])('%s lets a request finish, and leaves no process', async (signal) => {
  const { backend, port, evenkeel } = await startShop();
  const processes = [evenkeel.master(), ...(await evenkeel.settledWorkers())];
  const held = await holdRequest(backend, port);
  const stopped = evenkeel.stop(signal);
  await eventually(() => expect(request(port)).rejects.toThrow('ECONNREFUSED'));
  held.finish();
  expect((await held.answer).text).toBe('done');
  expect(await stopped).toBe(0);
  expect(processes.filter(isAlive)).toEqual([]);
});

test('a request that never ends does not keep Evenkeel from stopping', async () => {
  const { backend, port, evenkeel } = await startShop();
  const processes = [evenkeel.master(), ...(await evenkeel.settledWorkers())];
  const held = await holdRequest(backend, port);
  expect(await evenkeel.stop()).toBe(0);
  expect(await held.answer).toBeInstanceOf(Error);
  expect(processes.filter(isAlive)).toEqual([]);
});

test('a second controller on a state folder is refused and disturbs nothing, however long the path', async () => {
  const stateDir = join(scratchFolder(), 'a long name '.repeat(10));
  const { evenkeel, serves } = await startShop({ stateDir });
  const workers = await evenkeel.settledWorkers();
  const { code, stderr } = await run(EVENKEEL, [
    'run',
    '--dir',
    evenkeel.dir,
    '--state-dir',
    stateDir,
    ...nginxFlags(),
  ]);
  expect(code).toBe(1);
  expect(stderr).toContain(`another Evenkeel is using the state folder ${stateDir}`);
  await serves();
  expect(evenkeel.workers()).toEqual(workers);
});

test("Evenkeel's JSON log and nginx's own reach standard output", async () => {
  const { backend, port, evenkeel } = await startShop();
  let stdout = '';
  evenkeel.process.child.stdout.on('data', (chunk) => (stdout += chunk));
  await backend.stop();
  await request(port, { path: '/needle' });
  await evenkeel.stop();
  await eventually(() => expect(stdout).toMatch(/\[error\].*needle[^]*"stopping"/));
  expect(JSON.parse(/^.*"stopping".*$/m.exec(stdout)[0])).toMatchObject({ level: 'info', signal: 'SIGTERM' });
});

test('what cannot work is refused at once, in one line', async () => {
  const folder = scratchFolder();
  const dir = join(folder, 'manifests');
  mkdirSync(dir);
  writeFileSync(join(folder, 'file'), '');
  const { address } = await startBackend('squatter');
  const cases = [
    { args: ['--dir', `${dir}z`], message: 'is not a folder' },
    { args: ['--dir', dir, '--kubeconfig', 'x'], message: 'not both' },
    { args: ['--dir', dir, '--nginx', '/absent/nginx'], message: 'apt-get install nginx' },
    { args: ['--dir', dir, '--state-dir', join(folder, 'file/state')], message: 'choose another with --state-dir' },
    { args: ['--dir', dir, '--admin', address, '--probes', `127.0.0.1:${await freePort()}`], message: address },
  ];
  for (const { args, message } of cases) {
    const { code, stderr } = await run(EVENKEEL, [
      'run',
      '--state-dir',
      join(folder, 'state'),
      ...nginxFlags(),
      ...args,
    ]);
    expect(stderr).toContain(message);
    expect(stderr).toMatch(/^evenkeel: .*\n$/);
    expect(code).toBe(1);
  }
});
