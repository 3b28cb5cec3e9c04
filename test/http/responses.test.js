import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { configMap, secret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { answering, basic, RELEASES, useSites } from './support.js';

const set = (headers) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const TEXT = 'text '.repeat(400);
const GZIP = { 'accept-encoding': 'gzip' };
const APP = 'https://app.test';
const preflight = (origin, more) => ({
  method: 'OPTIONS',
  headers: { origin, 'access-control-request-method': 'PUT', 'access-control-request-headers': 'x-token' },
  ...more,
});

describe.each(RELEASES)('on the %s nginx', (release) => {
  const world = useSites(release, async () => ({
    resources: [secret('users', { auth: 'ann:{PLAIN}word' }), configMap('pages', { 'down.html': 'down' })],
    sites: {
      plain: {},
      headers: {
        headers: {
          request: { set: set({ 'X-In': '$host "a"', 'x-forwarded-proto': 'https' }), remove: ['Cookie'] },
          response: { set: set({ 'X-Out': 'outer', 'X-Both': 'outer' }), remove: ['X-Powered-By', 'ETag'] },
        },
        routes: [
          {
            path: '/own',
            headers: {
              request: { set: set({ host: 'inner.test' }), remove: ['X-In'] },
              response: { set: set({ 'x-both': 'inner', 'X-Powered-By': 'us' }) },
            },
          },
          { path: '/file', static: { configMapName: 'pages' } },
        ],
      },
      packed: {
        compression: { gunzip: true },
        routes: [
          { path: '/narrow', compression: { types: ['text/html', 'text/csv'], minLength: 10, proxied: ['NoStore'] } },
          { path: '/off', without: ['compression'] },
        ],
      },
      expiring: { expires: '1h', routes: [{ path: '/fresh', expires: '0s' }] },
      bodies: { maxBodySize: '1Ki', routes: [{ path: '/any', maxBodySize: 0, access: { allow: ['127.0.0.1'] } }] },
      cors: {
        cors: {
          allowOrigins: [APP, 'https://*.preview.test:8443'],
          allowCredentials: true,
          exposeHeaders: ['X-Total'],
        },
        maxBodySize: 10,
        routes: [
          {
            path: '/open',
            cors: { allowOrigins: ['*'], allowMethods: ['GET'], allowHeaders: ['A', 'B'], maxAge: '1h' },
          },
          { path: '/private', auth: { basic: { secretName: 'users' } }, access: { deny: ['10.99.0.9'] } },
        ],
      },
      errors: {
        backends: { dead: { address: `127.0.0.1:${await freePort()}` } },
        errorPages: {
          pages: [
            { codes: [401, 404], body: 'sorry $host' },
            { codes: [502, 503], configMap: { name: 'pages', key: 'down.html' } },
            { codes: [500], configMap: { name: 'pages', key: 'missing.html' } },
          ],
        },
        routes: [
          { path: '/dead', pool: 'dead' },
          { path: '/empty', pool: 'empty' },
          { path: '/api', errorPages: { interceptBackends: false } },
          { path: '/json', errorPages: { pages: [{ codes: [404], body: '{}', contentType: 'application/json' }] } },
          { path: '/file', static: { configMapName: 'pages' } },
          { path: '/private', auth: { basic: { secretName: 'users' } } },
        ],
      },
    },
  }));

  test('request headers are set and removed, and the forwarded ones stay', async () => {
    const { headers } = await world.seen('headers', '/', { headers: { cookie: 'a=1', 'x-in': 'client' } });
    expect(headers).toMatchObject({ 'x-in': '$host "a"', 'x-forwarded-proto': 'https', 'x-real-ip': '127.0.0.1' });
    expect(headers).not.toHaveProperty('cookie');
  });

  test("a route's header changes are made after the Balancer's", async () => {
    const response = await world.get('headers', '/own');
    expect(response.headers).toMatchObject({ 'x-out': 'outer', 'x-both': 'inner', 'x-powered-by': 'us' });
    expect(response.json().headers).toMatchObject({ host: 'inner.test', 'x-forwarded-proto': 'https' });
    expect(response.json().headers).not.toHaveProperty('x-in');
  });

  test("response headers replace the backend's and nginx's, on errors too", async () => {
    const answer = { status: 500, headers: { 'x-out': 'theirs', 'x-powered-by': 'PHP' } };
    const { headers } = await world.get('headers', '/', answering(answer));
    expect([headers['x-out'], headers['x-powered-by']]).toEqual(['outer', undefined]);
    const file = await world.get('headers', '/file/down.html');
    expect([file.text, file.headers.etag]).toEqual(['down', undefined]);
  });

  test.each([
    ['packed', '/', 'application/json', TEXT, {}, true],
    ['packed', '/', 'text/html; charset=utf-8', TEXT, { via: '1.1 cdn' }, true],
    ['packed', '/', 'application/json', 'too short to gain', {}, false],
    ['packed', '/', 'image/png', TEXT, {}, false],
    ['packed', '/', 'text/css', TEXT, { 'accept-encoding': 'identity' }, false],
    ['packed', '/narrow', 'text/csv', 'long enough here', {}, true],
    ['packed', '/narrow', 'text/css', TEXT, {}, false],
    ['packed', '/narrow', 'text/csv', TEXT, { via: '1.1 cdn' }, false],
    ['packed', '/off', 'text/css', TEXT, {}, false],
    ['plain', '/', 'text/css', TEXT, {}, false],
  ])('compression %#: %s%s with %s', async (name, path, type, body, asked, compressed) => {
    const options = answering(
      { headers: { 'content-type': type, 'cache-control': 'public' }, body },
      { ...GZIP, ...asked },
    );
    const { headers, bytes } = await world.get(name, path, options);
    expect(headers['content-encoding']).toBe(compressed ? 'gzip' : undefined);
    expect(String(compressed ? gunzipSync(bytes) : bytes)).toBe(body);
  });

  test("a backend's gzip is unpacked only for a client that does not take it", async () => {
    const answer = { headers: { 'content-encoding': 'gzip' }, base64: gzipSync(TEXT).toString('base64') };
    expect((await world.get('packed', '/', answering(answer))).text).toBe(TEXT);
    expect((await world.get('packed', '/', answering(answer, GZIP))).bytes.toString('base64')).toBe(answer.base64);
  });

  test('expires speaks for successful responses only', async () => {
    const control = async (...args) => (await world.get('expiring', ...args)).headers['cache-control'];
    expect(await control('/', answering({ headers: { 'cache-control': 'max-age=1' } }))).toBe('max-age=3600');
    expect(await control('/fresh')).toBe('no-cache');
    expect(await control('/', answering({ status: 404 }))).toBeUndefined();
  });

  test('a body may be as large as maxBodySize, with or without a length', async () => {
    const post = (name, path, size, headers) =>
      world.status(name, path, { ...answering({ body: '' }, headers), method: 'POST', body: Buffer.alloc(size) });
    expect([await post('bodies', '/', 1024), await post('bodies', '/', 1025)]).toEqual([200, 413]);
    expect(await post('bodies', '/', 1025, { 'transfer-encoding': 'chunked' })).toBe(413);
    expect(await post('bodies', '/any', 3 * 2 ** 20)).toBe(200);
  });

  test.each([
    [APP, true],
    ['https://pr-1.a.preview.test:8443', true],
    ['https://preview.test:8443', false],
    ['https://pr-1.preview.test', false],
    ['https://xpreview.test:8443', false],
    ['http://app.test', false],
    ['https://app.test.other.test', false],
    ['https://app.tes', false],
    [`https://other.test ${APP}`, false],
    ['null', false],
  ])('origin %s is allowed: %s', async (origin, allowed) => {
    const answer = { headers: { 'access-control-allow-origin': '*', vary: 'Cookie' } };
    for (const options of [answering(answer, { origin }), preflight(origin)]) {
      const { headers } = await world.get('cors', '/', options);
      expect(headers['access-control-allow-origin']).toBe(allowed ? origin : undefined);
      expect(headers.vary).toBe(options.method ? 'Origin' : 'Cookie, Origin');
    }
  });

  test('a preflight is answered without a password, but not to a denied address', async () => {
    const { status, headers, backend } = await world.get('cors', '/private', preflight(APP));
    expect([status, backend]).toEqual([204, undefined]);
    expect(headers).toMatchObject({
      'access-control-allow-origin': APP,
      'access-control-allow-credentials': 'true',
      'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': 'x-token',
      'access-control-expose-headers': 'X-Total',
      'access-control-max-age': '600',
    });
    expect(await world.status('cors', '/private', preflight(APP, { localAddress: '10.99.0.9' }))).toBe(403);
  });

  test('an OPTIONS request that is no preflight is treated like any other', async () => {
    expect(await world.status('cors', '/private', { method: 'OPTIONS' })).toBe(401);
    expect((await world.seen('cors', '/private', { method: 'OPTIONS', headers: basic('ann', 'word') })).method).toBe(
      'OPTIONS',
    );
  });

  test("a route's cors replaces the Balancer's", async () => {
    const { headers } = await world.get('cors', '/open', preflight('https://any.test'));
    expect(headers).toMatchObject({
      'access-control-allow-origin': '*',
      'access-control-allow-methods': 'GET',
      'access-control-allow-headers': 'A, B',
      'access-control-max-age': '3600',
    });
    expect(headers).not.toHaveProperty('access-control-allow-credentials');
  });

  test('a script can read that its upload was too large', async () => {
    const { status, headers } = await world.get('cors', '/', { method: 'POST', body: TEXT, headers: { origin: APP } });
    expect([status, headers['access-control-allow-origin']]).toEqual([413, APP]);
  });

  test.each([
    ['/', 404, 'sorry $host'],
    ['/', 503, 'down'],
    ['/', 400, 'theirs'],
    ['/', 500, 'theirs'],
    ['/dead', 502, 'down'],
    ['/empty', 503, 'down'],
    ['/api', 404, 'theirs'],
    ['/json', 404, '{}'],
    ['/json', 503, 'down'],
    ['/private', 401, 'sorry $host'],
    ['/file/missing.gif', 404, 'sorry $host'],
  ])('%s with status %i shows "%s"', async (path, status, text) => {
    const options = { ...answering({ status, body: 'theirs' }, { range: 'bytes=0-0' }), method: 'POST', body: 'data' };
    expect(await world.get('errors', path, options)).toMatchObject({ status, text });
  });

  test('an error page has its type, and still asks for a password', async () => {
    expect((await world.get('errors', '/private')).headers).toMatchObject({
      'content-type': 'text/html; charset=utf-8',
      'www-authenticate': 'Basic realm="Restricted"',
    });
  });
});
