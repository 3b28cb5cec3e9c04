import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect as connectTls } from 'node:tls';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { startProcess } from '../support/process.js';
import { tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { dial, open, proxyHeader, reached, RELEASES, startPeer, stream } from './support.js';

const PROXY = '10.99.9.1';
const STRANGER = '10.99.8.1';
const CLIENT = '10.99.7.1';
const tls = { secretName: 'key' };
const forged = { 'x-forwarded-for': '10.1.1.1', 'x-forwarded-proto': 'https', 'x-forwarded-host': 'forged.test' };

let certificate, site, plain, secure;

beforeAll(async () => {
  certificate = makeCertificate(['any.test']);
  [site, plain] = [await startBackend('site'), await startPeer('plain')];
  secure = await startPeer('secure', { secure: certificate });
});

function start(release, ...args) {
  return startEvenkeel({
    release,
    resources: [tlsSecret('key', certificate)],
    args: ['--trusted-proxies', PROXY, ...args],
  });
}

async function startHaproxy(section) {
  const port = await freePort();
  const file = join(scratchFolder(), 'haproxy.cfg');
  const timeouts = ['connect', 'client', 'server'].map((name) => `timeout ${name} 30s\n`).join('');
  writeFileSync(file, `global\nmaxconn 100\ndefaults\n${timeouts}listen it\n${section(port).join('\n')}\n`);
  startProcess(tool('stream-peers/bin/haproxy'), ['-db', '-f', file]);
  await eventually(async () => (await dial(port)).destroy());
  return { name: 'haproxy', port, address: `127.0.0.1:${port}` };
}

/** The headers that the backend gets for a request that follows a PROXY header from `from`. */
async function headersAfter(from, port, name) {
  const raw = await dial(port, { from, header: proxyHeader(CLIENT) });
  const socket = name ? connectTls({ socket: raw, servername: name, rejectUnauthorized: false }) : raw;
  const options = { host: name ?? 'plain.test', headers: forged, agent: null, createConnection: () => socket };
  return (await request(port, options)).json().headers;
}

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel;

  beforeAll(async () => {
    evenkeel = await start(release);
  });

  test("a stream believes a trusted proxy's header and no other, and passes on what it believes", async () => {
    const port = await freePort();
    const reader = await startPeer('reader', { proxyProtocol: true });
    const spec = { acceptProxyProtocol: true, sendProxyProtocol: true, access: { deny: ['10.99.7.13'] } };
    await evenkeel.apply(...stream('chain', { protocol: 'TCP', port, ...spec }, reader));
    expect(await reached(port, { from: PROXY, header: proxyHeader(CLIENT) })).toBe('reader');
    expect(await reached(port, { from: STRANGER, header: proxyHeader(CLIENT) })).toBe('reader');
    expect(await reached(port, { from: PROXY, header: proxyHeader('10.99.7.13') })).toBe('nobody');
    expect(await reached(port, { from: PROXY })).toBe('nobody');
    expect(reader.headers).toEqual([
      `PROXY TCP4 ${CLIENT} 127.0.0.1 40000 ${port}`,
      expect.stringMatching(`^PROXY TCP4 ${STRANGER} `),
    ]);
  });

  test("HTTP and HTTPS take the client from the header, and not from the client's own X-Forwarded-For", async () => {
    const [port, redirect, http] = [await freePort(), await freePort(), await freePort()];
    const accepting = { acceptProxyProtocol: true };
    const spec = {
      ...accepting,
      protocol: 'HTTPS',
      port,
      hostnames: ['web.test'],
      tls: { ...tls, redirect: { port: redirect } },
    };
    const web = stream('web', spec, site);
    await evenkeel.apply(...web, ...stream('http', { ...accepting, port: http }, site));
    expect(await headersAfter(PROXY, http)).toMatchObject({
      'x-real-ip': CLIENT,
      'x-forwarded-for': CLIENT,
      'x-forwarded-proto': 'http',
      'x-forwarded-host': 'plain.test',
    });
    expect((await headersAfter(STRANGER, http))['x-forwarded-for']).toBe(STRANGER);
    const { say } = await open(redirect, { from: PROXY, header: proxyHeader(CLIENT) });
    expect(await say('GET / HTTP/1.0\r\nHost: web.test\r\n\r')).toContain(' 308 ');

    const seen = async () => [
      (await headersAfter(PROXY, port, 'web.test'))['x-forwarded-for'],
      (await headersAfter(STRANGER, port, 'web.test'))['x-forwarded-for'],
    ];
    expect(await seen()).toEqual([CLIENT, STRANGER]);
    const beside = {
      ...accepting,
      protocol: 'TLSPassthrough',
      port,
      hostnames: ['beside.test'],
      access: { allow: [CLIENT] },
    };
    await evenkeel.apply(...stream('web-beside', beside, secure), ...web);
    expect(await seen()).toEqual([CLIENT, STRANGER]);
    const claiming = { name: 'beside.test', header: proxyHeader(CLIENT) };
    expect(await reached(port, { ...claiming, from: PROXY })).toBe('secure');
    expect(await reached(port, { ...claiming, from: STRANGER })).toBe('nobody');
  });

  test("HAProxy's version 2 header is read", async () => {
    const port = await freePort();
    const spec = { protocol: 'TLS', port, tls, acceptProxyProtocol: true, access: { allow: [CLIENT] } };
    await evenkeel.apply(...stream('behind', spec, plain));
    const front = await startHaproxy((own) => [
      `bind :${own}`,
      `server it 127.0.0.1:${port} source ${PROXY} send-proxy-v2`,
    ]);
    expect(await reached(front.port, { secure: {}, from: CLIENT })).toBe('plain');
    expect(await reached(front.port, { secure: {}, from: STRANGER })).toBe('nobody');
  });

  test('health checks send the header too', async () => {
    const port = await freePort();
    const strict = await startHaproxy((own) => [`bind :${own} accept-proxy`, `server it ${plain.address}`]);
    const healthCheck = { send: 'health\n', expect: { contains: 'well' } };
    await evenkeel.apply(...stream('probed', { protocol: 'TCP', port, sendProxyProtocol: true, healthCheck }, strict));
    expect(await reached(port)).toBe('plain');
  });
});

test.each([
  ['every address', [], [[CLIENT], ['fd99::7', '::1']]],
  ['one IPv4 address', ['--bind', '10.99.0.1'], [[CLIENT, '10.99.0.1']]],
  ['one IPv6 address', ['--bind', 'fd99::1'], [['fd99::7', 'fd99::1']]],
])('bound to %s, Balancers on a shared port send headers that HAProxy accepts', async (_, args, clients) => {
  const evenkeel = await start('current', ...args);
  const [port, proxied] = [await freePort(), await freePort()];
  const answer = ['mode http', 'http-request return content-type text/plain lf-string "%[src] %[dst_port]"'];
  const clear = await startHaproxy((own) => [`bind :${own} accept-proxy`, ...answer]);
  const reader = await startPeer('reader', { proxyProtocol: true, secure: certificate });
  const sending = { port, sendProxyProtocol: true };
  const through = { ...sending, protocol: 'TLSPassthrough', hostnames: ['through.test'] };
  await evenkeel.apply(
    ...stream('ended', { ...sending, protocol: 'TLS', hostnames: ['ended.test'], tls }, clear),
    ...stream('through', through, reader),
    ...stream('chained', { ...through, port: proxied, acceptProxyProtocol: true }, reader),
  );
  for (const [from, address] of clients) {
    const { text } = await request(port, { host: 'ended.test', tls: true, localAddress: from, address });
    expect(text).toBe(`${from} ${port}`);
    for (const [target, header] of [[port], [proxied, proxyHeader('10.1.1.1')]]) {
      expect(await reached(target, { name: 'through.test', from, address, header })).toBe('reader');
      expect(reader.headers.at(-1)).toMatch(new RegExp(`^PROXY TCP[46] ${from} \\S+ \\d+ ${target}$`));
    }
  }
});

test("a trusted proxy's X-Forwarded-For still counts on a port that is shared with a passthrough", async () => {
  const evenkeel = await start('current');
  const port = await freePort();
  await evenkeel.apply(
    ...stream('web', { protocol: 'HTTPS', port, hostnames: ['web.test'], tls }, site),
    ...stream('through', { protocol: 'TLSPassthrough', port }, secure),
  );
  const clientOf = async (localAddress) =>
    (await request(port, { host: 'web.test', tls: true, localAddress, headers: forged })).json().headers['x-real-ip'];
  expect([await clientOf(PROXY), await clientOf(STRANGER)]).toEqual(['10.1.1.1', STRANGER]);
});
