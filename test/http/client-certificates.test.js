import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { connect } from 'node:tls';
import { describe, expect, test } from 'vitest';
import { makeCertificate } from '../support/certificates.js';
import { secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { answering, RELEASES, useSites } from './support.js';

const VERSIONS = ['TLSv1.2', 'TLSv1.3'];
const trusting = (name, { cert }) => secret(name, { 'ca.crt': cert });

describe.each(RELEASES)('on the %s nginx', (release) => {
  let ann, eve, theirs, streamPort;
  const secure = (tls, more) => ({ protocol: 'HTTPS', tls: { secretName: 'wildcard', ...tls }, ...more });
  const verifying = (secretName, options, more) => secure({ clientCertificates: { secretName, ...options } }, more);

  // The tenants share a server certificate, and their authorities share a name: all that nginx tells sessions apart by.
  const world = useSites(release, async () => {
    streamPort = await freePort();
    const ours = makeCertificate(['authority']);
    theirs = makeCertificate(['authority']);
    ann = makeCertificate(['ann'], { issuer: ours });
    eve = makeCertificate(['eve'], { issuer: theirs });
    return {
      resources: [
        tlsSecret('wildcard', makeCertificate(['*.test'])),
        ...['ours', 'renewed'].map((name) => trusting(name, ours)),
        trusting('theirs', theirs),
      ],
      sites: {
        bank: verifying('ours', {}, { routes: [{ path: '/fixed', respond: { body: 'fixed' } }] }),
        optional: verifying('ours', { mode: 'Optional', forwardCertificate: true }),
        renewed: verifying('renewed'),
        stream: verifying('ours', {}, { protocol: 'TLS', port: streamPort }),
        neighbour: verifying('theirs'),
        rest: verifying('theirs', {}, { hostnames: undefined }),
        open: secure({ hsts: {} }, { routes: [{ path: '/own', headers: { response: { remove: ['X-A'] } } }] }),
        preloaded: secure({ hsts: { maxAge: '730d', includeSubdomains: true, preload: true } }),
      },
    };
  });

  /** A request whose handshake need not name its Host. The status is 0 if the handshake fails. */
  async function exchange(host, options) {
    const socket = connect({ host: '127.0.0.1', port: world.port, rejectUnauthorized: false, ...options });
    const result = {};
    socket.on('session', (session) => (result.session = session));
    try {
      await once(socket, 'secureConnect');
      result.resumed = socket.isSessionReused();
      socket.write(`GET / HTTP/1.0\r\nHost: ${host}\r\n\r\n`);
      result.status = Number((await text(socket)).split(' ')[1] ?? 0);
    } catch {
      result.status = 0;
    }
    return result;
  }

  test('only a certificate from the authority gets in, on every route', async () => {
    for (const path of ['/', '/fixed']) {
      expect(await world.status('bank', path, { tls: ann })).toBe(200);
      expect(await world.status('bank', path, { tls: true })).toBe(400);
    }
    expect([0, 400]).toContain((await exchange('bank.test', { servername: 'bank.test', ...eve })).status);
  });

  test('a TLS stream asks for certificates too', async () => {
    const status = async (pair) =>
      (await exchange('any', { port: streamPort, servername: 'stream.test', ...pair })).status;
    expect([await status(ann), await status(eve), await status({})]).toEqual([200, 0, 0]);
  });

  test('the backend learns who it is, and a client cannot claim a name', async () => {
    const headers = { 'x-client-subject': 'CN=root', 'x-client-verify': 'SUCCESS', 'x-client-certificate': 'forged' };
    const told = async (name, tls) => {
      const seen = (await world.seen(name, '/', { tls, headers })).headers;
      return ['verify', 'subject', 'issuer', 'certificate'].map((part) => seen[`x-client-${part}`]);
    };
    expect(await told('bank', ann)).toEqual(['SUCCESS', 'CN=ann', 'CN=authority', undefined]);
    expect(await told('optional', true)).toEqual(['NONE', undefined, undefined, undefined]);
    expect(decodeURIComponent((await told('optional', ann))[3])).toBe(ann.cert);
  });

  test.each(['neighbour.test', 'open.test', 'unknown.test', undefined])(
    'a handshake for %s does not count for another Host',
    async (servername) => {
      expect((await exchange(servername ?? 'rest.test', { servername, ...eve })).status).toBe(200);
      expect([400, 421]).toContain((await exchange('bank.test', { servername, ...eve })).status);
    },
  );

  test('the name may be in any case', async () => {
    expect((await exchange('Bank.test:443', { servername: 'BANK.test', ...ann })).status).toBe(200);
  });

  test.each(VERSIONS.flatMap((version) => ['neighbour.test', undefined].map((name) => [version, name])))(
    'a %s session with %s cannot be resumed with another Balancer',
    async (maxVersion, servername) => {
      const { status, session } = await exchange(servername ?? 'rest.test', { servername, maxVersion, ...eve });
      expect(status).toBe(200);
      expect([0, 400, 421]).toContain(
        (await exchange('bank.test', { servername: 'bank.test', maxVersion, session })).status,
      );
    },
  );

  test.each(release === 'current' ? VERSIONS : ['TLSv1.2'])(
    'a client resumes its own %s session',
    async (maxVersion) => {
      const options = { servername: 'bank.test', maxVersion };
      const { session } = await exchange('bank.test', { ...options, ...ann });
      expect(await exchange('bank.test', { ...options, session })).toMatchObject({ status: 200, resumed: true });
    },
  );

  test('a new authority ends the old sessions, and a deleted one lets nobody in', async () => {
    const status = async (options) =>
      (await exchange('renewed.test', { servername: 'renewed.test', ...options })).status;
    const { session } = await exchange('renewed.test', { servername: 'renewed.test', ...ann });
    world.evenkeel.write(trusting('renewed', theirs));
    await eventually(async () => expect(await status(eve)).toBe(200));
    await eventually(async () => expect(await status({ session })).toBe(400));
    await world.evenkeel.remove(trusting('renewed', theirs));
    await eventually(async () => expect(await status(eve)).toBe(0));
  });

  test("HSTS is sent once, on errors and on routes with headers of their own, and not to a neighbour's clients", async () => {
    const sent = async (name, path, options) =>
      (await world.get(name, path, { tls: ann, ...options })).headers['strict-transport-security'];
    const answer = { status: 500, headers: { 'strict-transport-security': 'max-age=1' } };
    expect(await sent('open', '/own', answering(answer))).toBe('max-age=31536000');
    expect(await sent('preloaded')).toBe('max-age=63072000; includeSubDomains; preload');
    expect(await sent('bank')).toBeUndefined();
  });
});
