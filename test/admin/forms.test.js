import { expect, test } from 'vitest';
import { balancerFields, balancerFromForm } from '../../src/admin/console/forms/balancer.ts';
import { valuesOf } from '../../src/admin/console/forms/fields.ts';
import { SERVER_FIELDS, serverFromForm } from '../../src/admin/console/forms/server.ts';
import { refusedForm } from '../../src/admin/console/forms/state.ts';
import { Conflict } from '../../src/admin/manifest.ts';
import { PROTOCOLS } from '../../src/api/protocols.ts';
import { backendServer, balancer } from '../support/manifests.js';

/** What a browser sends: every control as it was shown, with the user's changes. */
function posted(fields, resource, changes) {
  const shown = valuesOf(fields, resource);
  const typed = Object.entries(changes).map(([name, value]) => [`spec.${name}`, value]);
  return new Map([...shown, ...typed, ['base', JSON.stringify(Object.fromEntries(shown))]]);
}

const tls = { secretName: 'a', redirect: { code: 301 } };

test.each([
  ['nothing changed, even in an invalid spec', { algorithm: 'Fastest', port: '80', hostnames: 'x', routes: [] }, {}],
  ['a cleared field goes', { port: 81, slowStart: '5s' }, { slowStart: '' }, { port: 81 }],
  ['a list is split', {}, { hostnames: ' a.example,\nb.example\n' }, { hostnames: ['a.example', 'b.example'] }],
  [
    'a toggle that is off takes its fields along',
    { healthCheck: { fails: 2 } },
    { healthCheck: '', 'healthCheck.fails': '3' },
    {},
  ],
  ['a toggle that stays on keeps what it hides', { sessionAffinity: { learn: { cookie: 's' } } }, {}],
  [
    'a cache that was disabled keeps its settings',
    { cache: { enabled: false, lock: true } },
    { cache: 'on' },
    { cache: { lock: true } },
  ],
  [
    'a cache that is turned off keeps its settings',
    { cache: { noStore: [{ type: 'Cookie', name: 'session' }] } },
    { cache: '' },
    { cache: { noStore: [{ type: 'Cookie', name: 'session' }], enabled: false } },
  ],
  ['a cache with no settings goes', { cache: {} }, { cache: '' }, {}],
  ['a cache that is off goes with HTTP', { cache: { enabled: false } }, { protocol: 'TCP' }, { protocol: 'TCP' }],
  ['leaving TLS drops its settings', { protocol: 'HTTPS', tls }, { protocol: 'HTTP' }, { protocol: 'HTTP' }],
  [
    'a TLS stream has no redirect',
    { protocol: 'HTTPS', tls },
    { protocol: 'TLS' },
    { protocol: 'TLS', tls: { secretName: 'a' } },
  ],
  [
    'hidden fields are ignored',
    {},
    { protocol: 'TCP', cache: 'on', 'tls.secretName': 'a', 'routes[0].path': '/a' },
    { protocol: 'TCP' },
  ],
  [
    'a hash key',
    {},
    { algorithm: 'Hash', 'hash.key[0].type': 'URI' },
    { algorithm: 'Hash', hash: { key: [{ type: 'URI' }] } },
  ],
  ['the last route takes the list along', { routes: [{ path: '/a', cache: {} }] }, { 'routes[0].path': '' }, {}],
  [
    'empty rows are skipped',
    {},
    { 'routes[0].pathType': 'Exact', 'routes[2].path': '/c' },
    { routes: [{ path: '/c' }] },
  ],
])('%s', (_title, before, changes, after = before) => {
  const resource = balancer('shop', before);
  expect(balancerFromForm(resource, posted(balancerFields(resource), resource, changes)).spec).toEqual(after);
});

test('a server goes from a Service to an address', () => {
  const server = backendServer('a', 'shop', { service: { name: 'web', port: 'http' }, route: 'r1' });
  const values = posted(SERVER_FIELDS, server, { address: 'a:1', 'service.name': '', 'service.port': '' });
  expect(serverFromForm(server, values)).toEqual(backendServer('a', 'shop', { address: 'a:1', route: 'r1' }));
});

test('the toggles that remove their settings say so', () => {
  const warned = balancerFields().filter(({ hint }) => hint?.includes('Turning it off removes its settings'));
  expect(warned.map(({ name }) => name)).toEqual([
    'spec.tls.redirect',
    'spec.healthCheck',
    'spec.sessionAffinity',
    'spec.compression',
  ]);
});

test('choices come from the schema', () => {
  expect(balancerFields().find(({ name }) => name === 'spec.protocol').choices).toEqual(PROTOCOLS);
});

test("after a conflict, a change to a route never lands on another's route", () => {
  const before = balancer('shop', { routes: [{ path: '/a' }] });
  const theirs = balancer('shop', { port: 81, routes: [{ path: '/first' }, { path: '/a' }] });
  const values = posted(balancerFields(before), before, { 'routes[0].pool': 'api', slowStart: '5s' });
  const form = refusedForm(balancerFields(theirs, values), values, new Conflict(theirs));
  expect(balancerFromForm(theirs, form.values).spec).toEqual({ ...theirs.spec, slowStart: '5s' });
  expect(form.lost.map(({ value }) => value)).toEqual(['api']);
});
