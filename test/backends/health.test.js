import { beforeAll, expect, test } from 'vitest';
import { startLoad } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { siteOn, startBackends } from './support.js';

let evenkeel, port;

beforeAll(async () => {
  port = await freePort();
  evenkeel = await startEvenkeel();
});

/** Holds each probe of `backend` until the test answers it. */
function scriptProbes(backend) {
  const waiting = [];
  backend.handler = ({ url }, response) => (url === '/healthz' ? waiting.push(response) : response.end());
  const arrived = () => eventually(() => expect(waiting).toHaveLength(1), { interval: 10 });
  return {
    arrived,
    /** Returns once the next probe has come, and so the answer has been counted. */
    async answer(body) {
      await arrived();
      waiting.pop().end(body);
      await arrived();
    },
  };
}

const CHECK = {
  path: '/healthz',
  interval: '100ms',
  timeout: '1m',
  match: { body: { contains: 'maintenance', negate: true } },
};

test('a member in maintenance leaves after `fails`, returns after `passes`, and climbs during slowStart', async () => {
  const [a, b] = await startBackends('a', 'b');
  const site = siteOn(port, { healthCheck: { ...CHECK, fails: 3, passes: 2 }, slowStart: '8s' });
  const server = site.server(b);
  const probes = scriptProbes(b);
  evenkeel.write(server);
  await evenkeel.apply(site.balancer, site.server(a));
  await evenkeel.condition(server, 'Ready', 'False', 'Checking');
  expect(await site.tally(10)).toEqual({ a: 10 });
  const config = evenkeel.config();
  await probes.answer('ok');
  await site.reaches(['a', 'b']);

  for (const body of ['maintenance', 'maintenance', 'ok', 'maintenance', 'maintenance']) await probes.answer(body);
  await eventually(async () => expect((await evenkeel.get(server)).status.lastProbeFailure).toBeDefined());
  await evenkeel.ready(server);
  await probes.answer('down for maintenance');
  const { message } = await evenkeel.condition(server, 'Ready', 'False', 'Unhealthy');
  expect(message).toContain(`${b.address}: the body must not contain "maintenance"`);
  await site.reaches(['a']);
  await probes.answer('ok');
  expect(await site.tally(30)).toEqual({ a: 30 });
  await probes.answer('ok');

  const shares = [];
  await eventually(async () => {
    const share = ((await site.tally(40)).b ?? 0) / 40;
    if (share > 0) shares.push(share);
    expect(share).toBeGreaterThanOrEqual(0.475);
  });
  expect(shares[0]).toBeLessThan(0.3);
  expect(shares.some((share) => share >= 0.3 && share < 0.45)).toBe(true);
  expect(evenkeel.config()).toBe(config);
});

test('a backup serves while the primary fails its check, even though that still answers requests', async () => {
  const [a, b] = await startBackends('a', 'b');
  const site = siteOn(port, { algorithm: 'SourceIP', healthCheck: CHECK });
  await evenkeel.apply(site.balancer, site.server(a), site.server(b, { availability: 'Backup' }));
  expect(await site.tally(6)).toEqual({ a: 6 });
  a.handler = (_incoming, response) => response.end('maintenance');
  await site.reaches(['b']);
  b.handler = a.handler;
  await site.reaches(['503']);
  a.handler = undefined;
  await site.reaches(['a']);
});

test('adding a health check to a serving pool fails no request', async () => {
  const [a] = await startBackends('a');
  const site = siteOn(port);
  await evenkeel.apply(site.balancer, site.server(a));
  const load = startLoad(port, { host: site.host });
  const probes = scriptProbes(a);
  evenkeel.write(edited(site.balancer, { healthCheck: CHECK }));
  await probes.arrived();
  expect(await site.tally(20)).toEqual({ a: 20 });
  await probes.answer('ok');
  expect((await load.stop()).failures).toEqual([]);
});

test.each(['current', 'older'])(
  'a controller that is killed and restarts empties no pool: %s nginx',
  async (release) => {
    const [slow, sick, added] = await startBackends('slow', 'sick', 'added');
    const ownPort = await freePort();
    const site = siteOn(ownPort, { healthCheck: CHECK });
    sick.handler = (_incoming, response) => response.end('maintenance');
    const own = await startEvenkeel({ release, resources: [site.balancer, site.server(slow), site.server(sick)] });
    await own.ready(site.balancer, site.server(slow));
    const load = startLoad(ownPort, { host: site.host, agent: false, pause: 20 });
    const probes = scriptProbes(slow);
    await probes.arrived();
    await own.restart('SIGKILL');
    own.write(site.server(added));
    await site.reaches(['slow', 'added']);
    expect((await load.stop()).failures).toEqual([]);
    expect(load.backends.sick).toBeUndefined();
  },
);

test('under LeastTime a member that is 50 ms slower gets clearly less, and wins it back', async () => {
  const [fast, slow] = await startBackends('fast', 'slow');
  const site = siteOn(port, { algorithm: 'LeastTime' });
  await evenkeel.apply(site.balancer, site.server(fast), site.server(slow));
  const config = evenkeel.config();
  // One request at a time, so that open connections tell nginx nothing.
  const share = async () => ((await site.tally(40)).slow ?? 0) / 40;
  slow.handler = (_incoming, response) => setTimeout(() => response.end(), 50);
  await eventually(async () => expect(await share()).toBeLessThanOrEqual(0.225));
  slow.handler = undefined;
  await eventually(async () => expect(await share()).toBeGreaterThanOrEqual(0.45));
  expect(evenkeel.config()).toBe(config);
});
