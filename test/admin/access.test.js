import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cleanup.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { adminClient, postForm, SERVERS } from './support.js';

const TOKEN = 'a-token-that-is-long-enough';
const server = (name) => backendServer(name, 'shop', { address: '127.0.0.1:9' });

describe('on loopback', () => {
  let evenkeel, call;
  beforeAll(async () => {
    evenkeel = await startEvenkeel();
    call = adminClient(evenkeel);
  });

  test.each([
    ['localhost:1234', 200],
    ['[::1]:1234', 200],
    ['console.localhost', 200],
    ['rebound.example', 403],
    ['localhost.rebound.example', 403],
    ['127.0.0.1.rebound.example', 403],
  ])('a request for %s gets %i', async (host, status) => {
    for (const path of ['/api/balancers', '/balancers', SERVERS])
      expect((await call('GET', path, undefined, { host })).status).toBe(status);
  });

  test.each([
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
    { origin: 'https://elsewhere.example' },
    { origin: 'http://127.0.0.1:8080' },
    { origin: 'null' },
  ])('a write with %o is refused', async (headers) => {
    expect((await call('POST', SERVERS, server('forged'), { headers })).status).toBe(403);
    expect((await postForm(call, '/balancers/new', { 'metadata.name': 'forged' }, headers)).status).toBe(403);
    expect(readdirSync(evenkeel.dir).join()).not.toContain('forged');
  });

  test('a write from its own pages is taken', async () => {
    const headers = { origin: `http://127.0.0.1:${evenkeel.adminPort}` };
    expect((await call('POST', SERVERS, server('own'), { headers })).status).toBe(201);
  });

  test.each(['/', '/balancers', '/assets/live.js', '/api/balancers', '/api/none', '/none'])(
    '%s has the strict policy',
    async (path) => {
      const { headers } = await call('GET', path);
      expect(headers['content-security-policy']).toMatch(
        /^default-src 'none'; script-src 'self'; style-src 'self';.*frame-ancestors 'none'/,
      );
      expect(headers['x-content-type-options']).toBe('nosniff');
      expect(headers['access-control-allow-origin']).toBeUndefined();
    },
  );

  test.each([{}, { 'transfer-encoding': 'chunked' }])('a body past 1 MiB is refused (%o)', async (headers) => {
    const send = (bytes) => call('POST', SERVERS, '{}'.padEnd(bytes), { headers });
    expect((await send(2 ** 20)).status).toBe(422);
    expect((await send(2 ** 20 + 1)).status).toBe(413);
  });
});

describe('on every address', () => {
  let evenkeel, anonymous;
  beforeAll(async () => {
    const [adminPort, file] = [await freePort(), join(scratchFolder(), 'token')];
    writeFileSync(file, `${TOKEN}\n`);
    evenkeel = await startEvenkeel({
      args: ['--admin', `:${adminPort}`, '--token-file', file, '--admin-host', 'lb.example'],
    });
    evenkeel.adminPort = adminPort;
    anonymous = adminClient(evenkeel);
  });

  test.each(['127.0.0.1', '10.99.0.1'])('%s needs the token for reading and writing', async (address) => {
    for (const call of [anonymous, adminClient(evenkeel, `${TOKEN}x`)]) {
      for (const path of ['/api/balancers', '/api/backendservers', SERVERS, '/balancers', '/balancers/new'])
        expect((await call('GET', path, undefined, { address })).status, path).toBe(401);
      expect((await call('POST', SERVERS, server('uninvited'), { address })).status).toBe(401);
    }
    expect((await adminClient(evenkeel, TOKEN)('GET', SERVERS, undefined, { address })).json()).toEqual({ items: [] });
  });

  test('only the given names are answered', async () => {
    const get = (host) => adminClient(evenkeel, TOKEN)('GET', '/api/balancers', undefined, { host });
    expect([(await get('LB.example')).status, (await get('other.example')).status]).toEqual([200, 403]);
  });

  test('a session opens the console alone, holds no token, and ends on signing out', async () => {
    expect((await postForm(anonymous, '/balancers/sign-in', { token: 'wrong' })).headers['set-cookie']).toBeUndefined();
    const { headers } = await postForm(anonymous, '/balancers/sign-in', { token: TOKEN, next: '//elsewhere.example' });
    expect(headers.location).toBe('/balancers');
    expect(headers['set-cookie'][0]).toMatch(/; Path=\/balancers; HttpOnly; SameSite=Lax$/);
    const session = { cookie: headers['set-cookie'][0].split(';')[0] };
    const get = (path) => anonymous('GET', path, undefined, { headers: session });
    const page = await get('/balancers');
    expect([page.status, (await get('/api/balancers')).status]).toEqual([200, 401]);
    expect(session.cookie + page.text + evenkeel.output).not.toContain(TOKEN);
    await postForm(anonymous, '/balancers/sign-out', {}, session);
    expect((await get('/balancers')).status).toBe(401);
  });
});

test.each([
  [['--admin', '0.0.0.0:0'], /--admin 0\.0\.0\.0:0 opens the console.*--token-file/],
  [['--admin-host', 'lb.example'], /--admin-host opens the console/],
  [['--token', 'short'], /at least 16/],
  [['--token-file', '/no/such/file'], /cannot read --token-file/],
])('run with %o does not start', async (args, message) => {
  const evenkeel = await startEvenkeel({ args, wait: false });
  await eventually(() => expect(evenkeel.output).toMatch(message));
  await evenkeel.process.exited;
  expect(evenkeel.process.child.exitCode).toBe(1);
});
