import { expect, test } from 'vitest';
import { request } from '../support/client.js';
import { ClusterEvenkeel, installChart } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { startOrigin } from './origin.js';

/** With the chart's arguments, but nginx as a child: its workers must be the controller's user, also if that is root. */
async function startReplica(install, name, host) {
  const { spec } = await install.cluster.get(install.object('apps/v1', 'Deployment'));
  const charted = spec.template.spec.containers[0].args.filter(
    (arg) => !/^(run$|--(state-dir|probes|reload)=)/.test(arg),
  );
  const probesPort = await freePort();
  const args = [...charted, '--replica-name', name, '--probes', `:${probesPort}`, '--bind', host];
  const replica = Object.assign(new ClusterEvenkeel(await install.kubeconfig(), { args }), { name, host, probesPort });
  await install.announce(await replica.start());
  return replica;
}

test('a PURGE sent to one replica empties both, and says so if one cannot be reached', async () => {
  const cluster = await startCluster();
  const install = await installChart(cluster);
  const [port, origin] = [await freePort(), await startOrigin()];
  const cache = { valid: [{ for: '1h' }], purge: { allow: ['10.99.0.0/16'] } };
  await cluster.write(...site('shop', { port, cache }, { default: origin }));
  const replicas = [await startReplica(install, 'one', '10.99.9.1'), await startReplica(install, 'two', '10.99.9.2')];
  const send = ({ host }, method) => request(port, { address: host, host: 'shop.test', path: '/news', method });
  const statuses = () => Promise.all(replicas.map(async (replica) => (await send(replica)).headers['x-cache-status']));

  await eventually(async () => expect((await send(replicas[0], 'PURGE')).json().replicas).toBe(2));
  await eventually(async () => expect(await statuses()).toEqual(['HIT', 'HIT']));
  expect((await send(replicas[0], 'PURGE')).json()).toEqual({ removed: 2, replicas: 2 });
  expect(await statuses()).toEqual(['MISS', 'MISS']);

  await replicas[1].stop('SIGKILL');
  const partial = await send(replicas[0], 'PURGE');
  expect([partial.status, partial.json().message]).toEqual([502, expect.stringContaining('on two (')]);
  expect(await statuses()).toEqual(['MISS', 'HIT']);
});
