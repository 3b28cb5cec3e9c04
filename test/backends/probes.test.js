import { once } from 'node:events';
import { createServer as createHttpsServer } from 'node:https';
import { createServer } from 'node:net';
import grpc from '@grpc/grpc-js';
import { describe, expect, test } from 'vitest';
import { healthCheckSchema } from '../../src/api/settings/health-check.ts';
import { Health } from '../../src/backends/health.ts';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { makeBackends, poolOf, udpSocket } from './support.js';

/** Gives `pass`, or the reason for which the first probe of `address` fails. */
async function verdict(address, check, { policy, materials = {}, ...settings } = {}) {
  const backends = makeBackends({ policy });
  await backends.open();
  backends.setPool({ ...poolOf([address], { healthCheck: { timeout: '20s', ...check }, ...settings }), materials });
  await eventually(() => expect(backends.report('pool').settled).toBe(true), { interval: 5 });
  const { serving, servers } = backends.report('pool');
  return serving ? 'pass' : servers[0].lastProbeFailure.message;
}

async function listening(server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUp(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return `127.0.0.1:${server.address().port}`;
}

describe('HTTP', () => {
  const status = (codes, negate) => ({ status: { codes, negate } });
  const header = (rule) => ({ headers: [{ name: 'X-State', ...rule }] });

  test.each([
    [302, undefined, 'pass'],
    [404, undefined, 'status 404; it must be 200-399'],
    [401, status([200, '400-403']), 'pass'],
    [200, status(['500-599'], true), 'pass'],
    [503, status(['500-599'], true), 'status 503; it must not be 500-599'],
    [200, header({}), 'pass'],
    [200, header({ negate: true }), 'header X-State must not be present'],
    [200, header({ name: 'constructor' }), 'header constructor must be present'],
    [200, header({ value: 'up-7' }), 'pass'],
    [200, header({ value: 'up' }), 'header X-State must be "up"'],
    [200, header({ regex: '^up-\\d$' }), 'pass'],
    [200, header({ regex: '^up', negate: true }), 'header X-State must not match "^up"'],
    [200, { body: { contains: 'grün' } }, 'pass'],
    [200, { body: { regex: '(?i)^ALL .* GRÜN$' } }, 'pass'],
    [200, { body: { hex: '00' } }, 'the body must contain the bytes 00'],
  ])('status %i under %j: %s', async (code, match, expected) => {
    const handler = (_incoming, response) => response.writeHead(code, { 'X-State': 'up-7' }).end('all is grün');
    expect(await verdict((await startBackend('a', { handler })).address, { match })).toBe(expected);
  });

  test("a probe has the check's port, path and headers, and the Balancer's hostname", async () => {
    const backend = await startBackend('a');
    const check = { port: backend.port, path: '/healthz?deep=1', headers: [{ name: 'X-Token', value: 'a "b"' }] };
    expect(await verdict('127.0.0.1:9', check, { hostnames: ['*.shop.test', 'shop.test'] })).toBe('pass');
    expect(backend.requests[0]).toMatchObject({
      url: '/healthz?deep=1',
      headers: { host: 'shop.test', 'x-token': 'a "b"', 'user-agent': 'evenkeel-probe' },
    });
  });

  test('a body without end is read only as far as the limit', async () => {
    const handler = (_incoming, response) => response.write(`${'x'.repeat(65_536)}late`);
    const { address } = await startBackend('a', { handler });
    expect(await verdict(address, { match: { body: { contains: 'late' } } })).toBe('the body must contain "late"');
  });

  test('each way of failing has its reason', async () => {
    const answering = (bytes) => listening(createServer((socket) => socket.once('data', () => socket.end(bytes))));
    expect(await verdict(`127.0.0.1:${await freePort()}`, {})).toBe('connection refused');
    expect(await verdict(await listening(createServer()), { timeout: '100ms' })).toBe('no reply within 100ms');
    expect(await verdict(await answering('SSH-2.0\r\n'), {})).toBe('the response is not HTTP');
    expect(await verdict(await answering(''), {})).toBe('the connection was closed early');
  });

  test.each([
    ['LF alone', 'HTTP/1.0 200 OK\nContent-Type: text/plain\n\nok'],
    ['long headers', `HTTP/1.1 200 OK\r\nX-A: ${'a'.repeat(30_000)}\r\nContent-Length: 2\r\n\r\nok`],
  ])('a response with %s passes', async (_name, bytes) => {
    const address = await listening(createServer((socket) => socket.once('data', () => socket.end(bytes))));
    expect(await verdict(address, { match: { body: { contains: 'ok' } } })).toBe('pass');
  });

  test("the check's port cannot reach one of Evenkeel's own", async () => {
    const own = await startBackend('own');
    const policy = { ownPorts: new Set([own.port]) };
    expect(await verdict('127.0.0.1:9', { port: own.port }, { policy })).toContain("is Evenkeel's own");
    expect(own.requests).toEqual([]);
  });

  test("TLS is verified as the pool's traffic is", async () => {
    const pair = makeCertificate(['api.test', '127.0.0.1']);
    const address = await listening(createHttpsServer(pair, (_incoming, response) => response.end()));
    const over = (backendTLS) => ({
      backendProtocol: 'HTTPS',
      backendTLS,
      materials: { authority: { ca: pair.cert } },
    });
    expect(await verdict(address, {}, over({ caSecretName: 'ca', serverName: 'api.test' }))).toBe('pass');
    expect(await verdict(address, {}, over({ caSecretName: 'ca', serverName: 'other.test' }))).toContain('ALTNAME');
    expect(await verdict(address, {}, over({ caSecretName: 'ca' }))).toContain('ALTNAME');
    expect(await verdict(address, {}, over({ serverName: 'api.test' }))).toContain('SELF_SIGNED');
    expect(await verdict(address, {}, over({ verify: false }))).toBe('pass');
    expect(await verdict(address, { tls: true })).toBe('pass');
  });
});

describe('TCP and UDP', () => {
  test.each([
    [{}, 'pass'],
    [{ send: 'PING\r\n', expect: { contains: '+PONG' } }, 'pass'],
    [{ sendHex: '50494e470d0a', expect: { regex: '^\\+PONG\\r\\n' } }, 'pass'],
    [{ send: 'QUIT\r\n', expect: { contains: '+PONG' } }, 'the reply must contain "+PONG"'],
    [{ send: 'QUIT\r\n', expect: { contains: '-ERR', negate: true } }, 'the reply must not contain "-ERR"'],
    [{ send: 'QUIT\r\n', expect: { contains: 'LOADING', negate: true } }, 'pass'],
    [{ expect: { contains: '+PONG' }, timeout: '100ms' }, 'no reply within 100ms'],
  ])('TCP %j: %s', async (check, expected) => {
    const reply = (socket, data) =>
      String(data) === 'PING\r\n'
        ? socket.write('+PO', () => setTimeout(() => socket.write('NG\r\n'), 5))
        : socket.end('-ERR');
    const address = await listening(createServer((socket) => socket.on('data', (data) => reply(socket, data))));
    expect(await verdict(address, check, { transport: 'tcp' })).toBe(expected);
  });

  test('a probe comes from sourceAddress, and names it in a PROXY header', async () => {
    const address = await listening(createServer((socket) => socket.pipe(socket)));
    const check = { expect: { regex: '^PROXY TCP4 10\\.99\\.0\\.7 127\\.0\\.0\\.1 \\d+ \\d+\\r\\n' } };
    const settings = { transport: 'tcp', sendProxyProtocol: true, sourceAddress: '10.99.0.7' };
    expect(await verdict(address, check, settings)).toBe('pass');
    const port = Number(address.split(':')[1]);
    expect(await verdict(address, { ...check, port }, settings)).toBe('pass');
    expect(await verdict('127.0.0.1:9', { port, send: 'PING', expect: { regex: '^PING' } }, settings)).toBe('pass');
  });

  test.each([
    [{ send: 'ping', expect: { contains: 'PING' } }, 'pass'],
    [{ sendHex: '61', expect: { hex: '42' } }, 'the reply must contain the bytes 42'],
    [{ send: 'quiet', timeout: '100ms' }, 'pass'],
    [{ send: 'quiet', expect: { contains: 'x' }, timeout: '100ms' }, 'no reply within 100ms'],
    [{ port: 9 }, 'connection refused'],
  ])('UDP %j: %s', async (check, expected) => {
    const socket = await udpSocket();
    socket.on('message', (data, { port }) => String(data) === 'quiet' || socket.send(String(data).toUpperCase(), port));
    expect(await verdict(`127.0.0.1:${socket.address().port}`, check, { transport: 'udp' })).toBe(expected);
  });
});

test('gRPC health passes only for a service that is SERVING', async () => {
  const long = 'x'.repeat(200);
  const states = { '': 1, 'shop.Cart': 2, [long]: 1 };
  const check = {
    path: '/grpc.health.v1.Health/Check',
    requestDeserialize: (bytes) => ({ service: bytes.subarray(bytes[1] & 0x80 ? 3 : 2).toString() }),
    responseSerialize: (state) => Buffer.of(0x08, state),
  };
  const server = new grpc.Server();
  const answer = ({ request: { service } }, done) =>
    states[service] ? done(null, states[service]) : done({ code: 5 });
  server.addService({ check }, { check: answer });
  const address = `127.0.0.1:${await freePort()}`;
  await new Promise((resolve) => server.bindAsync(address, grpc.ServerCredentials.createInsecure(), resolve));
  cleanUp(() => server.forceShutdown());
  const ask = (service) => verdict(address, { grpc: { service } });
  expect(await verdict(address, {}, { backendProtocol: 'GRPC' })).toBe('pass');
  expect(await ask(long)).toBe('pass');
  expect(await ask('shop.Cart')).toBe('the service is NOT_SERVING');
  expect(await ask('other')).toBe('gRPC status 5: the server does not know the service');
  expect(await verdict((await startBackend('plain')).address, { grpc: {} })).not.toBe('pass');
});

test('a pool whose endpoints all hang takes a bounded number of probes, and other pools go on', async () => {
  const hanging = await startBackend('hanging', { host: '0.0.0.0', handler: () => {} });
  const backends = makeBackends();
  await backends.open();
  const addresses = Array.from({ length: 200 }, (_, index) => `10.99.1.${index + 1}:${hanging.port}`);
  backends.setPool(poolOf(addresses, { healthCheck: { timeout: '1m' } }));
  await eventually(() => expect(hanging.requests).toHaveLength(128));
  backends.setPool(poolOf([(await startBackend('a')).address], { id: 'other', healthCheck: {} }));
  await eventually(() => expect(backends.report('other').serving).toBe(true));
  expect(hanging.requests).toHaveLength(128);
});

test('an expression that would backtrack for ever is matched, and one that is too large is refused', async () => {
  const { address } = await startBackend('a', {
    handler: (_incoming, response) => response.end(`${'a'.repeat(60_000)}!`),
  });
  expect(await verdict(address, { match: { body: { regex: '^(a+)+$', negate: true } } })).toBe('pass');
  const messageOf = (regex) => healthCheckSchema.safeParse({ expect: { regex } }).error.issues[0].message;
  expect(messageOf('(a{30}){30}')).toContain('too complex');
  expect(messageOf('(?i)[a-\\x{ffff}]')).toContain('too complex');
  expect(messageOf('(?=a)')).toContain('must be an RE2 expression');
});

test('a check cannot mix kinds', () => {
  expect(healthCheckSchema.safeParse({ path: '/', send: 'x' }).error.issues[0].message).toContain('one kind of probe');
});

test('a failure that repeats changes nothing that status shows', () => {
  const health = new Health('10.0.0.1:80', false);
  const results = [undefined, 'refused', undefined, 'refused', 'refused', 'refused', 'timeout', undefined, undefined];
  expect(results.map((reason) => [health.record(reason, { fails: 2, passes: 2 }), health.usable])).toEqual([
    [true, true],
    [true, true],
    [false, true],
    [false, true],
    [true, false],
    [false, false],
    [true, false],
    [false, false],
    [true, true],
  ]);
});
