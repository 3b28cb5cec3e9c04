import { beforeAll, expect, test } from 'vitest';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { count, open, reached, startPeer, stream } from './support.js';

const ALGORITHMS = ['RoundRobin', 'LeastConnections', 'SourceIP', 'Hash', 'Random', 'RandomTwo', 'LeastTime'];
const hash = { key: [{ type: 'ClientAddress' }] };

let evenkeel, a, b;

beforeAll(async () => {
  [a, b] = [await startPeer('a'), await startPeer('b')];
  evenkeel = await startEvenkeel();
});

async function serve(name, spec, ...peers) {
  const port = await freePort();
  const resources = stream(name.toLowerCase(), { protocol: 'TCP', port, ...spec }, ...peers);
  await evenkeel.apply(...resources);
  return { port, resources };
}

const names = async (times, port) => Object.keys(await count(times, () => reached(port))).sort();

test.each(['SourceIP', 'Hash'])('%s keeps each client on one member, and uses both', async (algorithm) => {
  const { port } = await serve(algorithm, { algorithm, ...(algorithm === 'Hash' && { hash }) }, a, b);
  const pairs = await count(90, async (index) => {
    const from = `10.99.3.${1 + (index % 30)}`;
    return `${await reached(port, { from })} ${from}`;
  });
  expect(Object.values(pairs)).toEqual(Array(30).fill(3));
  expect(new Set(Object.keys(pairs).map((pair) => pair.split(' ')[0]))).toEqual(new Set(['a', 'b']));
});

test.each(['LeastConnections', 'RandomTwo'])('%s avoids the member that holds a connection', async (algorithm) => {
  const { port } = await serve(algorithm, { algorithm }, a, b);
  const held = [];
  const counts = await count(20, async () => {
    held.push(await open(port));
    return (await held.at(-1).say('x')).split(' ')[0];
  });
  expect(counts).toEqual({ a: 10, b: 10 });
  const owners = await Promise.all(held.map(({ say }) => say('x')));
  for (const { socket } of held.filter((_, index) => owners[index] === 'b x')) socket.destroy();
  await eventually(async () => expect(await names(8, port)).toEqual(['b']));
});

test('Random follows weights', async () => {
  const { port } = await serve('random', { algorithm: 'Random' }, [a, { weight: 4 }], b);
  const counts = await count(200, () => reached(port));
  expect(counts.a + counts.b).toBe(200);
  expect(counts.a).toBeGreaterThan(125);
});

test('under every algorithm a backup waits, and takes over at once when the others die', async () => {
  const primary = await startPeer('primary');
  const balancers = [];
  for (const algorithm of ALGORITHMS) {
    const spec = { protocol: 'TCP', port: await freePort(), algorithm, ...(algorithm === 'Hash' && { hash }) };
    balancers.push(stream(`backup-${algorithm.toLowerCase()}`, spec, primary, [b, { availability: 'Backup' }]));
  }
  await evenkeel.apply(...balancers.flat());
  for (const [{ spec }] of balancers) expect(await names(4, spec.port), spec.algorithm).toEqual(['primary']);
  await primary.stop();
  for (const [{ spec }] of balancers) expect(await names(4, spec.port), spec.algorithm).toEqual(['b']);
});

test('maxConnections caps a member', async () => {
  const { port } = await serve('capped', {}, [a, { maxConnections: 1 }]);
  expect(await (await open(port)).say('x')).toBe('a x');
  expect(await reached(port)).toBe('nobody');
});

test('members change with no reload and no failure, and a connection outlives its member', async () => {
  const { port, resources } = await serve('changing', {}, a);
  const [balancer, first] = resources;
  const [, second] = stream('changing', balancer.spec, b);
  const held = await open(port);
  expect(await held.say('before')).toBe('a before');
  const workers = await evenkeel.settledWorkers();
  const seen = new Set();
  let running = true;
  const load = (async () => {
    while (running) seen.add(await reached(port));
  })();
  try {
    await evenkeel.apply(second);
    await eventually(() => expect(seen).toContain('b'));
    evenkeel.write(edited(first, { availability: 'Draining' }));
    await eventually(async () => expect(await names(10, port)).toEqual(['b']));
    await evenkeel.remove(first);
  } finally {
    running = false;
    await load;
  }
  expect(seen).toEqual(new Set(['a', 'b']));
  expect(await held.say('after')).toBe('a after');

  await evenkeel.remove(second);
  await evenkeel.condition(balancer, 'Ready', 'False', 'NoReadyMembers');
  await eventually(async () => expect(await reached(port)).toBe('nobody'));
  await evenkeel.apply(first, balancer);
  expect(await reached(port)).toBe('a');
  expect(evenkeel.workers()).toEqual(workers);
});

test('a member that gives the wrong reply to its health check leaves, and returns', async () => {
  const frail = await startPeer('frail');
  const healthCheck = { interval: '200ms', timeout: '1s', send: 'health\n', expect: { contains: 'well' } };
  const { port } = await serve('checked', { healthCheck }, a, frail);
  frail.health = 'sick';
  await eventually(async () => expect(await names(6, port)).toEqual(['a']));
  frail.health = 'well';
  await eventually(async () => expect(await names(6, port)).toEqual(['a', 'frail']));
});
