import { createServer } from 'node:net';
import { once } from 'node:events';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, edited, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';

// JavaScript takes a look-behind of any length, and PCRE does not.
const ONLY_NGINX_REFUSES = [{ path: '(?<=a+)b', pathType: 'Regex' }];
const UNBALANCED = [{ path: '/(a', pathType: 'Regex' }];

let evenkeel, port, one, two;
const backendOf = async (name, at = port) => {
  const { backend, status } = await request(at, { host: `${name}.test` });
  return backend ?? status;
};

async function occupy(taken) {
  const server = createServer().listen(taken, '0.0.0.0');
  await once(server, 'listening');
  const release = () => new Promise((resolve) => server.close(resolve));
  cleanUp(release);
  return release;
}

beforeAll(async () => {
  port = await freePort();
  [one, two] = [await startBackend('one'), await startBackend('two')];
  evenkeel = await startEvenkeel({ resources: site('good', { port }, { default: one }) });
});

test('a bad regular expression refuses only its Balancer, before and after a restart', async () => {
  const [unbalanced] = site('unbalanced', { port, routes: UNBALANCED }, {});
  const [subtle] = site('subtle', { port, routes: ONLY_NGINX_REFUSES }, {});
  const fresh = site('fresh', { port }, { default: two });
  evenkeel.write(unbalanced, subtle, ...fresh);
  for (const restart of [false, true]) {
    if (restart) await evenkeel.restart();
    expect((await evenkeel.condition(unbalanced, 'Stalled', 'True', 'InvalidSpec')).message).toContain(
      'spec.routes[0].path',
    );
    expect((await evenkeel.condition(subtle, 'Stalled', 'True', 'RefusedByNginx')).message).toContain('lookbehind');
    await evenkeel.ready(...fresh);
    expect(await Promise.all(['good', 'fresh', 'subtle'].map((name) => backendOf(name)))).toEqual(['one', 'two', 404]);
  }
});

test('a broken edit leaves the last good version serving, through a restart, with its members still live', async () => {
  const [balancer, server] = site('edited', { port }, { default: one });
  await evenkeel.apply(balancer, server);
  const edits = [
    { routes: UNBALANCED },
    { routes: ONLY_NGINX_REFUSES },
    { hostnames: ['good.test'] },
    { protocol: 'HTTPS', port: await freePort(), tls: { secretName: 'typo' } },
    { algoritm: 'Random' },
  ];
  let broken;
  for (const edit of edits) {
    broken = edited(balancer, edit);
    evenkeel.write(broken);
    expect((await evenkeel.condition(broken, 'Ready', 'False')).message).toContain(
      'The last good version (generation 1) keeps serving',
    );
    expect(await backendOf('edited')).toBe('one');
  }
  await evenkeel.restart();
  expect(await backendOf('edited')).toBe('one');
  await evenkeel.apply(edited(server, { address: two.address }));
  expect(await backendOf('edited')).toBe('two');
  await evenkeel.apply(balancer);
  expect((await evenkeel.get(balancer)).status.conditions.map(({ type }) => type)).toEqual([
    'Accepted',
    'ResolvedRefs',
    'Programmed',
    'Ready',
  ]);
});

test('a broken edit of a BackendServer leaves its last good version a member', async () => {
  const [balancer, server] = site('member', { port }, { default: one });
  await evenkeel.apply(balancer, server);
  const broken = edited(server, { address: 'http://two' });
  evenkeel.write(broken);
  expect((await evenkeel.condition(broken, 'Stalled', 'True')).message).toMatch(
    /^spec.address: .*last good version keeps serving/,
  );
  await evenkeel.restart();
  expect(await backendOf('member')).toBe('one');
});

test('of two Balancers with one host the older serves, and the other takes over when it goes', async () => {
  const older = site('z-older', { port, hostnames: ['shared.test'] }, { default: one });
  const newer = site('a-newer', { port, hostnames: ['shared.test'] }, { default: two });
  await evenkeel.apply(...older);
  evenkeel.write(...newer);
  expect((await evenkeel.condition(newer[0], 'Accepted', 'False', 'Conflict')).message).toContain(
    'default/z-older serves shared.test',
  );
  await evenkeel.condition(newer[1], 'Ready', 'False', 'BalancerNotServing');
  expect(await backendOf('shared')).toBe('one');
  await evenkeel.remove(...older);
  await evenkeel.ready(...newer);
  expect(await backendOf('shared')).toBe('two');
});

test('HTTPS cannot join a port that serves HTTP', async () => {
  const [secure] = site('secure', { port, protocol: 'HTTPS', tls: { secretName: 'secure' } }, {});
  evenkeel.write(tlsSecret('secure', makeCertificate(['secure.test'])), secure);
  expect((await evenkeel.condition(secure, 'Accepted', 'False', 'Conflict')).message).toMatch(
    /^spec.port: .* serves HTTP there/,
  );
  expect(await backendOf('good')).toBe('one');
});

test('a port that another process holds fails only its Balancer, which starts once it is free', async () => {
  const taken = await freePort();
  let release = await occupy(taken);
  const blocked = site('blocked', { port: taken }, { default: one });
  evenkeel.write(...blocked);
  await evenkeel.apply(...site('beside', { port }, { default: two }));
  expect((await evenkeel.condition(blocked[0], 'Programmed', 'False', 'PortUnavailable')).message).toContain(
    `spec.port: port ${taken} is held`,
  );
  await release();
  await evenkeel.ready(...blocked);
  expect(await backendOf('blocked', taken)).toBe('one');

  await evenkeel.stop();
  release = await occupy(taken);
  await evenkeel.start();
  await evenkeel.condition(blocked[0], 'Programmed', 'False', 'PortUnavailable');
  expect(await backendOf('beside')).toBe('two');
  await release();
  await evenkeel.ready(...blocked);
});

test("a BackendServer waits for its Balancer, and another install's resources are left alone", async () => {
  const [balancer, server] = site('late', { port }, { default: one });
  evenkeel.write(server);
  expect((await evenkeel.condition(server, 'ResolvedRefs', 'False', 'BalancerNotFound')).message).toContain(
    'default/late',
  );
  await evenkeel.apply(balancer, server);
  evenkeel.write(edited(balancer, { className: 'other' }));
  await expect.poll(() => backendOf('late'), { timeout: 20_000 }).toBe(404);
  expect([await evenkeel.get(balancer), await evenkeel.get(server)]).toEqual([undefined, undefined]);
});

test("the admin port is nobody's backend", async () => {
  const server = backendServer('admin', 'good', { address: `127.0.0.1:${evenkeel.adminPort}` });
  evenkeel.write(server);
  expect((await evenkeel.condition(server, 'Accepted', 'False')).message).toContain("Evenkeel's own");
});

test('a Balancer cannot be its own backend', async () => {
  const own = await freePort();
  const [balancer, server] = site(
    'self',
    { port: own, protocol: 'TCP', hostnames: undefined },
    { default: { address: '127.0.0.1' } },
  );
  evenkeel.write(balancer, server);
  expect((await evenkeel.condition(server, 'ResolvedRefs', 'False', 'ForbiddenAddress')).message).toContain(
    'where the Balancer itself listens',
  );
});

test('a request that goes round between Balancers ends after a few hops', async () => {
  const other = await freePort();
  const pointingAt = (target) => ({ default: { address: `127.0.0.1:${target}` } });
  await evenkeel.apply(
    ...site('ping', { port }, pointingAt(other)),
    ...site('pong', { port: other, hostnames: [] }, pointingAt(port)),
  );
  expect(await backendOf('ping')).toBe(400);
  const passes = () => evenkeel.metric('evenkeel_balancer_requests_total{namespace="default",balancer="ping"');
  expect(await eventually(passes)).toBeLessThan(10);
});
