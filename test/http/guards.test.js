import { describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { configMap, secret } from '../support/manifests.js';
import { eventually } from '../support/wait.js';
import { openWebSocket } from '../support/websocket.js';
import { basic, RELEASES, useSites } from './support.js';

const from = (localAddress) => ({ localAddress });
const users = (name, auth) => secret(name, { auth });
const ANN = basic('ann', 'word');

const KINDS = {
  '/pool': {},
  '/cached': { cache: { valid: [{ codes: [200], for: '1h' }] } },
  '/rewritten': { rewrite: { prefix: '/new' } },
  '/fixed': { respond: { body: 'fixed' } },
  '/moved': { redirect: { url: '/new', keepPath: true } },
  '/files': { static: { configMapName: 'files' } },
};
const routes = Object.entries(KINDS).map(([path, fields]) => ({ path, ...fields }));

/** Each guard, a request that it admits, one that it refuses, and how. */
const GUARDS = {
  allow: [{ access: { allow: ['10.99.1.0/24'] } }, from('10.99.1.1'), from('10.99.2.1'), 403],
  deny: [{ access: { deny: ['10.99.2.1'] } }, from('10.99.1.1'), from('10.99.2.1'), 403],
  basic: [{ auth: { basic: { secretName: 'users' } } }, { headers: ANN }, { headers: basic('ann', 'wrong') }, 401],
  external: [{ auth: { external: { pool: 'judge' } } }, { headers: { 'x-verdict': 200 } }, {}, 401],
  hotlink: [{ hotlink: {} }, {}, { headers: { referer: 'https://other.test/' } }, 403],
};

describe.each(RELEASES)('on the %s nginx', (release) => {
  let judge, slow;
  const held = [];
  const world = useSites(release, async () => {
    judge = await startBackend('judge', {
      handler: ({ headers }, response) =>
        response.writeHead(Number(headers['x-verdict'] ?? 401), headers['x-name'] && { 'X-User': 'ann' }).end(),
    });
    slow = await startBackend('slow', { handler: (_, response) => held.push(response) });
    const backends = { judge };
    const external = { pool: 'judge', path: '/check?group=a%20b', responseHeaders: ['X-User'] };
    const perMinute = (requests, more) => ({ requests, per: 'Minute', ...more });
    return {
      resources: [
        users('users', 'ann:{PLAIN}word\n'),
        users('admins', '# admins\nroot:$apr1$salt$VEpBc9VHGUKwI9.yg13Iu0\n'),
        users('leaving', 'ann:{PLAIN}word\n'),
        configMap('files', { 'index.html': 'page' }),
      ],
      sites: {
        ...Object.fromEntries(Object.entries(GUARDS).map(([name, [spec]]) => [name, { ...spec, routes, backends }])),
        rate: { rateLimit: perMinute(1), routes },
        lists: {
          access: { allow: ['10.99.1.0/24', '10.99.2.7', 'fd99::/126'], deny: ['10.99.1.66'] },
          routes: [
            { path: '/narrow', access: { allow: ['10.99.1.64/26', '10.99.2.0/24'] } },
            { path: '/apart', access: { allow: ['10.99.9.0/24'] } },
            { path: '/deny', access: { deny: ['10.99.1.1'] } },
            { path: '/open', without: ['access'] },
          ],
        },
        layered: {
          backends,
          auth: { basic: { secretName: 'users', realm: 'Staff $only' } },
          routes: [
            { path: '/both', auth: { external } },
            { path: '/admin', auth: { basic: { secretName: 'admins' } } },
            { path: '/headers', headers: { response: { set: [{ name: 'X-A', value: 'a' }] } } },
            { path: '/public', without: ['auth'] },
          ],
        },
        asking: {
          backends,
          maxBodySize: '4Mi',
          auth: { external },
          routes: [
            { path: '/empty', auth: { external: { pool: 'nobody' } } },
            {
              path: '/sso',
              expires: '30d',
              auth: { external: { pool: 'judge', signIn: { url: '/in?a=1', returnParameter: 'rd' } } },
            },
          ],
        },
        leaving: { auth: { basic: { secretName: 'leaving' } } },
        rates: {
          rateLimit: perMinute(4),
          routes: [
            { path: '/login', rateLimit: perMinute(60, { burst: 1000 }) },
            { path: '/tight', rateLimit: perMinute(2) },
            {
              path: '/keyed',
              without: ['rateLimit'],
              rateLimit: perMinute(1, { key: [{ type: 'Header', name: 'Key' }] }),
            },
          ],
        },
        connections: {
          backends: { slow },
          connectionLimit: { connections: 2 },
          routes: [{ path: '/slow', pool: 'slow' }, ...routes],
        },
        images: {
          hotlink: {
            referrers: ['Friend.test', '*.partner.test', 'none', `${'a'.repeat(63)}.${'b'.repeat(63)}.test`],
            allowMissing: false,
          },
        },
      },
    };
  });

  async function statuses(count, ...args) {
    const found = [];
    while (found.length < count) found.push(await world.status(...args));
    return found;
  }

  test.each(Object.keys(GUARDS))('%s guards every kind of route', async (name) => {
    const [, admitted, refused, status] = GUARDS[name];
    for (const path of Object.keys(KINDS)) {
      expect(await world.status(name, path, admitted), path).toBe(path === '/moved' ? 302 : 200);
      const before = world.backend.requests.length;
      expect(await world.status(name, path, refused), path).toBe(status);
      expect(world.backend.requests).toHaveLength(before);
    }
  });

  test('the response that a guard kept back was in the cache', async () => {
    const allowed = () => world.get('allow', '/cached/x', from('10.99.1.1'));
    await eventually(async () => expect((await allowed()).headers['x-cache-status']).toBe('HIT'));
    expect(await world.status('allow', '/cached/x', from('10.99.2.1'))).toBe(403);
  });

  test('a WebSocket passes the guards', async () => {
    const socket = await openWebSocket(world.port, { host: 'deny.test', path: '/rewritten' });
    expect(await socket.echo('hello')).toBe('app:hello');
    await expect(openWebSocket(world.port, { host: 'external.test' })).rejects.toThrow('401');
  });

  test('a rate limit counts each client over every kind of route', async () => {
    for (const [index, path] of Object.keys(KINDS).entries()) {
      const client = from(`10.99.3.${index + 1}`);
      expect(await world.status('rate', '/', client)).toBe(200);
      expect(await world.status('rate', path, client), path).toBe(429);
    }
  });

  test("a route's rate limit holds on top of the Balancer's", async () => {
    expect(await statuses(3, 'rates', '/tight', from('10.99.4.1'))).toEqual([200, 200, 429]);
    expect(await statuses(5, 'rates', '/login', from('10.99.4.2'))).toEqual([200, 200, 200, 200, 429]);
  });

  test('a rate limit goes by its key, and a missing key is no way around it', async () => {
    for (const headers of [{ key: 'a' }, { key: 'b' }, {}])
      expect(await statuses(2, 'rates', '/keyed', { headers })).toEqual([200, 429]);
  });

  test('a connection limit counts requests in progress, for every kind of route', async () => {
    const waiting = [world.status('connections', '/slow'), world.status('connections', '/slow')];
    await eventually(() => expect(held).toHaveLength(2));
    for (const path of Object.keys(KINDS)) expect(await world.status('connections', path), path).toBe(429);
    expect(await world.status('connections', '/', from('10.99.5.1'))).toBe(200);
    for (const response of held) response.end();
    expect(await Promise.all(waiting)).toEqual([200, 200]);
    await eventually(async () => expect(await world.status('connections')).toBe(200));
  });

  test.each([
    ['/', '10.99.1.1', 200],
    ['/', '10.99.1.66', 403],
    ['/', 'fd99::1', 200],
    ['/', 'fd99::5', 403],
    ['/narrow', '10.99.1.65', 200],
    ['/narrow', '10.99.2.7', 200],
    ['/narrow', '10.99.1.1', 403],
    ['/narrow', '10.99.1.66', 403],
    ['/narrow', '10.99.2.8', 403],
    ['/apart', '10.99.9.1', 403],
    ['/apart', '10.99.1.1', 403],
    ['/deny', '10.99.1.2', 200],
    ['/deny', '10.99.1.1', 403],
    ['/deny', '10.99.9.1', 403],
    ['/open', '10.99.1.66', 200],
  ])('access lists add up: %s from %s is %i', async (path, address, status) => {
    const options = { address, localAddress: address, headers: { 'x-forwarded-for': '10.99.1.65' } };
    expect(await world.status('lists', path, options)).toBe(status);
  });

  test("a route keeps the Balancer's auth unless it replaces that kind or goes without", async () => {
    const verdict = { 'x-verdict': 200 };
    const status = (path, headers) => world.status('layered', path, { headers });
    expect((await world.get('layered', '/headers')).headers['www-authenticate']).toBe('Basic realm="Staff $only"');
    expect([await status('/both', ANN), await status('/both', verdict)]).toEqual([401, 401]);
    expect(await status('/both', { ...ANN, ...verdict })).toBe(200);
    expect([await status('/admin', ANN), await status('/admin', basic('root', 'secret'))]).toEqual([401, 200]);
    expect(await status('/public')).toBe(200);
  });

  test('the service is asked without the body, and the backend gets the body and the identity', async () => {
    const body = 'x'.repeat(2 * 2 ** 20);
    const headers = { 'x-verdict': 204, 'x-name': 1, 'x-user': 'root', cookie: 'session=1' };
    const seen = await world.seen('asking', '/a%2Fb?q=1', { method: 'POST', body, headers });
    expect([seen.url, seen.body.length, seen.headers['x-user']]).toEqual(['/a%2Fb?q=1', body.length, 'ann']);
    expect(judge.requests.at(-1)).toMatchObject({
      method: 'GET',
      url: '/check?group=a%20b',
      body: '',
      headers: {
        cookie: 'session=1',
        'x-original-url': 'http://asking.test/a%2Fb?q=1',
        'x-forwarded-uri': '/a%2Fb?q=1',
        'x-forwarded-method': 'POST',
      },
    });
  });

  test('a client cannot name itself, on any route', async () => {
    const headers = { 'x-verdict': 200, 'x-user': 'root' };
    expect((await world.seen('asking', '/', { headers })).headers).not.toHaveProperty('x-user');
    expect((await world.seen('layered', '/public', { headers })).headers).not.toHaveProperty('x-user');
  });

  test('external auth fails closed', async () => {
    const status = (verdict, path) => world.status('asking', path, { headers: { 'x-verdict': verdict } });
    expect([await status(403), await status(302), await status(404), await status(503)]).toEqual([403, 500, 500, 500]);
    expect(await status(200, '/empty')).toBe(500);
  });

  test('a stranger is sent to sign in', async () => {
    const { status, headers } = await world.get('asking', '/sso/page?q=1');
    expect([status, headers.location]).toEqual([302, '/in?a=1&rd=http://asking.test/sso/page?q=1']);
    expect([headers['cache-control'], headers.expires]).toEqual([undefined, undefined]);
  });

  test('no client reaches an internal location', async () => {
    const paths = [...world.evenkeel.config().matchAll(/auth_request (\S+);/g)].map(([, path]) => path);
    expect(paths).not.toEqual([]);
    for (const path of paths.flatMap((each) => [each, each.replace('//', '/%2F')]))
      expect((await world.get('layered', path, { headers: ANN })).backend).toBe('app');
  });

  test.each([
    ['http://images.test:8080/page', 200],
    ['https://friend.test', 200],
    ['https://a.b.partner.test/page', 200],
    ['https://images.test.other.test/', 403],
    ['https://other.test/friend.test', 403],
    [undefined, 403],
  ])('a link from %s gets %i', async (referer, status) => {
    expect(await world.status('images', '/', { headers: referer && { referer } })).toBe(status);
  });

  test('a changed password counts, and a broken or deleted Secret lets nobody in', async () => {
    const becomes = (headers, status) =>
      eventually(async () => expect(await world.status('leaving', '/', { headers })).toBe(status));
    world.evenkeel.write(users('leaving', 'ann:{PLAIN}word\nbob:$2y$31$abcdefghijklmnopqrstuv\n'));
    await becomes(ANN, 503);
    world.evenkeel.write(users('leaving', 'ann:{PLAIN}new\n'));
    await becomes(ANN, 401);
    await becomes(basic('ann', 'new'), 200);
    await world.evenkeel.remove(users('leaving', ''));
    await becomes(basic('ann', 'new'), 503);
  });

  test("a limit's key and rate can change while it runs", async () => {
    const key = [{ type: 'Cookie', name: 'user' }];
    await world.evenkeel.apply(...world.site('rate', { rateLimit: { requests: 2, per: 'Minute', key } }));
    await eventually(async () =>
      expect(await statuses(3, 'rate', '/', { headers: { cookie: `user=${Math.random()}` } })).toEqual([200, 200, 429]),
    );
  });
});
