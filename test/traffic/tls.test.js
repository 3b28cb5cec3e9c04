import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { connect as connectHttp2 } from 'node:http2';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';

const fingerprintOf = ({ cert }) => new X509Certificate(cert).fingerprint256;

function everythingIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map((entry) => readFileSync(join(entry.parentPath, entry.name), 'utf8')).join();
}

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, backend;
  const get = (name, tls = true) => request(port, { host: `${name}.test`, tls });
  const servedBy = async (name) => (await get(name)).certificate.fingerprint256;

  function secureSite(name, tls = {}, pair = makeCertificate([`${name}.test`])) {
    const [balancer, server] = site(
      name,
      { port, protocol: 'HTTPS', tls: { secretName: name, ...tls } },
      { default: backend },
    );
    const secret = tlsSecret(name, pair);
    return { balancer, pair, secret, all: [secret, balancer, server] };
  }

  beforeAll(async () => {
    port = await freePort();
    backend = await startBackend('one');
    evenkeel = await startEvenkeel({ release, resources: secureSite('neighbour').all });
  });

  test('each host gets its own certificate, which status describes, and an unknown one gets no handshake', async () => {
    const { all, pair, balancer } = secureSite('shop');
    await evenkeel.apply(...all);
    expect((await get('shop', { ca: pair.cert })).json().headers['x-forwarded-proto']).toBe('https');
    expect((await evenkeel.get(balancer)).status.certificate).toEqual({
      dnsNames: ['shop.test'],
      fingerprint: fingerprintOf(pair),
      notAfter: new Date(new X509Certificate(pair.cert).validTo).toISOString().replace('.000', ''),
    });
    await expect(get('unknown')).rejects.toThrow('unrecognized name');
  });

  test('HTTP/2 is on', async () => {
    const session = connectHttp2(`https://127.0.0.1:${port}`, {
      servername: 'neighbour.test',
      rejectUnauthorized: false,
    });
    const [headers] = await once(session.request({ ':authority': 'neighbour.test' }), 'response');
    session.destroy();
    expect(headers['x-backend']).toBe('one');
  });

  test('a renewal is served; one with the wrong key is not, even after a restart', async () => {
    const { all, balancer } = secureSite('renew');
    await evenkeel.apply(...all);
    const renewed = makeCertificate(['renew.test']);
    evenkeel.write(tlsSecret('renew', renewed));
    await eventually(async () =>
      expect((await evenkeel.get(balancer)).status.certificate.fingerprint).toBe(fingerprintOf(renewed)),
    );
    expect(await servedBy('renew')).toBe(fingerprintOf(renewed));

    evenkeel.write(tlsSecret('renew', { cert: makeCertificate(['renew.test']).cert, key: renewed.key }));
    const { message } = await evenkeel.condition(balancer, 'ResolvedRefs', 'False', 'InvalidSecret');
    expect(message).toContain('spec.tls.secretName: Secret default/renew: tls.key does not match');
    expect(await servedBy('renew')).toBe(fingerprintOf(renewed));
    expect(evenkeel.output + JSON.stringify(await evenkeel.list('Balancer'))).not.toContain(renewed.key.split('\n')[1]);
    await evenkeel.restart();
    expect(await servedBy('renew')).toBe(fingerprintOf(renewed));
  });

  test('a deleted Secret closes its Balancer, keeps the name from others, and leaves no key behind', async () => {
    const { all, balancer, secret, pair } = secureSite('gone');
    const wildcard = secureSite('wildcard');
    wildcard.balancer.spec.hostnames = ['*.test'];
    await evenkeel.apply(...all, ...wildcard.all);
    const keyLine = pair.key.split('\n')[1];
    expect(everythingIn(evenkeel.stateDir)).toContain(keyLine);
    await evenkeel.remove(secret);
    await evenkeel.condition(balancer, 'Ready', 'False', 'SecretNotFound');
    await expect(get('gone')).rejects.toThrow('unrecognized name');
    expect((await request(port, { host: 'gone.test', tls: { servername: 'neighbour.test' } })).status).toBe(503);
    await eventually(() => expect(everythingIn(evenkeel.stateDir)).not.toContain(keyLine));
    await evenkeel.apply(...all);
    expect((await get('gone')).backend).toBe('one');
    await evenkeel.remove(...wildcard.all);
  });

  test('PEM with CRLF, with no final newline, or with a chain serves', async () => {
    const authority = makeCertificate(['authority']);
    const { cert, key } = makeCertificate(['crlf.test'], { issuer: authority });
    const mangle = (pem) => pem.trimEnd().replaceAll('\n', '\r\n');
    await evenkeel.apply(
      ...secureSite('crlf', {}, { cert: mangle(cert) + mangle(authority.cert), key: mangle(key) }).all,
    );
    expect((await get('crlf', { ca: authority.cert })).backend).toBe('one');
  });

  test('each profile accepts its versions and no older, side by side on one port', async () => {
    const profiles = ['Modern', 'Recommended', 'Legacy'];
    await evenkeel.apply(...profiles.flatMap((profile) => secureSite(profile.toLowerCase(), { profile }).all));
    const accepted = {};
    for (const profile of profiles) {
      accepted[profile] = [];
      for (const version of ['TLSv1', 'TLSv1.2', 'TLSv1.3']) {
        const tls = { minVersion: version, maxVersion: version, ciphers: 'DEFAULT:@SECLEVEL=0' };
        if (await get(profile.toLowerCase(), tls).catch(() => false)) accepted[profile].push(version);
      }
    }
    expect(accepted).toEqual({
      Modern: ['TLSv1.3'],
      Recommended: ['TLSv1.2', 'TLSv1.3'],
      Legacy: ['TLSv1', 'TLSv1.2', 'TLSv1.3'],
    });
  });

  test('plain HTTP is redirected', async () => {
    const plain = await freePort();
    await evenkeel.apply(
      ...secureSite('moved', { redirect: { port: plain } }).all,
      ...secureSite('mapped', { redirect: { port: plain, toPort: 443, code: 301 } }).all,
    );
    const redirectOf = async (host) => {
      const { status, headers } = await request(plain, { host, path: '/a%20b?c=d' });
      return `${status} ${headers.location}`;
    };
    expect(await redirectOf('moved.test')).toBe(`308 https://moved.test:${port}/a%20b?c=d`);
    expect(await redirectOf('mapped.test')).toBe('301 https://mapped.test/a%20b?c=d');
    expect(await redirectOf('other.test')).toBe('404 undefined');
  });

  test("a key that only nginx finds too weak is traced to its Balancer, and the others' changes go through", async () => {
    const weak = secureSite('weak', {}, makeCertificate(['weak.test'], { keyType: 'rsa:512' }));
    const others = ['before', 'zafter'].flatMap((name) => secureSite(name).all);
    evenkeel.write(...weak.all, ...others);
    const { message } = await evenkeel.condition(weak.balancer, 'Accepted', 'False', 'RefusedByNginx');
    expect(message).toMatch(/nginx refused it: SSL_CTX_use_certificate\("tls.crt"\).*key too small/);
    await evenkeel.ready(...others);
  });
});
