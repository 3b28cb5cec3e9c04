import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request, startLoad } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited, secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { count, open, reached, RELEASES, startPeer, stream } from './support.js';

const LONG = ['a', 'b', 'c'].map((letter) => letter.repeat(63)).join('.') + `.${'d'.repeat(61)}`;

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel, own, ours, site, plain, first, second;
  const tls = { secretName: 'ours' };

  beforeAll(async () => {
    [own, ours] = [makeCertificate(['own.test']), makeCertificate(['ours.test'])];
    [site, plain] = [await startBackend('site'), await startPeer('plain')];
    [first, second] = [await startPeer('first', { secure: own }), await startPeer('second', { secure: own })];
    evenkeel = await startEvenkeel({ release, resources: [tlsSecret('ours', ours)], args: ['--access-log', 'json'] });
  });

  const passthrough = (name, port, hostnames, spec, ...peers) =>
    stream(name, { protocol: 'TLSPassthrough', port, hostnames, ...spec }, ...peers);
  const https = (name, port, hostnames, spec) =>
    stream(name, { protocol: 'HTTPS', port, hostnames, tls, ...spec }, site);
  const certificateAt = async (port, name) => (await open(port, { name })).socket.getPeerCertificate().subject.CN;

  test('HTTPS, TLS and passthrough share a port by name, and an unknown name reaches nobody', async () => {
    const port = await freePort();
    const many = Array.from({ length: 5000 }, (_, index) => `host-${index}.test`);
    await evenkeel.apply(
      ...https('web', port, ['web.apps.test']),
      ...stream('ended', { protocol: 'TLS', port, hostnames: ['ended.test'], tls }, plain),
      ...passthrough('wild', port, ['*.apps.test'], {}, first),
      ...passthrough('odd', port, ['default', 'include', 'Exact.Apps.Test.', LONG, ...many], {}, second),
    );
    const expected = { 'ended.test': 'plain', 'a.b.apps.test': 'first', 'other.test': 'nobody', 'apps.test': 'nobody' };
    for (const name of ['default', 'include', 'EXACT.apps.test', LONG, 'host-4999.test']) expected[name] = 'second';
    for (const [name, peer] of Object.entries(expected)) expect(await reached(port, { name }), name).toBe(peer);
    expect(await reached(port, { secure: {} })).toBe('nobody');
    expect(await certificateAt(port, 'x.apps.test')).toBe('own.test');
    expect(await certificateAt(port, 'ended.test')).toBe('ours.test');
    expect((await request(port, { host: 'web.apps.test', tls: true })).backend).toBe('site');
    const misdirected = await request(port, { host: 'x.apps.test', tls: { servername: 'web.apps.test' } });
    expect([404, 421]).toContain(misdirected.status);

    const session = connectHttp2(`https://127.0.0.1:${port}`, {
      servername: 'web.apps.test',
      rejectUnauthorized: false,
    });
    const [headers] = await once(session.request({ ':authority': 'web.apps.test' }), 'response');
    session.destroy();
    expect(headers['x-backend']).toBe('site');
  });

  test('a passthrough catch-all gets what no other claims, and leaves HTTPS no default site', async () => {
    const port = await freePort();
    const rest = passthrough('rest', port, undefined, {}, first);
    await evenkeel.apply(...rest);
    expect(await reached(port, { secure: {} })).toBe('first');
    await evenkeel.apply(...https('named', port, ['named.test']), ...rest);
    expect(await reached(port, { name: 'other.test' })).toBe('first');
    expect(await reached(port, { secure: {} })).toBe('first');
    const misdirected = await request(port, { host: 'other.test', tls: { servername: 'named.test' } });
    expect([404, 421]).toContain(misdirected.status);
  });

  test("the client's address is kept for headers, access lists, limits, hashing and logs", async () => {
    const port = await freePort();
    const guards = { access: { deny: ['10.99.4.13'] }, connectionLimit: { connections: 2 } };
    await evenkeel.apply(
      ...https('kept-web', port, ['web.test'], { access: guards.access }),
      ...passthrough('kept-guarded', port, ['guarded.test'], guards, first),
      ...passthrough('kept-hashed', port, ['hashed.test'], { algorithm: 'SourceIP' }, first, second),
    );
    const forged = { 'x-forwarded-for': '10.1.1.1' };
    const ask = (localAddress, address) =>
      request(port, { host: 'web.test', tls: true, localAddress, address, headers: forged });
    expect((await ask('10.99.4.1')).json().headers).toMatchObject({
      'x-real-ip': '10.99.4.1',
      'x-forwarded-for': '10.99.4.1',
      'x-forwarded-proto': 'https',
    });
    expect((await ask('fd99::4', '::1')).json().headers['x-real-ip']).toBe('fd99::4');
    expect((await ask('10.99.4.13')).status).toBe(403);

    const guarded = (from) => ({ name: 'guarded.test', from });
    expect(await reached(port, guarded('10.99.4.13'))).toBe('nobody');
    expect(await reached(port, { name: 'hashed.test', from: '10.99.4.13' })).not.toBe('nobody');
    await open(port, guarded('10.99.4.2'));
    await open(port, guarded('10.99.4.2'));
    expect(await reached(port, guarded('10.99.4.2'))).toBe('nobody');
    expect(await reached(port, guarded('10.99.4.3'))).toBe('first');
    await eventually(() => expect(evenkeel.output).toContain('"balancer":"default/kept-guarded","client":"10.99.4.3"'));

    const hashed = (from) => reached(port, { name: 'hashed.test', from });
    expect(Object.keys(await count(6, () => hashed('10.99.5.1')))).toHaveLength(1);
    expect(Object.keys(await count(24, (index) => hashed(`10.99.5.${index + 1}`))).sort()).toEqual(['first', 'second']);
  });

  test('a passthrough joins and leaves a busy HTTPS port, which has no router without it', async () => {
    const port = await freePort();
    await evenkeel.apply(...https('busy', port, ['busy.test']));
    const routed = () => evenkeel.config().includes(`$ek_route_${port}`);
    expect(routed()).toBe(false);
    const target = { host: 'busy.test', tls: true, connections: 3 };
    // An older nginx closes idle keep-alive connections at every reload.
    const loads = [
      startLoad(port, { ...target, agent: false }),
      ...(release === 'older' ? [] : [startLoad(port, target)]),
    ];
    const carriedMore = () => {
      const before = loads[0].completed;
      return eventually(() => expect(loads[0].completed).toBeGreaterThan(before + 20));
    };
    const guest = passthrough('guest', port, ['guest.test'], {}, first);
    for (let round = 0; round < 2; round++) {
      await carriedMore();
      await evenkeel.apply(...guest);
      expect(await reached(port, { name: 'guest.test' })).toBe('first');
      await carriedMore();
      await evenkeel.remove(...guest);
      await eventually(async () => expect(await reached(port, { name: 'guest.test' })).toBe('nobody'));
    }
    await carriedMore();
    expect(routed()).toBe(false);
    for (const load of loads) expect((await load.stop()).failures).toEqual([]);
  });

  test('a deleted Secret closes a TLS Balancer, which keeps its name from the catch-all', async () => {
    const [shared, lone] = [await freePort(), await freePort()];
    const key = tlsSecret('doomed', ours);
    const spec = { protocol: 'TLS', tls: { secretName: 'doomed' } };
    const named = stream('doomed-named', { ...spec, port: shared, hostnames: ['doomed.test'] }, plain);
    const alone = stream('doomed-alone', { ...spec, port: lone }, plain);
    await evenkeel.apply(key, ...named, ...alone, ...passthrough('heir', shared, undefined, {}, first));
    const both = async () => [await reached(shared, { name: 'doomed.test' }), await reached(lone, { secure: {} })];
    expect(await both()).toEqual(['plain', 'plain']);
    await evenkeel.remove(key);
    // A Secret changes no generation, so only a status that has been False can show that it is back.
    for (const [closed] of [named, alone]) await evenkeel.condition(closed, 'Ready', 'False');
    expect(await both()).toEqual(['nobody', 'nobody']);
    expect(await reached(lone)).toBe('nobody');
    expect(await reached(shared, { name: 'other.test' })).toBe('first');
    await evenkeel.apply(key, ...named, ...alone);
    expect(await both()).toEqual(['plain', 'plain']);
  });

  test('TLS enforces its profile and its client certificates', async () => {
    const port = await freePort();
    const authority = makeCertificate(['authority.test']);
    const mutual = { ...tls, profile: 'Modern', clientCertificates: { secretName: 'clients' } };
    const [balancer, server] = stream(
      'mutual',
      { protocol: 'TLS', port, hostnames: ['mutual.test'], tls: mutual },
      plain,
    );
    const lax = stream('lax', edited(balancer, { hostnames: ['lax.test'], tls }).spec, plain);
    await evenkeel.apply(secret('clients', { 'ca.crt': authority.cert }), balancer, server, ...lax);
    const client = makeCertificate(['client.test'], { issuer: authority });
    const attempt = (secure, name = 'mutual.test') => reached(port, { name, secure });
    expect(await attempt(client)).toBe('plain');
    expect(await attempt({})).toBe('nobody');
    expect(await attempt(own)).toBe('nobody');
    expect(await attempt({ ...client, maxVersion: 'TLSv1.2' })).toBe('nobody');
    expect(await attempt({ maxVersion: 'TLSv1.2' }, 'lax.test')).toBe('plain');
  });

  test('a shared port comes back after nginx is killed', async () => {
    const port = await freePort();
    await evenkeel.apply(...https('back-web', port, ['web.test']), ...passthrough('back', port, undefined, {}, first));
    const master = evenkeel.master();
    process.kill(master, 'SIGKILL');
    await eventually(() => expect(evenkeel.master()).not.toBe(master));
    await eventually(async () => expect(await reached(port, { name: 'other.test' })).toBe('first'));
    await eventually(async () => expect((await request(port, { host: 'web.test', tls: true })).backend).toBe('site'));
  });

  test("a passthrough pool's health check speaks TLS", async () => {
    const port = await freePort();
    const healthCheck = { send: 'health\n', expect: { contains: 'well' } };
    await evenkeel.apply(...passthrough('probed', port, ['probed.test'], { healthCheck }, first));
    expect(await reached(port, { name: 'probed.test' })).toBe('first');
  });
});
