import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseBalancerSpec } from '../../src/api/balancer.ts';
import { formatFaults } from '../../src/api/fault.ts';
import { offlineMembers } from '../../src/backends/offline.ts';
import { parseCapabilities } from '../../src/nginx/capabilities.ts';
import { trustedPartOf } from '../../src/nginx/http/answers/roots.ts';
import { renderStandalone } from '../../src/nginx/standalone.ts';
import { tuningSchema } from '../../src/nginx/tuning.ts';
import { bothOf } from '../../src/plan/access.ts';
import { READERS } from '../../src/plan/materials.ts';
import { planAll } from '../../src/plan/plan.ts';
import { balancer, secret } from '../support/manifests.js';
import { OPEN_POLICY, snapshotOf } from '../support/snapshot.js';

const route = (fields) => ({ routes: [{ path: '/a', ...fields }] });
const regex = (path, fields) => route({ path, pathType: 'Regex', ...fields });
const https = (tls) => ({ protocol: 'HTTPS', tls: { secretName: 'a', ...tls } });

function render(specs, options) {
  const users = secret('users', { auth: 'ann:{PLAIN}word' });
  const snapshot = snapshotOf([
    users,
    ...specs.map((spec, n) => balancer(`b${n}`, { hostnames: [`b${n}.test`], ...spec })),
  ]);
  const { revision } = planAll(snapshot, OPEN_POLICY);
  const membersOf = offlineMembers(snapshot, OPEN_POLICY);
  return renderStandalone({ revision, membersOf, tuning: tuningSchema.parse({}), ...options });
}

test.each([
  [route({ pool: 'a', respond: {} }), 'spec.routes[0]: set at most one of pool, redirect, respond and static'],
  [route({ respond: {}, rewrite: { path: '/b' } }), 'routes[0].rewrite: rewrite is for routes to a pool'],
  [route({ static: { configMapName: 'a' }, cache: {} }), 'routes[0].cache: cache is for routes to a pool'],
  [route({ rewrite: { path: '/$1' } }), 'rewrite.path may have $1 to $9 only for groups'],
  [regex('(?:a)[(]\\((b)', { rewrite: { path: '/$2' } }), 'rewrite.path may have $1 to $9 only for groups'],
  [regex('(a)', { rewrite: { prefix: '/b' } }), 'rewrite.prefix needs pathType Prefix'],
  [route({ rewrite: { path: '/$host' } }), 'routes[0].rewrite.path: must be a path'],
  [regex('(a)', { redirect: { url: 'https://a.test$1' } }), 'routes[0].redirect.url: must be a URL'],
  [regex('(a)', { redirect: { url: '/b', keepPath: true } }), 'redirect.keepPath needs pathType Prefix'],
  [route({ redirect: { url: '//a.test' } }), 'routes[0].redirect.url: must start with'],
  [route({ respond: { status: 302 } }), 'use redirect'],
  [route({ respond: { status: 444 } }), 'nginx keeps for itself'],
  [route({ static: { folder: '/srv/../etc' } }), 'static.folder: must be an absolute path'],
  [route({ static: { configMapName: 'a', fallback: '../a' } }), 'static.fallback: must be a file name'],
  [route({ without: ['auht'] }), 'did you mean "auth"?'],
  [{ access: {} }, 'set allow, deny or both'],
  [{ access: { allow: [] } }, 'spec.access.allow: must have at least 1 item'],
  [{ auth: {} }, 'set basic, external or both'],
  [{ auth: { basic: { secretName: 'a', realm: 'off' } } }, 'spec.auth.basic.realm: must not be "off"'],
  [{ cors: { allowOrigins: ['*'], allowCredentials: true } }, 'list the origins'],
  [{ cors: { allowOrigins: ['https://a.test/'] } }, 'with no final slash'],
  [{ headers: { request: { remove: ['content-length'] } } }, 'which nginx writes itself'],
  [{ headers: { response: { set: [{ name: 'A', value: 'a' }], remove: ['a'] } } }, 'name each header once'],
  [{ errorPages: { pages: [{ codes: [404, 404], body: 'a' }] } }, 'give each status once'],
  [https({ hsts: { preload: true } }), 'preload needs includeSubdomains'],
  [{ protocol: 'TCP', port: 1, rateLimit: { requests: 1 } }, 'spec.rateLimit: applies only to protocol HTTP or HTTPS'],
])('%j is refused', (spec, message) => {
  expect(formatFaults(parseBalancerSpec(spec).faults ?? [])).toContain(message);
});

describe('rendering', () => {
  const signIn = { external: { pool: 'judge', signIn: { url: '/in' } } };
  const ranges = Array.from({ length: 4096 }, (_, n) => `10.${n >> 8}.${n % 256}.0/24`);

  test.each([
    ['a folder that nobody declared', route({ static: { folder: '/etc' } }), 'static.folder: /etc is not within'],
    [
      'a password behind a sign-in',
      { auth: { basic: { secretName: 'users' } }, ...route({ auth: signIn }) },
      'spec.routes[0].auth: external.signIn',
    ],
    [
      'a judge that speaks no HTTP',
      { auth: signIn, backendProtocol: 'SCGI' },
      'spec.auth.external.pool: pool judge must have',
    ],
    [
      'a config too large to reload quickly',
      { access: { deny: ranges }, routes: Array.from({ length: 256 }, (_, n) => ({ path: `/${n}` })) },
      'spec.routes: with their settings they make over 4 MiB',
    ],
  ])('refuses %s, and keeps the neighbour', (_, spec, message) => {
    const { refusals, config } = render([spec, {}]);
    expect(formatFaults(refusals.map(({ fault }) => fault))).toContain(message);
    expect(config).toContain('b1.test');
  });

  test('names the module that a setting needs', () => {
    const capabilities = parseCapabilities('nginx version: nginx/1.30.0');
    const { refusals } = render([{ auth: signIn }, { compression: { gunzip: true } }], { capabilities });
    expect(formatFaults(refusals.map(({ fault }) => fault))).toMatch(
      /auth.*http_auth_request.*compression.*http_gunzip/,
    );
  });

  test('a Balancer without settings has one line in its location', () => {
    expect(/location "\/" \{\n([^}]*)\}/.exec(render([{}]).config)[1].trim()).toMatch(/^proxy_pass \S+;$/);
  });

  test('more Balancers with settings of their own need no more variables', () => {
    const spec = (_, n) => ({
      cors: { allowOrigins: [`https://${n}.test`] },
      hotlink: { referrers: [`r${n}.test`] },
      auth: { external: { pool: 'judge', responseHeaders: ['X-User'] } },
      routes: [
        { path: `/a${n}`, rewrite: { prefix: `/${n}` } },
        { path: `/b${n}`, redirect: { url: `/${n}`, keepPath: true } },
      ],
    });
    const variables = (length) => new Set(render(Array.from({ length }, spec)).config.match(/ek_\w+/g));
    expect(variables(1)).toContain('ek_origin');
    expect(variables(10)).toEqual(variables(1));
  });
});

test.each(['/var/lib/evenkeel/nginx/files', '/var/lib/evenkeel', '/var/lib'])('%s is never served', (folder) => {
  const environment = { tuning: { staticRoots: ['/var'] }, layout: { root: '/var/lib/evenkeel/nginx' } };
  expect(trustedPartOf('/var/lib/www', 'shop', environment, [])).toBe('/var');
  expect(() => trustedPartOf(folder, 'shop', environment, [])).toThrow("overlaps Evenkeel's state folder");
});

const readHash = (hash) => READERS.passwords.read({ auth: Buffer.from(`# users\nann:${hash}\n`) });

test.each(['$apr1$salt$hash', '$2y$10$hash', '$6$salt$hash', '$6$rounds=5000$salt$hash', '{SHA}hash'])(
  'the hash %s is accepted',
  (hash) => expect(readHash(hash)).toContain(hash),
);

test.each(['$2y$11$hash', '$6$rounds=999999999$salt$hash', '$y$jFT$salt$hash', 'password'])(
  'the hash %s is refused',
  (hash) => expect(() => readHash(hash)).toThrow(/^line 2 of auth has a hash that is unknown or too slow/),
);

test('two access lists let in exactly those whom both let in', () => {
  const range = fc.tuple(fc.nat(15), fc.integer({ min: 28, max: 32 })).map(([host, bits]) => `10.0.0.${host}/${bits}`);
  const ranges = fc.array(range, { minLength: 1, maxLength: 4 });
  const list = fc.record({ allow: ranges, deny: ranges }, { requiredKeys: [] });
  const holds = (host) => (text) => {
    const [network, bits] = text.slice(7).split('/').map(Number);
    return host >> (32 - bits) === network >> (32 - bits);
  };
  const admits = ({ allow, deny }, host) => (allow?.some(holds(host)) ?? true) && !deny?.some(holds(host));
  const property = fc.property(list, list, fc.nat(15), (a, b, host) => {
    expect(admits(bothOf(a, b), host)).toBe(admits(a, host) && admits(b, host));
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});
