import { createServer } from 'node:net';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited, secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { count, open, reached, RELEASES, startPeer, stream } from './support.js';

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel, a, b;

  beforeAll(async () => {
    [a, b] = [await startPeer('a'), await startPeer('b')];
    evenkeel = await startEvenkeel({ release, args: ['--access-log', 'json'] });
  });

  async function serve(name, spec, ...peers) {
    const port = await freePort();
    const resources = stream(name, { protocol: 'TCP', port, ...spec }, ...peers);
    await evenkeel.apply(...resources);
    return { port, resources };
  }

  test('the stream module is loaded only while a Balancer needs it', async () => {
    expect(evenkeel.config()).not.toMatch(/load_module|^stream/m);
    const { port, resources } = await serve('module', {}, a);
    expect(await reached(port)).toBe('a');
    await evenkeel.remove(...resources);
    await eventually(() => expect(evenkeel.config()).not.toMatch(/load_module|^stream/m));
    await eventually(async () => expect(await reached(port)).toBe('nobody'));
  });

  test('weights split connections, which are logged', async () => {
    const { port } = await serve('weights', {}, [a, { weight: 5 }], b);
    expect(await count(60, () => reached(port, { from: '10.99.0.7' }))).toEqual({ a: 50, b: 10 });
    await eventually(() => expect(evenkeel.output).toContain('"balancer":"default/weights","client":"10.99.0.7"'));
  });

  test('a client that has sent all still gets its answer, from the source address', async () => {
    const { port } = await serve('half', { sourceAddress: '10.99.0.9' }, a);
    const { socket, next } = await open(port);
    socket.end('last\n');
    expect([await next(), await next()]).toEqual(['a last', 'bye']);
    expect(a.sources.at(-1)).toBe('10.99.0.9');
  });

  test('an idle connection is closed', async () => {
    const { port } = await serve('idle', { timeouts: { idle: '1s' } }, a);
    const { say, next } = await open(port);
    expect(await say('one')).toBe('a one');
    expect(await next()).toBeUndefined();
  });

  test('a dead member costs no connection, unless retries are off', async () => {
    const dead = [{ name: 'dead', address: `127.0.0.1:${await freePort()}` }, { maxFails: 0 }];
    const retrying = await serve('retrying', {}, a, dead);
    const once = await serve('once', { retries: { tries: 1 } }, a, dead);
    expect(await count(6, () => reached(retrying.port))).toEqual({ a: 6 });
    expect(await count(6, () => reached(once.port))).toEqual({ a: 3, nobody: 3 });
  });

  test('access lists and connection limits go by the client, which reaches no member when refused', async () => {
    const peer = await startPeer('guarded');
    const access = { allow: ['10.99.1.0/24', 'fd99::2'], deny: ['10.99.1.13'] };
    const { port } = await serve('guarded', { access, connectionLimit: { connections: 2 } }, peer);
    for (const from of ['10.99.1.13', '10.99.2.1', 'fd99::3']) expect(await reached(port, { from })).toBe('nobody');
    expect(peer.sources).toEqual([]);
    expect(await reached(port, { from: 'fd99::2' })).toBe('guarded');

    const from = '10.99.1.1';
    const held = [await open(port, { from }), await open(port, { from })];
    for (const { say } of held) expect(await say('x')).toBe('guarded x');
    expect(await reached(port, { from })).toBe('nobody');
    expect(await reached(port, { from: '10.99.1.2' })).toBe('guarded');
    held[0].socket.destroy();
    await eventually(async () => expect(await reached(port, { from })).toBe('guarded'));
  });

  test('HTTP and TCP clash on a port: the older serves, and the other takes over when it goes', async () => {
    const { port, resources } = await serve('clash-1', {}, a);
    const site = stream('clash-2', { port }, await startBackend('site'));
    evenkeel.write(...site);
    const { message } = await evenkeel.condition(site[0], 'Accepted', 'False', 'Conflict');
    expect(message).toContain(`port ${port} is taken: the older Balancer default/clash-1 serves TCP there`);
    expect(await reached(port)).toBe('a');
    await evenkeel.remove(...resources);
    await evenkeel.ready(...site);
    expect((await request(port)).backend).toBe('site');

    await evenkeel.apply(edited(site[0], { protocol: 'TCP' }));
    expect((await request(port)).json().headers).not.toHaveProperty('x-forwarded-for');
  });

  test('a port that another process holds serves once it is free', async () => {
    const port = await freePort();
    const holder = createServer().listen(port);
    const resources = stream('held', { protocol: 'TCP', port }, a);
    evenkeel.write(...resources);
    await evenkeel.condition(resources[0], 'Programmed', 'False', 'PortUnavailable');
    holder.close();
    await evenkeel.ready(...resources);
    expect(await reached(port)).toBe('a');
  });

  test('TLS towards members is verified, and presents a client certificate', async () => {
    const authority = makeCertificate(['authority.test']);
    const issued = (name) => makeCertificate([name], { issuer: authority });
    const peer = await startPeer('db', { secure: { ...issued('db.test'), ca: authority.cert, requestCert: true } });
    evenkeel.write(secret('ca', { 'ca.crt': authority.cert }), tlsSecret('client', issued('client.test')));
    const backendTLS = { serverName: 'db.test', caSecretName: 'ca', clientSecretName: 'client' };
    const right = await serve('verified', { backendTLS }, peer);
    const wrong = await serve('misnamed', { backendTLS: { ...backendTLS, serverName: 'other.test' } }, peer);
    expect(await reached(right.port)).toBe('db');
    expect(peer.clientNames).toEqual(['client.test']);
    expect(await reached(wrong.port)).toBe('nobody');
  });
});
