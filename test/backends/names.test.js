import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseResolvConf, searchOrder } from '../../src/backends/names/system.ts';
import { scratchFolder } from '../support/cleanup.js';
import { eventually } from '../support/wait.js';
import { makeBackends, poolOf, startDns, udpSocket } from './support.js';

async function watch(name, dns, { hosts = '', resolvConf = '', stateDir, policy, ...options } = {}) {
  const folder = scratchFolder();
  const files = { hostsFile: join(folder, 'hosts'), resolvConf: join(folder, 'resolv.conf') };
  writeFileSync(files.hostsFile, hosts);
  writeFileSync(files.resolvConf, resolvConf);
  const backends = makeBackends({ policy, options: { resolver: [dns.address], ...files, ...options } });
  if (stateDir) await backends.listen(stateDir);
  const pool = poolOf([`${name}:80`]);
  backends.setPool(pool);
  await eventually(() => expect(backends.report('pool').settled).toBe(true), { interval: 5 });
  return {
    backends,
    addresses: () => backends.members(pool).map(({ address }) => address),
    unresolved: () => backends.report('pool').servers[0].unresolved,
  };
}

/** Waits until `name` has been looked up again, and the answer to that has been dealt with. */
async function lookedUpAgain(dns, name) {
  dns.questions.length = 0;
  await eventually(() => expect(dns.questions.filter((each) => each === `A ${name}`).length).toBeGreaterThan(2));
}

test('every address is used, unless the operator wants IPv4 only', async () => {
  const dns = await startDns({ 'app.test': ['10.99.0.2', '10.99.0.1', 'fd99::1'] });
  expect((await watch('app.test', dns)).addresses()).toEqual(['10.99.0.1:80', '10.99.0.2:80', '[fd99::1]:80']);
  expect((await watch('app.test', dns, { resolverIpv4Only: true })).addresses()).toHaveLength(2);
});

test("a name is looked up again by its TTL, or by the operator's validity", async () => {
  const dns = await startDns({ 'slow.test': ['10.99.0.1'], 'quick.test': ['10.99.0.1'] }, 3600);
  const slow = await watch('slow.test', dns);
  const quick = await watch('quick.test', dns, { resolverValid: '50ms' });
  dns.zone = { 'slow.test': ['10.99.0.2'], 'quick.test': ['10.99.0.2'] };
  await eventually(() => expect(quick.addresses()).toEqual(['10.99.0.2:80']));
  expect(slow.addresses()).toEqual(['10.99.0.1:80']);
});

test('the last answer is kept while the resolver fails, also across a restart, and dropped with the name', async () => {
  const dns = await startDns({ 'app.test': ['10.99.0.1'] });
  const options = { resolverValid: '50ms', stateDir: scratchFolder() };
  const first = await watch('app.test', dns, options);
  dns.failing = true;
  await lookedUpAgain(dns, 'app.test');
  expect(first.addresses()).toEqual(['10.99.0.1:80']);
  await first.backends.stop();
  const second = await watch('app.test', dns, options);
  expect(second.addresses()).toEqual(['10.99.0.1:80']);
  Object.assign(dns, { failing: false, zone: {} });
  await eventually(() => expect(second.unresolved()?.reason).toBe('NameNotResolved'));
  expect(second.addresses()).toEqual([]);
});

test('a search domain that keeps failing does not freeze a name, also across a restart', async () => {
  const dns = Object.assign(await startDns({ 'app.test': ['10.99.0.1'] }), { failing: '.corp.test' });
  const options = {
    resolverValid: '50ms',
    resolvConf: 'search corp.test\noptions ndots:5\n',
    stateDir: scratchFolder(),
  };
  const first = await watch('app.test', dns, options);
  dns.zone = { 'app.test': ['10.99.0.2'] };
  await eventually(() => expect(first.addresses()).toEqual(['10.99.0.2:80']));
  await first.backends.stop();
  dns.zone = { 'app.test': ['10.99.0.3'] };
  const second = await watch('app.test', dns, options);
  expect(second.addresses()).toEqual(['10.99.0.3:80']);
  dns.failing = true;
  await lookedUpAgain(dns, 'app.test');
  expect(second.addresses()).toEqual(['10.99.0.3:80']);
});

test('a resolver that hangs at a restart holds no member back', async () => {
  const stateDir = scratchFolder();
  const { backends: first } = await watch('app.test', await startDns({ 'app.test': ['10.99.0.1'] }), { stateDir });
  await first.stop();
  const silent = await udpSocket();
  const backends = makeBackends({ options: { resolver: [`127.0.0.1:${silent.address().port}`] } });
  await backends.listen(stateDir);
  const pool = poolOf(['app.test:80', 'new.test:80', '10.99.0.2:80']);
  backends.setPool(pool);
  expect(backends.members(pool).map(({ address }) => address)).toEqual(['10.99.0.1:80', '10.99.0.2:80']);
  expect(backends.report('pool').settled).toBe(false);
});

test('search domains apply unless the name ends in a dot, and the hosts file comes first', async () => {
  const dns = await startDns({ 'web.svc.test': ['10.99.0.1'], db: ['10.99.0.2'] });
  const system = { resolvConf: 'search shop.svc.test svc.test.\n', hosts: '# x\n10.99.0.9 other DB # y\n' };
  expect((await watch('web', dns, system)).addresses()).toEqual(['10.99.0.1:80']);
  expect((await watch('web.', dns, system)).addresses()).toEqual([]);
  expect((await watch('db', dns, system)).addresses()).toEqual(['10.99.0.9:80']);
});

test('ndots decides whether the name itself is tried first', () => {
  const system = parseResolvConf('domain old\nsearch a b\noptions timeout:1 ndots:2\n');
  expect(searchOrder('x.y', system)).toEqual(['x.y.a', 'x.y.b', 'x.y']);
  expect(searchOrder('x.y.z', system)).toEqual(['x.y.z', 'x.y.z.a', 'x.y.z.b']);
});

test('addresses that the policy forbids are left out, also in IPv4-mapped form', async () => {
  const dns = await startDns({ 'app.test': ['10.99.0.1', '127.0.0.1', '::ffff:127.0.0.2', '::1'] });
  const { addresses, unresolved } = await watch('app.test', dns, { policy: { allowLocalBackends: false } });
  expect(addresses()).toEqual(['10.99.0.1:80']);
  expect(unresolved()).toMatchObject({ reason: 'ForbiddenAddress', fault: { path: ['spec', 'address'] } });
});

test('a name that no pool uses any more is not looked up', async () => {
  const dns = await startDns({ 'a.test': ['10.99.0.1'], 'b.test': ['10.99.0.2'] });
  const { backends } = await watch('a.test', dns, { resolverValid: '20ms' });
  backends.setPool(poolOf(['b.test:80']));
  await lookedUpAgain(dns, 'b.test');
  await lookedUpAgain(dns, 'b.test');
  expect(dns.questions).not.toContain('A a.test');
});
