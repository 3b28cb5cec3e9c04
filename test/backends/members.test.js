import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { membershipOf } from '../../src/backends/membership.ts';
import { offlineMembers } from '../../src/backends/offline.ts';
import { Speeds } from '../../src/backends/speeds.ts';
import { apportion, apportionRing, MAX_WEIGHT } from '../../src/backends/weights.ts';
import { slimService } from '../../src/sources/objects.ts';
import { startBackend } from '../support/backend.js';
import { scratchFolder } from '../support/cleanup.js';
import { OPEN_POLICY } from '../support/snapshot.js';
import { eventually } from '../support/wait.js';
import { makeBackends, poolOf, servicesSnapshot } from './support.js';

const port = (name, number, protocol = 'TCP') => ({ name, port: number, protocol });
const pod = (address, fields) => ({ address, ready: true, serving: true, terminating: false, ...fields });
const slice = (ports, endpoints, addressType = 'IPv4') => ({ addressType, ports, endpoints });
const many = (count) => Array.from({ length: count }, (_, index) => pod(`10.0.${index >> 8}.${index & 255}`));

function webService(slices, fields) {
  return { 'default/web': { service: { ports: [port('http', 80), port('dns', 53, 'UDP')], ...fields }, slices } };
}

function addressesOf(services, server = {}, settings = {}) {
  const members = offlineMembers(servicesSnapshot(services), OPEN_POLICY);
  return members(poolOf([{ service: 'default/web', ...server }], settings)).map(({ address }) => address);
}

describe('Services', () => {
  test('each slice gives its own number for a named port, and one with no port is skipped', () => {
    const services = webService([
      slice([port('metrics', 9090), port('http', 8080)], [pod('10.0.0.1'), pod('10.0.0.4', { ready: false })]),
      slice([port('http', 8081)], [pod('10.0.0.2')]),
      slice([], [pod('10.0.0.3')]),
      slice([port('http', undefined)], [pod('10.0.0.5')]),
    ]);
    expect(addressesOf(services, { port: 'http' })).toEqual(['10.0.0.1:8080', '10.0.0.2:8081']);
    expect(addressesOf(services, { port: 80 })).toEqual(['10.0.0.1:8080', '10.0.0.2:8081']);
  });

  test('an endpoint in two slices counts once', () => {
    const copies = [pod('10.0.0.1', { ready: false }), pod('10.0.0.1'), pod('10.0.0.1')];
    expect(addressesOf(webService(copies.map((copy) => slice([port('http', 80)], [copy]))))).toEqual(['10.0.0.1:80']);
  });

  test("a dual-stack pod counts once, in the Service's primary family", () => {
    const slices = [
      slice([port('http', 80)], [pod('10.0.0.1', { target: 'a' }), pod('10.0.0.2', { target: 'b' })]),
      slice([port('http', 80)], [pod('fd00:0::1', { target: 'a' })], 'IPv6'),
    ];
    expect(addressesOf(webService(slices))).toEqual(['10.0.0.1:80', '10.0.0.2:80']);
    expect(addressesOf(webService(slices, { ipFamilies: ['IPv6', 'IPv4'] }))).toEqual(['10.0.0.2:80', '[fd00::1]:80']);
  });

  test('a UDP pool takes the UDP port, and a headless Service needs to declare none', () => {
    const slices = [slice([port('dns', 5353, 'UDP')], [pod('10.0.0.1')])];
    expect(addressesOf(webService(slices), { port: 53 }, { transport: 'udp' })).toEqual(['10.0.0.1:5353']);
    expect(addressesOf(webService(slices, { ports: [] }), { port: 9000 })).toEqual(['10.0.0.1:9000']);
    const headless = slimService({ spec: { clusterIP: 'None', ports: [{ name: 'metrics', port: 9090 }] } });
    expect(addressesOf(webService(slices, headless), { port: 9000 })).toEqual(['10.0.0.1:9000']);
  });

  test('offline, names stay names', () => {
    expect(addressesOf(webService([], { externalName: 'DB.example.test' }))).toEqual(['db.example.test.:80']);
  });

  test.each([
    ['ServiceNotFound', {}, 80, 'there is no Service default/web'],
    ['PortNotFound', webService([]), 53, 'has no TCP port 53; use one of http (80)'],
    ['ForbiddenAddress', webService([slice([port('http', 80)], [pod('127.0.0.1')])]), 80, 'is a loopback address'],
  ])('%s is reported', (reason, services, number, message) => {
    const backends = makeBackends({ services, policy: { allowLocalBackends: false } });
    backends.setPool(poolOf([{ service: 'default/web', port: number }]));
    const { serving, servers } = backends.report('pool');
    expect(servers[0].unresolved).toMatchObject({ reason, fault: { message: expect.stringContaining(message) } });
    expect(serving).toBe(false);
  });

  test('a change is announced once, and only for the pools that use the Service', async () => {
    const services = webService([]);
    const backends = makeBackends({ services });
    const pools = [poolOf([{ service: 'default/web' }]), poolOf(['10.0.0.9:80'], { id: 'other' })];
    for (const pool of pools) backends.setPool(pool);
    await backends.open();
    const changed = [];
    backends.on('change', ({ id }) => changed.push(id));
    backends.setPool(structuredClone(pools[1]));
    for (const count of [1, 2, 3]) {
      services['default/web'].slices = [slice([port('http', 80)], many(count))];
      backends.serviceChanged('default/web');
    }
    expect(backends.members(pools[0])).toHaveLength(3);
    await eventually(() => expect(changed).toEqual(['pool']));
  });

  test('endpoints past what nginx can be told are reported', async () => {
    const backends = makeBackends({ services: webService([slice([port('http', 80)], many(3000))]) });
    await backends.listen(scratchFolder());
    const pool = poolOf([{ service: 'default/web' }]);
    backends.setPool(pool);
    expect(backends.members(pool)).toHaveLength(2179);
    expect(backends.report('pool').servers[0].unresolved.reason).toBe('TooManyEndpoints');
  });
});

describe('weights', () => {
  const share = fc.record({ weight: fc.integer({ min: 1, max: 100 }), count: fc.integer({ min: 1, max: 12 }) });
  const shares = fc.array(share, { minLength: 1, maxLength: 6 });
  const withPrevious = (list, weights) => list.map((each, index) => ({ ...each, previous: weights[index] }));

  test('each BackendServer gets its share within 2%, whatever its count and history', () => {
    const property = fc.property(shares, shares, (before, list) => {
      const weights = apportion(withPrevious(list, apportion(before, MAX_WEIGHT)), MAX_WEIGHT);
      const units = list.map(({ weight, count }, index) => (weights[index] * count) / weight);
      expect(Math.max(...units) / Math.min(...units)).toBeLessThan(1.021);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });

  test('weights fit 16 bits, and a ring stays small, at any extreme', () => {
    const extreme = fc.record({ weight: fc.constantFrom(1, 7, 10_000), count: fc.constantFrom(1, 3, 2000) });
    const property = fc.property(fc.array(extreme, { minLength: 1, maxLength: 5 }), (list) => {
      const ring = apportionRing(list, false, 1);
      for (const weight of [...apportion(list, MAX_WEIGHT), ...ring]) {
        expect(Number.isInteger(weight) && weight >= 1 && weight <= MAX_WEIGHT).toBe(true);
      }
      const total = list.reduce((sum, { count }, index) => sum + count * (ring[index] - 1), 0);
      expect(total).toBeLessThanOrEqual(4096);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test.each([
    [1, 20],
    [5, 50],
    [10, 100],
  ])('under hashing and slow start, a canary of %i% with %i pods gets about that', (percent, pods) => {
    const servers = [100 - percent, percent].map((weight) => ({ service: 'default/web', weight }));
    const pool = poolOf(servers, { algorithm: 'SourceIP', slowStart: '30s' });
    const candidates = many(pods).map(({ address }) => ({ address, terminating: false, factor: 1 }));
    const { members } = membershipOf(
      pool,
      pool.servers.map((server) => ({ server, candidates })),
      new Map(),
    );
    const [stable, canary] = [members[0].weight, members.at(-1).weight];
    expect(Math.abs((100 * canary) / (stable + canary) / percent - 1)).toBeLessThan(0.3);
  });

  test('a lone Service keeps its weight as it scales, and a reweight changes only that BackendServer', () => {
    expect(apportion([{ weight: 3, count: 7, previous: 1 }], MAX_WEIGHT)).toEqual([1]);
    const list = [5, 5, 10].map((weight) => ({ weight, count: 1 }));
    expect(apportion(withPrevious(list, [5, 1, 10]), MAX_WEIGHT)).toEqual([5, 5, 10]);
  });
});

describe('LeastTime', () => {
  const factorsAfter = (speeds, times) => {
    for (let round = 0; round < 6; round++)
      for (const [name, time] of Object.entries(times)) speeds.observe(name, time, 100);
    speeds.review(new Set(Object.keys(times)));
    return Object.keys(times).map((name) => speeds.factor(name));
  };

  test('weights follow large differences and ignore small ones', () => {
    const speeds = new Speeds();
    expect(factorsAfter(speeds, { a: 1, b: 3, c: 51, d: 9000 })).toEqual([1, 1, 1 / 8, 1 / 16]);
    expect(factorsAfter(speeds, { a: 1, b: 3, c: 35, d: 2 })).toEqual([1, 1, 1 / 8, 1]);
  });

  test('probes stand in for traffic, unless nginx measures by itself', async () => {
    const handler = (_incoming, response) => setTimeout(() => response.end(), 1000);
    const [fast, slow] = [await startBackend('fast'), await startBackend('slow', { handler })];
    const pool = poolOf([fast.address, slow.address], { algorithm: 'LeastTime' });
    const [native, shifting] = [makeBackends({ nativeLeastTime: true }), makeBackends()];
    await shifting.listen(scratchFolder());
    for (const backends of [native, shifting]) backends.setPool(pool);
    const ratio = (backends) => backends.members(pool)[0].weight / backends.members(pool)[1].weight;
    await eventually(() => expect(ratio(shifting)).toBeGreaterThan(1));
    expect(ratio(native)).toBe(1);
    expect(slow.requests[0].method).toBe('HEAD');
  });
});
