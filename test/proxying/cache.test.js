import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { openWebSocket } from '../support/websocket.js';
import { ONE_WORKER, startOrigin, VIDEO } from './origin.js';

const valid = [{ for: '1h' }];
const header = (name) => ({ type: 'Header', name });

const ROUTES = {
  '/off': { enabled: false },
  '/errors': { valid: [{ codes: [404], for: '1h' }] },
  '/stated': {},
  '/forced': { valid, ignoreCacheControl: true },
  '/shared': { valid, shareAuthorized: true, stripSetCookie: true },
  '/parts': { valid, key: [header('X-A'), header('X-B'), { type: 'Cookie', name: 'the-language' }] },
  '/page': { valid, key: [{ type: 'QueryParameter', name: 'page' }] },
  '/search': { valid, methods: ['POST'] },
  '/popular': { valid, minUses: 3 },
  '/conditions': { valid, bypass: [header('X-Fresh')], noStore: [{ type: 'Cookie', name: 'session' }] },
  '/brief': { valid: [{ for: '1s' }] },
  '/stale': { valid: [{ for: '1s' }], staleOnError: true },
  '/updating': { valid: [{ for: '1s' }], staleWhileUpdating: true },
  '/locked': { valid, lock: true, lockTimeout: '30s' },
  '/video': { valid, slice: '16Ki' },
  '/live': { valid: [{ for: '1s' }], slice: '16Ki', staleWhileUpdating: true },
  '/language': { valid, key: [{ type: 'Cookie', name: 'lang' }] },
};

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, origin;
  const get = (path, headers, more) => request(port, { host: 'shop.test', path, headers, ...more });
  const status = async (...args) => (await get(...args)).headers['x-cache-status'];
  const twice = async (...args) => [await status(...args), await status(...args)];
  const fetches = (path) => origin.requests.filter(({ url }) => url === path);
  const folders = () => readdirSync(join(evenkeel.stateDir, 'nginx/cache'));
  const filesBeyond = (known) =>
    readdirSync(join(evenkeel.stateDir, 'nginx/cache'), { recursive: true })
      .map((path) => path.split('/'))
      .filter(([folder, _level, file]) => file && !known.includes(folder));

  beforeAll(async () => {
    port = await freePort();
    origin = await startOrigin();
    const routes = Object.entries(ROUTES).map(([path, cache]) => ({ path, cache }));
    const spec = { port, hostnames: ['shop.test', 'blog.test'], cache: { valid }, routes };
    const args = ['--cache-max-size', '64Mi', '--cache-loader-files', '500'];
    evenkeel = await startEvenkeel({
      ...ONE_WORKER,
      release,
      args,
      resources: site('shop', spec, { default: origin }),
    });
  });

  test('a repeated request is answered from the cache, and nothing else is', async () => {
    const [first, second] = [await get('/a'), await get('/a')];
    expect([first.headers['x-cache-status'], second.headers['x-cache-status']]).toEqual(['MISS', 'HIT']);
    expect(second.text).toBe(first.text);
    expect(await status('/a', {}, { method: 'HEAD' })).toBe('HIT');
    expect(await status('/a?b')).toBe('MISS');
    for (const host of ['blog.test', 'shop.test:1234']) expect(await status('/a', { host }), host).toBe('MISS');
    expect((await get('/a', {}, { method: 'POST' })).text).not.toBe(first.text);
    expect(await twice('/off')).toEqual([undefined, undefined]);
    await twice('/');
    expect(await (await openWebSocket(port, { host: 'shop.test' })).echo('hello')).toBe('origin:hello');
  });

  test('valid goes by status, and Cache-Control beats it unless ignored', async () => {
    expect(await twice('/a?status=404')).toEqual(['MISS', 'MISS']);
    expect(await twice('/errors?status=404')).toEqual(['MISS', 'HIT']);
    expect(await twice('/stated')).toEqual(['MISS', 'MISS']);
    expect(await twice('/stated?cache-control=max-age=60')).toEqual(['MISS', 'HIT']);
    expect(await twice('/a?cache-control=private')).toEqual(['MISS', 'MISS']);
    expect(await twice('/forced?cache-control=private')).toEqual(['MISS', 'HIT']);
    expect(await status('/a?x-cache-status=theirs')).toBe('MISS');
  });

  test('Authorization and Set-Cookie are shared only on request', async () => {
    const authorized = { authorization: 'Bearer ann' };
    expect(await twice('/mine', authorized)).toEqual(['BYPASS', 'BYPASS']);
    expect(await twice('/mine')).toEqual(['MISS', 'HIT']);
    expect(await status('/mine', authorized)).toBe('BYPASS');
    expect(await twice('/a?set-cookie=id=1')).toEqual(['MISS', 'MISS']);
    expect(await twice('/shared?set-cookie=id=1', authorized)).toEqual(['MISS', 'HIT']);
    expect((await get('/shared?set-cookie=id=1')).headers['set-cookie']).toBeUndefined();
  });

  test('key parts tell requests apart, and cannot run into each other', async () => {
    const requests = [{}, { 'x-a': 'ab' }, { 'x-b': 'ab' }, { 'x-a': 'a', 'x-b': 'b' }, { cookie: 'the-language=ab' }];
    for (const headers of requests) expect(await twice('/parts', headers)).toEqual(['MISS', 'HIT']);
    expect(await status('/parts', { cookie: 'other=1' })).toBe('HIT');
    expect(await status('/parts?query')).toBe('MISS');
    const pages = ['/page?page=1', '/page?utm=x&page=1', '/page?page=2', '/page/other?page=1'];
    const statuses = [];
    for (const path of pages) statuses.push(await status(path));
    expect(statuses).toEqual(['MISS', 'HIT', 'MISS', 'MISS']);
  });

  test('a parameter or cookie that a backend may read otherwise cannot poison its key', async () => {
    for (const query of ['PAGE=7', 'page=7&page=9', 'p%61ge=9&page=7', 'page=7&page[]=9', 'page%5B%5D=9&page=7'])
      expect(await twice(`/page?${query}`), query).toEqual(['BYPASS', 'BYPASS']);
    expect(await twice('/page?pages=1&list%5B%5D=a%20b&page=7')).toEqual(['MISS', 'HIT']);
    for (const cookie of ['LANG=de', 'lang=de; lang=fr', 'a=1; Lang=de; lang=de'])
      expect(await twice('/language', { cookie }), cookie).toEqual(['BYPASS', 'BYPASS']);
    expect(await twice('/language', { cookie: 'slang=a; lang=de; language=b' })).toEqual(['MISS', 'HIT']);
  });

  test("a backend's word on who asks is in the key: the target of its redirect, and a verified header", async () => {
    const app = await startBackend('app', {
      handler({ url, headers: { cookie, 'x-user': user = '' } }, response) {
        if (url === '/auth') response.setHeader('X-User', cookie);
        if (url.startsWith('/get/')) response.setHeader('X-Accel-Redirect', url.slice(4) + cookie);
        response.end(url + user);
      },
    });
    const auth = { external: { pool: 'default', path: '/auth', responseHeaders: ['X-User'] } };
    const routes = [
      { path: '/files', cache: { valid } },
      { path: '/paths', cache: { valid, key: [{ type: 'Path' }] } },
      { path: '/me', auth, cache: { valid, shareAuthorized: true, key: [header('x-user')] } },
    ];
    await evenkeel.apply(...site('who', { port, routes }, { default: app }));
    for (const path of ['/get/files/', '/get/files?of=', '/get/paths/', '/me']) {
      for (const expected of ['MISS', 'HIT']) {
        for (const cookie of ['ann', 'bob']) {
          const { text, headers } = await get(path, { host: 'who.test', cookie, 'x-user': 'ann' });
          expect([text, headers['x-cache-status']]).toEqual([path.replace('/get', '') + cookie, expected]);
        }
      }
    }
  });

  test('a POST is cached by its body, and not at all if that is large', async () => {
    const post = (body) => twice('/search', {}, { method: 'POST', body });
    expect([await post('a'), await post('b'), await twice('/search')]).toEqual(Array(3).fill(['MISS', 'HIT']));
    for (const length of [6000, 100_000]) expect(await post('a'.repeat(length))).not.toContain('HIT');
  });

  test('minUses, bypass and noStore', async () => {
    expect([await twice('/popular'), await twice('/popular')].flat()).toEqual(['MISS', 'MISS', 'MISS', 'HIT']);
    expect(await twice('/conditions', { cookie: 'session=1' })).toEqual(['MISS', 'MISS']);
    const fresh = await get('/conditions', { 'x-fresh': '1' });
    expect([fresh.headers['x-cache-status'], (await get('/conditions')).text]).toEqual(['BYPASS', fresh.text]);
    expect(await status('/conditions', { 'x-fresh': '1' })).toBe('BYPASS');
  });

  test('what has expired stands in for an error, or during an update, only where asked', async () => {
    const [, stale, updating] = [await get('/brief'), await get('/stale'), await get('/updating')];
    const failing = { 'x-status': '500' };
    await eventually(async () => expect((await get('/brief', failing)).status).toBe(500));
    await eventually(async () => expect(await status('/stale', failing)).toBe('STALE'));
    expect((await get('/stale', failing)).text).toBe(stale.text);
    await eventually(async () => expect(await status('/updating')).toBe('STALE'));
    await eventually(async () => expect((await get('/updating')).text).not.toBe(updating.text));
  });

  test('with lock, simultaneous misses make one request', async () => {
    const responses = await Promise.all(Array.from({ length: 8 }, () => get('/locked?delay=300')));
    expect(new Set(responses.map(({ text }) => text)).size).toBe(1);
    expect(fetches('/locked?delay=300')).toHaveLength(1);
  });

  test('slices fetch only the ranges that are wanted, once', async () => {
    const part = await get('/video/a.mp4', { range: 'bytes=20000-40000' });
    expect([part.status, part.bytes.equals(VIDEO.subarray(20_000, 40_001))]).toEqual([206, true]);
    expect(fetches('/video/a.mp4').map(({ headers }) => headers.range)).toEqual([
      'bytes=16384-32767',
      'bytes=32768-49151',
    ]);
    expect((await get('/video/a.mp4')).bytes.equals(VIDEO)).toBe(true);
    expect(fetches('/video/a.mp4')).toHaveLength(Math.ceil(VIDEO.length / 16_384));
    expect(fetches('/video/a.mp4')[0].headers['x-real-ip']).toBe('127.0.0.1');
  });

  test('slices that have expired are fetched again as slices', async () => {
    await eventually(async () => {
      expect((await get('/live/a.mp4')).bytes.equals(VIDEO)).toBe(true);
      expect(
        fetches('/live/a.mp4').filter(({ headers }) => headers.range === 'bytes=16384-32767').length,
      ).toBeGreaterThan(1);
    });
    expect(fetches('/live/a.mp4').filter(({ headers }) => !headers.range)).toEqual([]);
  });

  test('slices are refused with a page that could end up in a download, and have no location to fall back on', async () => {
    const routes = [{ path: '/', cache: { valid, slice: '16Ki' } }];
    const paged = (code, interceptBackends) => {
      const errorPages = { interceptBackends, pages: [{ codes: [code], body: 'sorry' }] };
      return site('paged', { port, routes, errorPages }, { default: origin });
    };
    for (const [refused] of [paged(404, true), paged(502, false)]) {
      evenkeel.write(refused);
      const { message } = await evenkeel.condition(refused, 'Programmed', 'False', 'UnsupportedByNginx');
      expect(message).toMatch(/^spec\.routes\[0\]\.cache\.slice: .*without: \[errorPages\]/);
    }
    await evenkeel.apply(...paged(403, false));
    const section = evenkeel.config().split('# Balancer default/paged')[1].split('\n  # ')[0];
    expect(section.match(/error_page \d+/g)).toEqual(['error_page 403']);
  });

  test('the cache outlasts a reload, and a Balancer that takes a hostname over does not get it', async () => {
    await twice('/kept');
    const before = folders();
    const moved = (name) => site(name, { port, hostnames: ['moved.test'], cache: { valid } }, { default: origin });
    await evenkeel.apply(...moved('first'));
    expect(await twice('/a', { host: 'moved.test' })).toEqual(['MISS', 'HIT']);
    await evenkeel.remove(...moved('first'));
    await evenkeel.apply(...moved('second'));
    await eventually(async () => expect(await status('/a', { host: 'moved.test' })).toBe('MISS'));
    expect(await status('/kept')).toBe('HIT');
    await evenkeel.remove(...moved('second'));
    await eventually(() => expect(folders()).toEqual(before));
  });

  test("a cache stays within its size, and that within the operator's limit", async () => {
    const greedy = balancer('greedy', { port, hostnames: ['greedy.test'], cache: { size: '65Mi' } });
    evenkeel.write(greedy);
    const { message } = await evenkeel.condition(greedy, 'Programmed', 'False', 'UnsupportedByNginx');
    expect(message).toMatch(/spec\.cache\.size.*--cache-max-size/);

    const before = folders();
    const bulk = await startBackend('bulk', {
      handler: ({ url }, response) => response.end(randomBytes(parseInt(url.slice(1)))),
    });
    await evenkeel.apply(...site('small', { port, cache: { valid, size: '1Mi', inactive: '1d' } }, { default: bulk }));
    const small = { host: 'small.test' };
    expect(await twice('/2500000', small)).toEqual(['MISS', 'MISS']);
    for (let index = 0; index < 10; index++) await get(`/300000?${index}`, small);
    await eventually(() => expect(filesBeyond(before)).toHaveLength(3));
    expect(evenkeel.config()).toContain('loader_files=500');
  });

  test('what nobody asks for goes after inactive, although it is still valid', async () => {
    const before = folders();
    await evenkeel.apply(...site('idle', { port, cache: { valid, inactive: '2s' } }, { default: origin }));
    await get('/', { host: 'idle.test' });
    await eventually(() => expect(filesBeyond(before)).toHaveLength(1));
    await eventually(() => expect(filesBeyond(before)).toHaveLength(0));
  });
});
