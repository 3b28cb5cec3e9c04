import { expect, test } from 'vitest';
import { balancerSpecSchema, parseBalancerSpec } from '../../src/api/balancer.ts';
import { formatFault } from '../../src/api/fault.ts';
import { outlineOf } from '../../src/api/outline.ts';
import { parseCapabilities } from '../../src/nginx/capabilities.ts';
import { renderStandalone } from '../../src/nginx/standalone.ts';
import { tuningSchema } from '../../src/nginx/tuning.ts';
import { planAll } from '../../src/plan/plan.ts';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { OPEN_POLICY, snapshotOf } from '../support/snapshot.js';
import { stream } from './support.js';

const tls = { secretName: 'key' };
const faultsOf = (spec) => parseBalancerSpec(spec).faults?.map(formatFault) ?? [];

/** The fields of `outline` that a protocol accepts. */
function fieldsOf(protocol, outline = outlineOf(balancerSpecSchema)) {
  const fields = Object.entries(outline.properties ?? {});
  return fields.filter(([, field]) => field['x-evenkeel-protocols']?.includes(protocol) ?? true);
}

test('a stream accepts the fields that it renders, and a new field has to be marked or added here', () => {
  const common =
    'className protocol port pools algorithm hash healthCheck slowStart timeouts retries sourceAddress access connectionLimit';
  const own = {
    UDP: 'udp',
    TCP: 'acceptProxyProtocol sendProxyProtocol backendTLS',
    TLS: 'acceptProxyProtocol sendProxyProtocol backendTLS hostnames tls',
    TLSPassthrough: 'acceptProxyProtocol sendProxyProtocol hostnames',
  };
  const namesOf = (fields) => fields.map(([name]) => name).sort();
  for (const [protocol, names] of Object.entries(own)) {
    expect(namesOf(fieldsOf(protocol)), protocol).toEqual(`${common} ${names}`.split(' ').sort());
  }
  const { properties } = outlineOf(balancerSpecSchema);
  expect(namesOf(fieldsOf('TLS', properties.tls))).toEqual(['clientCertificates', 'profile', 'secretName']);
  expect(namesOf(fieldsOf('TLS', properties.timeouts))).toEqual(['connect', 'idle']);
  expect(namesOf(fieldsOf('TLS', properties.retries))).toEqual(['timeout', 'tries']);
});

test.each([
  [{ protocol: 'TCP', port: undefined }, 'spec.port: only HTTP and HTTPS have a default port'],
  [{ protocol: 'TLS' }, 'spec.tls: protocol HTTPS or TLS needs tls.secretName'],
  [{ protocol: 'TCP', hostnames: ['a.test'] }, 'spec.hostnames: applies only to protocol HTTP, HTTPS, TLS or'],
  [{ protocol: 'TLSPassthrough', tls }, 'spec.tls: applies only to protocol HTTPS or TLS'],
  [{ protocol: 'TLS', tls: { ...tls, redirect: {} } }, 'spec.tls.redirect: applies only to protocol HTTPS'],
  [{ protocol: 'UDP', acceptProxyProtocol: true }, 'spec.acceptProxyProtocol: applies only to'],
  [{ protocol: 'TCP', pools: [{ name: 'default', udp: {} }] }, 'spec.pools[0].udp: applies only to protocol UDP'],
  [
    { protocol: 'TCP', pools: [{ name: 'api' }] },
    'spec.pools[0].name: with protocol TCP everything goes to pool default',
  ],
  [{ protocol: 'UDP', algorithm: 'Hash', hash: { key: [{ type: 'URI' }] } }, 'spec.hash.key[0].type:'],
  [{ sendProxyProtocol: true }, 'spec.sendProxyProtocol: applies only to protocol TCP'],
  [
    { pools: [{ name: 'api', connectionPinning: true }] },
    'spec.pools[0].connectionPinning: a pinned connection cannot',
  ],
])('%j is refused by name', (spec, fault) => {
  expect(faultsOf({ port: 4000, ...spec })).toEqual([expect.stringContaining(fault)]);
});

test.each([
  [{ routes: [{ path: '/a', cache: {} }] }, 'routes'],
  [{ hostnames: ['a.test'] }, 'hostnames'],
  [{ cache: {} }, 'cache'],
  [{ auth: { basic: { secretName: 'users' } } }, 'auth'],
  [{ protocol: 'HTTPS', tls: { ...tls, hsts: {} } }, 'tls.hsts'],
  [{ queue: {} }, 'queue'],
  [{ keepAlive: {} }, 'keepAlive'],
  [{ backendProtocol: 'GRPC' }, 'backendProtocol'],
  [{ retries: { codes: [503] } }, 'retries.codes'],
  [{ sessionAffinity: { cookie: { name: 'id' } } }, 'sessionAffinity'],
])('pinning refuses %j', (spec, field) => {
  for (const pinning of [{ connectionPinning: true }, { pools: [{ name: 'default', connectionPinning: true }] }]) {
    expect(faultsOf({ ...pinning, ...spec })).toEqual([
      expect.stringContaining(`spec.${field}: cannot be honoured with connectionPinning`),
    ]);
  }
  expect(faultsOf({ connectionPinning: false, ...spec })).toEqual([]);
});

/** Plans Balancers on one port, the oldest first. */
function plan(...specs) {
  const balancers = specs.map((spec, index) => balancer(`b${index}`, { port: 4000, ...spec }));
  const server = backendServer('server', 'b0', { address: '10.99.0.1' });
  return planAll(snapshotOf([...balancers, server, tlsSecret('key', makeCertificate(['a.test']))]), OPEN_POLICY);
}

const web = { protocol: 'HTTPS', tls, hostnames: ['web.test'] };
const through = { protocol: 'TLSPassthrough', hostnames: ['through.test'] };

test.each([
  [{ protocol: 'UDP' }, { protocol: 'UDP' }, 'serves UDP there'],
  [{ protocol: 'TCP' }, through, 'serves TCP there'],
  [{ hostnames: ['a.test'] }, through, 'serves HTTP there'],
  [{ connectionPinning: true }, { hostnames: ['a.test'] }, 'serves HTTP with connectionPinning there'],
  [web, { ...through, hostnames: ['web.test'] }, 'serves web.test on port 4000'],
  [web, { ...through, acceptProxyProtocol: true }, 'has acceptProxyProtocol off there'],
])('%j keeps its port from %j', (older, newer, words) => {
  const { obstacles } = plan(older, newer);
  expect([...obstacles.keys()]).toEqual(['default/b1']);
  expect(obstacles.get('default/b1').faults[0].message).toContain(`the older Balancer default/b0 ${words}`);
});

test("an address without a port has the stream's own", () => {
  expect(plan({ protocol: 'UDP' }).revision.balancers[0].pools[0].servers[0].target.port).toBe(4000);
});

test('Balancers that send a PROXY header from one port get different numbers', () => {
  const senders = Array.from({ length: 1500 }, (_, index) => ({
    ...through,
    hostnames: [`h${index}`],
    sendProxyProtocol: true,
  }));
  expect(new Set(Object.values(plan(...senders).revision.listeners[0].senders)).size).toBe(1500);
});

const MODULES = 'http_ssl http_v2 http_realip stream stream_ssl stream_ssl_preread stream_realip';

function render({ version = '1.30.0', without, trustedProxies }, specs) {
  const flags = MODULES.split(' ').flatMap((name) => (name === without ? [] : `--with-${name}`));
  const capabilities = parseCapabilities(`nginx version: nginx/${version}\n${flags.join(' ')}`);
  const tuning = tuningSchema.parse({ trustedProxies });
  return renderStandalone({ revision: plan(...specs).revision, membersOf: () => [], tuning, capabilities });
}

const oldBehindProxies = { version: '1.24.0', trustedProxies: ['10.0.0.1'] };

test.each([
  [{ without: 'stream' }, [web, through], /^spec.protocol: .* the stream module/],
  [{ without: 'stream_ssl_preread' }, [{ protocol: 'TLS', tls }, web], /^spec.port: .* the stream_ssl_preread module/],
  [oldBehindProxies, [web, through], /^spec.port: .*X-Forwarded-For.*1\.25\.5/],
  [oldBehindProxies, [through, web], /^spec.port: .*X-Forwarded-For.*1\.25\.5/],
  [
    { version: '1.24.0' },
    [web, { ...through, sendProxyProtocol: true }],
    /^spec.sendProxyProtocol: needs nginx 1\.25\.5/,
  ],
  [{}, [{ protocol: 'UDP' }, { acceptProxyProtocol: true }], /^spec.acceptProxyProtocol: .*--trusted-proxies/],
])('with %j only the newer of %j is refused, and the older keeps the port', (nginx, specs, message) => {
  const { refusals, config } = render(nginx, specs);
  expect(refusals.map((refusal) => refusal.plan.key)).toEqual(['default/b1']);
  expect(formatFault(refusals[0].fault)).toMatch(message);
  expect(config).toBe(render(nginx, specs.slice(0, 1)).config);
});

test('a stream module that is built in is not loaded', () => {
  const { config } = render({}, [through]);
  expect(config).toMatch(/^stream \{/m);
  expect(config).not.toContain('load_module');
});

test("without the stream module's file only streams are refused, with what to install", async () => {
  const [port, backend] = [await freePort(), await startBackend('site')];
  const site = stream('site', { ...web, port }, backend);
  const streams = [stream('through', { ...through, port }, backend), stream('udp', { protocol: 'UDP', port }, backend)];
  const resources = [tlsSecret('key', makeCertificate(['web.test'])), ...site, ...streams.flat()];
  const evenkeel = await startEvenkeel({ resources, args: ['--nginx-modules', scratchFolder()] });
  for (const [refused] of streams) {
    const { message } = await evenkeel.condition(refused, 'Accepted', 'False', 'UnsupportedByNginx');
    expect(message).toContain('libnginx-mod-stream');
  }
  await evenkeel.ready(...site);
  expect((await request(port, { host: 'web.test', tls: true })).backend).toBe('site');
});
