/** What one Balancer asks for must not reach another. */
import { expect, test } from 'vitest';
import { parseBalancerSpec } from '../../src/api/balancer.ts';
import { formatFault, formatFaults } from '../../src/api/fault.ts';
import { renderStandalone } from '../../src/nginx/standalone.ts';
import { tuningSchema } from '../../src/nginx/tuning.ts';
import { planAll } from '../../src/plan/plan.ts';
import { balancer } from '../support/manifests.js';
import { OPEN_POLICY, snapshotOf } from '../support/snapshot.js';

function render(...manifests) {
  const { revision } = planAll(snapshotOf(manifests), OPEN_POLICY);
  return renderStandalone({ revision, membersOf: () => [], tuning: tuningSchema.parse({}) });
}

test.each([{ protocol: 'TLSPassthrough' }, { protocol: 'TLS', tls: { secretName: 'absent' } }])(
  '$protocol behind a router that trusts no proxy is refused by itself',
  (spec) => {
    const stream = balancer('stream', { ...spec, port: 8443, hostnames: ['a.test'], acceptProxyProtocol: true });
    const { config, refusals } = render(stream, balancer('web', {}));
    expect(refusals.map(({ plan, fault }) => `${plan.key} ${formatFault(fault)}`)).toEqual([
      expect.stringMatching(/^default\/stream spec.acceptProxyProtocol: .*--trusted-proxies/),
    ]);
    expect(config).toContain('# Balancer default/web');
  },
);

test.each([
  ['headers.request.set[0].name', { headers: { request: { set: [{ name: 'x-evenkeel-ticket', value: 'a' }] } } }],
  ['headers.request.remove[0]', { headers: { request: { remove: ['X-Evenkeel-Hops'] } } }],
  ['auth.external.responseHeaders[0]', { auth: { external: { pool: 'a', responseHeaders: ['X_Evenkeel_Client'] } } }],
])("%s cannot name one of Evenkeel's own headers", (field, spec) => {
  expect(formatFaults(parseBalancerSpec(spec).faults)).toContain(`spec.${field}: must not start with "X-Evenkeel-"`);
});

test('memcached knows media types without a neighbour that serves files', () => {
  expect(render(balancer('memory', { backendProtocol: 'Memcached' })).config).toContain('text/css css;');
});
