import http from 'node:http';
import https from 'node:https';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { count, reached, RELEASES, startPeer, stream } from './support.js';

/** Authenticates connections as NTLM does: in two steps, after which the connection needs no credentials. */
function authenticator() {
  const users = new WeakMap();
  return ({ socket, headers }, response) => {
    const [step, user] = headers.authorization?.split(' ') ?? [];
    if (step === 'Negotiate') users.set(socket, { user });
    if (step === 'Authenticate' && users.get(socket)?.user === user) users.set(socket, { user, known: true });
    const { user: name, known } = users.get(socket) ?? {};
    response.writeHead(known ? 200 : 401).end(known ? name : 'nobody');
  };
}

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel, certificate;

  beforeAll(async () => {
    certificate = makeCertificate(['mail.test']);
    evenkeel = await startEvenkeel({ release, resources: [tlsSecret('key', certificate)] });
  });

  test.each(['HTTP', 'HTTPS'])('%s: each client keeps a backend connection that no other gets', async (protocol) => {
    const port = await freePort();
    const tls = protocol === 'HTTPS';
    const backends = [
      await startBackend('a', { handler: authenticator() }),
      await startBackend('b', { handler: authenticator() }),
    ];
    const spec = { protocol, port, connectionPinning: true, ...(tls && { tls: { secretName: 'key' } }) };
    await evenkeel.apply(...stream(protocol.toLowerCase(), spec, ...backends));
    const clients = ['ann', 'bob', 'cy'].map((user) => {
      const agent = new (tls ? https : http).Agent({ keepAlive: true, maxSockets: 1 });
      cleanUp(() => agent.destroy());
      return { user, ask: (headers) => request(port, { host: 'mail.test', tls, agent, headers }) };
    });
    for (const step of ['Negotiate', 'Authenticate']) {
      for (const { user, ask } of clients) await ask({ authorization: `${step} ${user}` });
    }
    const answers = await count(
      12,
      async (index) => `${clients[index % 3].user} ${(await clients[index % 3].ask()).text}`,
    );
    expect(answers).toEqual({ 'ann ann': 4, 'bob bob': 4, 'cy cy': 4 });
    expect(await count(6, async () => (await request(port, { host: 'mail.test', tls })).text)).toEqual({ nobody: 6 });
    for (const { requests } of backends) expect(requests.length).toBeGreaterThan(0);
  });

  test('pinned HTTPS shares its port, redirects, and is checked over HTTP', async () => {
    const [port, redirect] = [await freePort(), await freePort()];
    const [well, other] = [await startBackend('well'), await startBackend('other')];
    const sick = await startBackend('sick', { handler: (_, response) => response.writeHead(500).end() });
    const spec = { protocol: 'HTTPS', port, tls: { secretName: 'key', redirect: { port: redirect } } };
    const pinned = { ...spec, hostnames: ['mail.test'], connectionPinning: true, healthCheck: { interval: '200ms' } };
    const [balancer, ...servers] = stream('mail', pinned, well, sick);
    evenkeel.write(...servers);
    await evenkeel.apply(...stream('other', { ...spec, hostnames: ['other.test'] }, other), balancer);
    await eventually(() => expect(sick.requests).not.toEqual([]));
    const backendOf = async (host) => (await request(port, { host, tls: true })).backend;
    expect(await count(4, () => backendOf('mail.test'))).toEqual({ well: 4 });
    expect(await backendOf('other.test')).toBe('other');
    const { headers } = await request(redirect, { host: 'mail.test', path: '/inbox' });
    expect(headers.location).toBe(`https://mail.test:${port}/inbox`);
  });

  test('backendProtocol HTTPS encrypts the pinned connection', async () => {
    const port = await freePort();
    const spec = { port, connectionPinning: true, backendProtocol: 'HTTPS', backendTLS: { verify: false } };
    await evenkeel.apply(...stream('encrypted', spec, await startPeer('secure', { secure: certificate })));
    expect(await reached(port)).toBe('secure');
  });
});
