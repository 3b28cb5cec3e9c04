import { existsSync, statSync, truncateSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { request, startLoad } from '../support/client.js';
import { SIDECAR, startSidecar } from '../support/cluster-sidecar.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { startProcess } from '../support/process.js';
import { tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';

const probe = async (evenkeel, path) => (await request(evenkeel.probesPort, { path })).status;

// Debian's image has dash, and Alpine's has BusyBox.
describe.each([
  ['sh', () => ['sh']],
  ['BusyBox', () => [tool('busybox/bin/busybox'), 'sh']],
])('under %s', (_, shell) => {
  async function startPod() {
    const [port, backend] = [await freePort(), await startBackend('a')];
    const resources = [balancer('shop', { port }), backendServer('a', 'shop', { address: backend.address })];
    const evenkeel = await startEvenkeel({ resources, args: ['--reload', 'sidecar'], wait: false });
    await eventually(() => expect(evenkeel.output).toContain('waiting for nginx'));
    expect([await probe(evenkeel, '/healthz'), await probe(evenkeel, '/readyz')]).toEqual([200, 503]);
    const sidecar = startSidecar(evenkeel, shell());
    await evenkeel.started();
    return { evenkeel, sidecar, backend, port, shop: resources[0] };
  }

  test("changes are tested and loaded, and nginx's complaints reach status", async () => {
    const { evenkeel, port, shop } = await startPod();
    const taken = await freePort();
    const squatter = createServer().listen(taken);
    cleanUp(() => squatter.close());
    const refused = balancer('refused', { port: await freePort(), routes: [{ path: '/(?<=a+)b', pathType: 'Regex' }] });
    const blocked = balancer('blocked', { port: taken });
    evenkeel.write(refused, blocked);
    await evenkeel.condition(refused, 'Accepted', 'False', 'RefusedByNginx');
    await evenkeel.condition(blocked, 'Programmed', 'False', 'PortUnavailable');

    await evenkeel.apply(edited(shop, { hostnames: ['shop.test'] }));
    expect([(await request(port, { host: 'shop.test' })).status, (await request(port)).status]).toEqual([200, 404]);
  });

  test('the controller may be killed or stopped alone, and no request fails', async () => {
    const { evenkeel, port } = await startPod();
    const [workers, load] = [await evenkeel.settledWorkers(), startLoad(port)];
    await evenkeel.restart('SIGKILL');
    await evenkeel.restart();
    expect((await load.stop()).failures).toEqual([]);
    expect(evenkeel.workers()).toEqual(workers);
  });

  test('the sidecar ends with nginx, and its successor serves what changed meanwhile', async () => {
    const { evenkeel, sidecar, shop } = await startPod();
    process.kill(evenkeel.master(), 'SIGKILL');
    expect(await sidecar.exited).toBe(1);
    await sidecar.kill();
    await eventually(async () => expect(await probe(evenkeel, '/readyz')).toBe(503));
    const moved = edited(shop, { port: await freePort() });
    evenkeel.write(moved);
    await eventually(() => expect(evenkeel.output).toContain('no sidecar is listening'));

    startSidecar(evenkeel, shell());
    await evenkeel.ready(moved);
    expect([await probe(evenkeel, '/readyz'), (await request(moved.spec.port)).status]).toEqual([200, 200]);
  });

  test('the traffic log is emptied when it grows while no controller reads it', async () => {
    const { evenkeel } = await startPod();
    await evenkeel.stop();
    const log = join(evenkeel.stateDir, 'nginx/traffic.log');
    truncateSync(log, 100 * 2 ** 20);
    await eventually(() => expect(statSync(log).size).toBe(0));
  });

  test.each(['SIGQUIT', 'SIGTERM'])(
    '%s drains nginx, and the controller is held until that is done',
    async (signal) => {
      const { evenkeel, sidecar, backend, port } = await startPod();
      const root = join(evenkeel.stateDir, 'nginx');
      const arrived = new Promise((resolve) => (backend.handler = (_request, response) => resolve(response)));
      const [answer, response] = [request(port), await arrived];

      sidecar.child.kill(signal);
      await eventually(() => expect(existsSync(join(root, 'sidecar/draining'))).toBe(true));
      const hook = startProcess(shell()[0], [...shell().slice(1), SIDECAR, 'outlast', root, '0']);
      await eventually(async () => expect(await probe(evenkeel, '/readyz')).toBe(503));
      await expect(request(port)).rejects.toThrow('ECONNREFUSED');
      expect(hook.child.exitCode).toBeNull();

      response.end('late');
      expect([(await answer).text, await sidecar.exited, await hook.exited]).toEqual(['late', 0, 0]);
    },
  );
});

test('a controller that is still waiting for its sidecar stops cleanly', async () => {
  const evenkeel = await startEvenkeel({ args: ['--reload', 'sidecar'], wait: false });
  await eventually(() => expect(evenkeel.output).toContain('waiting for nginx'));
  expect(await evenkeel.stop()).toBe(0);
});
