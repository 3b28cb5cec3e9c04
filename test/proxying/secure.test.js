import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { beforeAll, describe, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { grpcClient, startGrpc } from './peers.js';

const UNAVAILABLE = 14;

async function startHttps(options) {
  const server = createServer(options, ({ socket }, response) => {
    response.end(JSON.stringify({ name: socket.servername, client: socket.getPeerCertificate().subject?.CN }));
  });
  const port = await freePort();
  await once(server.listen(port, '127.0.0.1'), 'listening');
  cleanUp(() => server.close().closeAllConnections());
  return { address: `127.0.0.1:${port}` };
}

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, securePort, authority, front, inner;
  const get = (name) => request(port, { host: `${name}.test` });

  beforeAll(async () => {
    [port, securePort] = [await freePort(), await freePort()];
    authority = makeCertificate(['authority']);
    front = makeCertificate(['calls.test', 'secured.test']);
    inner = makeCertificate(['inner.test', 'named.test'], { issuer: authority });
    const resources = [
      secret('authority', { 'ca.crt': authority.cert }),
      secret('stranger', { 'ca.crt': makeCertificate(['stranger']).cert }),
      tlsSecret('client', makeCertificate(['evenkeel'], { issuer: authority })),
      tlsSecret('front', front),
    ];
    evenkeel = await startEvenkeel({ release, resources });
  });

  test('an HTTPS member must have a trusted certificate for the name, unless that is turned off', async () => {
    const backend = await startHttps(inner);
    const cases = {
      trusted: [{ caSecretName: 'authority', serverName: 'inner.test' }, 200],
      named: [{ caSecretName: 'authority' }, 200],
      misnamed: [{ caSecretName: 'authority', serverName: 'other.test' }, 502],
      untrusted: [{ caSecretName: 'stranger', serverName: 'inner.test' }, 502],
      'system-roots': [{ serverName: 'inner.test' }, 502],
      unsaid: [undefined, 502],
      unchecked: [{ verify: false }, 200],
    };
    const sites = Object.entries(cases).flatMap(([name, [backendTLS]]) =>
      site(name, { port, backendProtocol: 'HTTPS', backendTLS }, { default: backend }),
    );
    await evenkeel.apply(...sites);
    for (const [name, [, status]] of Object.entries(cases)) expect((await get(name)).status, name).toBe(status);
    expect((await get('trusted')).json().name).toBe('inner.test');
    expect((await get('named')).json().name).toBe('named.test');
    const [, roots] = /Balancer default\/system-roots[^]*?trusted_certificate "(.*)"/.exec(evenkeel.config());
    expect(readFileSync(roots, 'utf8')).toBe(readFileSync('/etc/ssl/certs/ca-certificates.crt', 'utf8'));
    await evenkeel.remove(...sites);
  });

  test('requests and probes show the client certificate', async () => {
    const backend = await startHttps({ ...inner, ca: authority.cert, requestCert: true, rejectUnauthorized: true });
    const backendTLS = { caSecretName: 'authority', serverName: 'inner.test', clientSecretName: 'client' };
    const spec = { port, backendProtocol: 'HTTPS', backendTLS, healthCheck: {} };
    await evenkeel.apply(...site('mutual', spec, { default: backend }));
    expect((await get('mutual')).json().client).toBe('evenkeel');
  });

  test('an empty HTTPS pool gives 503', async () => {
    evenkeel.write(...site('empty', { port, backendProtocol: 'HTTPS' }, {}));
    await eventually(async () => expect((await get('empty')).status).toBe(503));
  });

  test('gRPC carries metadata, statuses and long streams, and follows the health service', async () => {
    const server = await startGrpc();
    const spec = { protocol: 'HTTPS', port: securePort, tls: { secretName: 'front' }, backendProtocol: 'GRPC' };
    await evenkeel.apply(...site('calls', { ...spec, healthCheck: { interval: '100ms' } }, { default: server }));
    const client = grpcClient(securePort, 'calls.test', front.cert);
    expect(await client.call('describe', { 'x-own': 'a', 'x-forwarded-for': '10.1.2.3' })).toMatchObject({
      host: 'calls.test',
      'x-own': 'a',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-proto': 'https',
    });
    await expect(client.call('fail')).rejects.toMatchObject({ code: 5, details: 'no such order' });
    const chat = client.chat();
    for (const length of [1, 900_000, 900_000]) {
      chat.write(Buffer.alloc(length));
      expect(String((await once(chat, 'data'))[0])).toBe(String(length));
    }
    await once(chat.end(), 'status');
    server.serving = false;
    await eventually(() => expect(client.call('describe')).rejects.toMatchObject({ code: UNAVAILABLE }));
  });

  test('GRPCS verifies the member', async () => {
    const server = await startGrpc(inner);
    const spec = { protocol: 'HTTPS', port: securePort, tls: { secretName: 'front' }, backendProtocol: 'GRPCS' };
    const secured = (serverName) =>
      site('secured', { ...spec, backendTLS: { caSecretName: 'authority', serverName } }, { default: server });
    const call = () => grpcClient(securePort, 'secured.test', front.cert).call('describe');
    await evenkeel.apply(...secured('inner.test'));
    expect((await call()).host).toBe('secured.test');
    await evenkeel.apply(...secured('other.test'));
    await eventually(() => expect(call()).rejects.toMatchObject({ code: UNAVAILABLE }));
  });

  test('gRPC without TLS shares a port with HTTP/1, or the status names the nginx that it takes', async () => {
    const [balancer, server] = site('clear', { port, backendProtocol: 'GRPC' }, { default: await startGrpc() });
    evenkeel.write(balancer, server);
    const outcome = {
      current: () =>
        evenkeel.ready(balancer).then(async () => (await grpcClient(port, 'clear.test').call('describe')).host),
      older: async () => (await evenkeel.condition(balancer, 'Programmed', 'False', 'UnsupportedByNginx')).message,
    };
    expect(await outcome[release]()).toMatch({ current: 'clear.test', older: '1.25.1' }[release]);
    expect((await get('unknown')).status).toBe(404);
  });
});
