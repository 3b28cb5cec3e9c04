import { expect, test } from 'vitest';
import { request } from '../support/client.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { startOrigin } from './origin.js';

test('a PURGE sent to one replica empties both, and says so if one cannot be reached', async () => {
  const cluster = await startCluster();
  const install = await installChart(cluster);
  const [port, origin] = [await freePort(), await startOrigin()];
  const cache = { valid: [{ for: '1h' }], purge: { allow: ['10.99.0.0/16'] } };
  await cluster.write(...site('shop', { port, cache }, { default: origin }));
  const replicas = [
    await install.startReplica({ host: '10.99.9.1' }),
    await install.startReplica({ host: '10.99.9.2' }),
  ];
  const send = ({ host }, method) => request(port, { address: host, host: 'shop.test', path: '/news', method });
  const statuses = () => Promise.all(replicas.map(async (replica) => (await send(replica)).headers['x-cache-status']));

  await eventually(async () => expect((await send(replicas[0], 'PURGE')).json().replicas).toBe(2));
  await eventually(async () => expect(await statuses()).toEqual(['HIT', 'HIT']));
  expect((await send(replicas[0], 'PURGE')).json()).toEqual({ removed: 2, replicas: 2 });
  expect(await statuses()).toEqual(['MISS', 'MISS']);

  await replicas[1].stop('SIGKILL');
  const partial = await send(replicas[0], 'PURGE');
  expect([partial.status, partial.json().message]).toEqual([502, expect.stringContaining(replicas[1].name)]);
  expect(await statuses()).toEqual(['MISS', 'HIT']);
});
