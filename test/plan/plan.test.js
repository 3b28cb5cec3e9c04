import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatFaults } from '../../src/api/fault.ts';
import { offlineMembers } from '../../src/backends/offline.ts';
import { renderStandalone } from '../../src/nginx/standalone.ts';
import { tuningSchema } from '../../src/nginx/tuning.ts';
import { planAll } from '../../src/plan/plan.ts';
import { backendServer, balancer } from '../support/manifests.js';
import { OPEN_POLICY, snapshotOf, stored } from '../support/snapshot.js';

const plan = (manifests, policy = OPEN_POLICY) => planAll(snapshotOf(manifests), policy);
const served = ({ revision }) => revision.balancers.map(({ key }) => key);
const createdOn = (day, resource) => stored(resource, { creationTimestamp: `2026-01-0${day}T00:00:00Z` });

test('of two that clash the older wins, then the first by namespace and name', () => {
  const spec = { hostnames: ['A.test.'] };
  const byAge = plan([createdOn(2, balancer('a', { hostnames: ['a.test'] })), createdOn(1, balancer('z', spec))]);
  expect(served(byAge)).toEqual(['default/z']);
  expect(formatFaults(byAge.obstacles.get('default/a').faults)).toContain(
    'the older Balancer default/z serves a.test on port 80',
  );
  expect(served(plan([balancer('a-b/a', spec), balancer('a/z', spec), balancer('a/zz', spec)]))).toEqual(['a/z']);
});

test("a redirect claims the plain port's hostnames", () => {
  const secure = balancer('a', { protocol: 'HTTPS', hostnames: ['a.test'], tls: { secretName: 'a', redirect: {} } });
  const result = plan([secure, balancer('b', { hostnames: ['a.test'] }), balancer('c', { hostnames: ['c.test'] })]);
  expect(served(result)).toEqual(['default/a', 'default/c']);
});

test('Balancers of different classes do not clash', () => {
  const result = plan([balancer('a', { className: 'other' }), balancer('b', {})]);
  expect(served(result)).toEqual(['default/b']);
  expect(result.obstacles.size).toBe(0);
});

test.each([
  ['127.0.0.1:80', 'loopback'],
  ['0.0.0.0', 'loopback'],
  ['[::ffff:7f00:1]', 'loopback'],
  ['[fe80::1]', 'link-local'],
  ['169.254.0.7', 'link-local'],
  ['unix:/run/a.sock', 'local socket'],
])('a cluster refuses the backend %s', (address, word) => {
  const { servers } = plan([backendServer('s', 'a', { address })], { ...OPEN_POLICY, allowLocalBackends: false });
  expect(formatFaults(servers.get('default/s').invalid.faults)).toMatch(
    new RegExp(`^spec.address: .*${word}.*--allow-local-backends`),
  );
});

test("Evenkeel's own ports and sockets are never a backend or a Balancer's", () => {
  const policy = {
    ...OPEN_POLICY,
    ownPorts: new Set([26590]),
    ownAddresses: new Set(['10.1.1.1']),
    ownFolders: ['/state'],
  };
  const addresses = [
    '127.0.0.9:26590',
    '10.1.1.1:26590',
    'unix:/state/a.sock',
    'unix:/x/../state/a.sock',
    '10.1.1.2:26590',
  ];
  const result = plan(
    [balancer('a', { port: 26590 }), ...addresses.map((address, i) => backendServer(`s${i}`, 'a', { address }))],
    policy,
  );
  expect([...result.servers.values()].map(({ invalid }) => Boolean(invalid))).toEqual([true, true, true, true, false]);
  expect(served(result)).toEqual([]);
});

const manifests = fc
  .uniqueArray(
    fc.record({
      name: fc.constantFrom(...'a b c d e f g h'.split(' ')),
      day: fc.integer({ min: 1, max: 3 }),
      port: fc.constantFrom(80, 81),
      hostnames: fc.subarray(['a.test', 'b.test', '*.test', 'not valid']),
      weights: fc.array(fc.integer({ min: 0, max: 3 }), { maxLength: 3 }),
    }),
    { selector: ({ name }) => name },
  )
  .map((items) =>
    items.flatMap(({ name, day, weights, ...spec }) => [
      createdOn(day, balancer(name, spec)),
      ...weights.map((weight, i) => backendServer(`${name}${i}`, name, { weight, address: `10.0.0.${i + 1}` })),
    ]),
  );

function render(resources) {
  const membersOf = offlineMembers(snapshotOf(resources), OPEN_POLICY);
  return renderStandalone({ revision: plan(resources).revision, membersOf, tuning: tuningSchema.parse({}) }).config;
}

test('the same resources give the same bytes in any order', () => {
  const pairs = manifests.chain((all) =>
    fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })),
  );
  fc.assert(
    fc.property(pairs, ([one, other]) => {
      expect(render(other)).toBe(render(one));
    }),
    { seed: 1 },
  );
});

test('no hostname is served twice on a port, and every Balancer that is left out is told why', () => {
  const property = fc.property(manifests, (all) => {
    const result = plan(all);
    const claims = result.revision.balancers.flatMap(({ port, hostnames }) =>
      (hostnames.length ? hostnames : ['']).map((name) => `${port} ${name}`),
    );
    expect(new Set(claims).size).toBe(claims.length);
    for (const [key, { invalid }] of result.balancers) {
      expect(served(result).includes(key)).toBe(!invalid && !result.obstacles.has(key));
    }
  });
  fc.assert(property, { seed: 2 });
});
