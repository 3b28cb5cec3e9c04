import { beforeAll, describe, expect, test } from 'vitest';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { holding, siteOn, startBackends } from './support.js';

const HASH = { algorithm: 'Hash', hash: { key: [{ type: 'QueryParameter', name: 'user' }] } };
const ALGORITHMS = [
  ...['RoundRobin', 'LeastConnections', 'SourceIP', 'Random', 'RandomTwo', 'LeastTime'].map((algorithm) => ({
    algorithm,
  })),
  HASH,
];
const asUser = (index) => ({ path: `/?user=${index}`, localAddress: `10.99.1.${1 + (index % 250)}` });

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port;

  beforeAll(async () => {
    port = await freePort();
    evenkeel = await startEvenkeel({ release });
  });

  async function placesOf(site, count) {
    const places = [];
    for (let user = 0; user < count; user++) places.push((await site.get(asUser(user))).backend);
    return places;
  }

  test('weights 5:1 split 600 requests 500:100, and a backup gets none', async () => {
    const [a, b, c] = await startBackends('a', 'b', 'c');
    const site = siteOn(port);
    const servers = [site.server(a, { weight: 5 }), site.server(b), site.server(c, { availability: 'Backup' })];
    await evenkeel.apply(site.balancer, ...servers);
    expect(await site.tally(600)).toEqual({ a: 500, b: 100 });
  });

  test.each(ALGORITHMS)('under $algorithm, backups take over without a failed request', async (settings) => {
    const [a, b, gone, spare] = await startBackends('a', 'b', 'gone', 'spare');
    const site = siteOn(port, settings);
    const backups = [gone, spare].map((backend) => site.server(backend, { availability: 'Backup' }));
    await evenkeel.apply(site.balancer, site.server(a), site.server(b), ...backups);
    expect(Object.keys(await site.tally(40, asUser)).join()).toMatch(/^[ab](,[ab])?$/);
    await Promise.all([a.stop(), b.stop(), gone.stop()]);
    expect(await site.tally(40, asUser)).toEqual({ spare: 40 });
  });

  test('Random survives a lone primary with several backups that fail', async () => {
    const [a, spare, ...dead] = await startBackends('a', 'spare', 'x', 'y', 'z');
    const site = siteOn(port, { algorithm: 'Random' });
    const backups = [...dead, spare].map((backend) => site.server(backend, { availability: 'Backup', maxFails: 0 }));
    await evenkeel.apply(site.balancer, site.server(a, { maxFails: 0 }), ...backups);
    await Promise.all([a, ...dead].map((backend) => backend.stop()));
    expect(await site.tally(60)).toEqual({ spare: 60 });
  });

  test.each([HASH, { algorithm: 'SourceIP' }])('$algorithm moves keys only to a new member', async (settings) => {
    const [a, b, c] = await startBackends('a', 'b', 'c');
    const site = siteOn(port, settings);
    await evenkeel.apply(site.balancer, site.server(a), site.server(b));
    const before = await placesOf(site, 120);
    expect(new Set(before)).toEqual(new Set(['a', 'b']));
    expect(await placesOf(site, 120)).toEqual(before);
    await evenkeel.apply(site.server(c));
    const moved = (await placesOf(site, 120)).filter((place, user) => place !== before[user]);
    expect(new Set(moved)).toEqual(new Set(['c']));
    expect(moved.length).toBeLessThan(70);
  });

  test('Random follows weights in no fixed order', async () => {
    const [a, b] = await startBackends('a', 'b');
    const site = siteOn(port, { algorithm: 'Random' });
    await evenkeel.apply(site.balancer, site.server(a, { weight: 3 }), site.server(b));
    const order = (await placesOf(site, 400)).join('');
    expect(b.requests.length).toBeGreaterThan(55);
    expect(b.requests.length).toBeLessThan(150);
    expect(order).toContain('bb');
  });

  test.each(['LeastConnections', 'RandomTwo'])('%s avoids a busy member', async (algorithm) => {
    const [a, b] = await startBackends('a', 'b');
    const site = siteOn(port, { algorithm });
    await evenkeel.apply(site.balancer, site.server(a), site.server(b));
    const held = holding();
    a.handler = b.handler = held.handler;
    const slow = site.get({ path: '/hold' });
    await eventually(() => expect(held.waiting).toHaveLength(1));
    const counts = await site.tally(60);
    held.release();
    expect(counts[(await slow).backend] ?? 0).toBeLessThan(8);
  });

  test('a member at maxConnections is passed over', async () => {
    const [a, b] = await startBackends('a', 'b');
    const site = siteOn(port);
    await evenkeel.apply(site.balancer, site.server(a, { weight: 100, maxConnections: 2 }), site.server(b));
    const held = holding();
    a.handler = held.handler;
    const slow = [site.get({ path: '/hold' }), site.get({ path: '/hold' })];
    await eventually(() => expect(held.waiting).toHaveLength(2));
    expect(await site.tally(10)).toEqual({ b: 10 });
    held.release();
    await Promise.all(slow);
    expect((await site.tally(10)).a).toBeGreaterThan(5);
  });

  test('a member is left out after maxFails failures, and tried again after failTimeout', async () => {
    const [a, b] = await startBackends('a', 'b');
    const site = siteOn(port, { keepAlive: { enabled: false } });
    const flaky = site.server(a, { maxFails: 2, failTimeout: '1h' });
    await evenkeel.apply(site.balancer, flaky, site.server(b));
    a.handler = (incoming) => incoming.socket.destroy();
    expect(await site.tally(30)).toEqual({ b: 30 });
    expect(a.requests).toHaveLength(2);
    await evenkeel.apply(edited(flaky, { failTimeout: '1s' }));
    expect(await site.tally(10)).toEqual({ b: 10 });
    a.handler = undefined;
    await site.reaches(['a', 'b']);
  });

  test('a pool with no member answers 503, and serves again once it has one', async () => {
    const [a] = await startBackends('a');
    const site = siteOn(port);
    const server = site.server(a, { maxConnections: 1 });
    await evenkeel.apply(site.balancer, server);
    evenkeel.write(edited(server, { availability: 'Unavailable' }));
    await site.reaches(['503']);
    const together = await Promise.all(Array.from({ length: 20 }, () => site.get({ method: 'POST', body: 'x' })));
    expect(new Set(together.map(({ status }) => status))).toEqual(new Set([503]));
    await evenkeel.apply(server);
    expect(await site.tally(5)).toEqual({ a: 5 });
  });
});
