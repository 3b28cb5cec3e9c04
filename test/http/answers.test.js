import { describe, expect, test } from 'vitest';
import { RELEASES, useSites } from './support.js';

const LONG_BODY = `${'"$host" \\ é😀\n'.repeat(900)}end`;
const regex = (path, fields) => ({ path, pathType: 'Regex', ...fields });

describe.each(RELEASES)('on the %s nginx', (release) => {
  const world = useSites(release, () => ({
    sites: {
      redirects: {
        routes: [
          { path: '/fixed', redirect: { url: 'https://new.test/a', code: 308 } },
          { path: '/bare', redirect: { url: '/b', keepQuery: false } },
          { path: '/own', redirect: { url: '/b?x=1#top' } },
          { path: '/docs', redirect: { url: 'https://new.test/manual', keepPath: true } },
          { path: '/strip', redirect: { url: '/', keepPath: true } },
          regex('^/old(.*)', { redirect: { url: '/$1' } }),
          regex('^/café/(.*)', { redirect: { url: '/coffee/$1' } }),
          { path: '/', redirect: { url: 'https://www.test', keepPath: true } },
        ],
      },
      fixed: {
        routes: [
          { path: '/robots.gif', respond: { body: 'Disallow: /\n' } },
          { path: '/json', respond: { status: 503, body: '{"up":false}', contentType: 'application/json' } },
          { path: '/long', respond: { body: LONG_BODY } },
          { path: '/empty', respond: { status: 204 } },
          { path: '/gone', respond: { status: 410 } },
        ],
      },
      rewrites: {
        routes: [
          { path: '/api', rewrite: { prefix: '/v2' } },
          { path: '/strip', rewrite: { prefix: '/' } },
          { path: '/é x', rewrite: { prefix: '/plain' } },
          { path: '/health', pathType: 'Exact', rewrite: { path: '/v2' } },
          regex('^/users/([^/]+)/files/(.*)', { rewrite: { path: '/files/$2/of/$1' } }),
          regex('^/pub(.*)', { rewrite: { path: '/public/$1' } }),
          { path: '/guarded', access: { allow: ['127.0.0.1'] }, rewrite: { prefix: '/inner' } },
          { path: '/cached', cache: { valid: [{ codes: [200], for: '1h' }] }, rewrite: { prefix: '/origin' } },
          { path: '/v2', respond: { status: 403, body: 'another route' } },
          { path: '/api/exact', pathType: 'Exact' },
        ],
      },
      mounted: { routes: [{ path: '/', rewrite: { prefix: '/app' } }] },
    },
  }));

  test.each([
    ['/fixed/x?q=a%20b', 308, 'https://new.test/a?q=a%20b'],
    ['/bare?q=1', 302, '/b'],
    ['/own?q=1', 302, '/b?x=1&q=1#top'],
    ['/own', 302, '/b?x=1#top'],
    ['/docs', 302, 'https://new.test/manual'],
    ['/docs/a%2Fb%20c?q=%26', 302, 'https://new.test/manual/a%2Fb%20c?q=%26'],
    ['/docs/a/../b', 302, 'https://new.test/manual/b'],
    ['/docs/%0d%0aSet-Cookie:a=b', 302, 'https://new.test/manual/%0d%0aSet-Cookie:a=b'],
    ['/docs/./%0d%0aSet-Cookie:a=b', 302, 'https://new.test/manual/%0D%0ASet-Cookie:a=b'],
    ['/docs/a+b', 302, 'https://new.test/manual/a+b'],
    ['/strip', 302, '/'],
    ['/strip//other.test', 302, '/other.test'],
    ['/strip/\\other.test', 302, '/other.test'],
    ['/old/other.test', 302, '/other.test'],
    ['/caf%C3%A9/a%20b%3F', 302, '/coffee/a%20b%3F'],
    ['/', 302, 'https://www.test/'],
    ['/any/path?q', 302, 'https://www.test/any/path?q'],
  ])('a redirect of %s is %i to %s', async (path, status, location) => {
    const { status: found, headers } = await world.get('redirects', path);
    expect([found, headers.location, headers['set-cookie']]).toEqual([status, location, undefined]);
  });

  test.each([
    ['/robots.gif', 200, 'text/plain; charset=utf-8', 'Disallow: /\n'],
    ['/json', 503, 'application/json', '{"up":false}'],
    ['/long', 200, 'text/plain; charset=utf-8', LONG_BODY],
    ['/empty', 204, undefined, ''],
    ['/gone', 410, 'text/html', expect.stringContaining('410 Gone')],
  ])('%s is a fixed response', async (path, ...expected) => {
    const { status, headers, text } = await world.get('fixed', path, { method: 'PUT', body: 'ignored' });
    expect([status, headers['content-type'], text]).toEqual(expected);
  });

  test.each([
    ['/api', '/v2'],
    ['/api/', '/v2/'],
    ['/apiary', '/apiary'],
    ['/api/exact', '/api/exact'],
    ['/api/a%2Fb%3F%23%25%2B+%20?q=%2F&r=a+b', '/v2/a%2Fb%3F%23%25%2B+%20?q=%2F&r=a+b'],
    ['/api/https:%2F%2Fa.test', '/v2/https:%2F%2Fa.test'],
    ['/api/../api/a%20b%3F?q', '/v2/a%20b%3F?q'],
    ['/api/%2e%2e%2Fapi/a', '/v2/a'],
    ['//%61pi//a%0d%0ab', '/v2/a%0D%0Ab'],
    ['/api%2Fa', '/v2/a'],
    ['/strip', '/'],
    ['/strip?q', '/?q'],
    ['/strip/a%2Fb', '/a%2Fb'],
    ['/%C3%A9%20x/a%2Fb', '/plain/a%2Fb'],
    ['/health?full', '/v2?full'],
    ['/users/ann%40x/files/a%2Fb?q', '/files/a%2Fb/of/ann%40x?q'],
    ['/guarded/a%2Fb?q', '/inner/a%2Fb?q'],
  ])('%s reaches the backend as %s, with its body', async (path, url) => {
    expect(await world.seen('rewrites', path, { method: 'POST', body: 'data' })).toMatchObject({ url, body: 'data' });
  });

  test('the cache keeps rewritten paths apart', async () => {
    const get = async (path) => {
      const { headers, json } = await world.get('rewrites', path);
      return `${headers['x-cache-status']} ${json().url}`;
    };
    expect(await get('/cached/a%2Fb')).toBe('MISS /origin/a%2Fb');
    expect(await get('/cached/a/b')).toBe('MISS /origin/a/b');
    expect(await get('/cached/a%2Fb')).toBe('HIT /origin/a%2Fb');
  });

  test('a whole site can stand below a prefix', async () => {
    expect((await world.seen('mounted', '/')).url).toBe('/app/');
    expect((await world.seen('mounted', '/a%2Fb?q')).url).toBe('/app/a%2Fb?q');
  });

  test.each(['/pub../secret', '/pub%2e%2e/secret', '/pub..'])('%s cannot climb out of the new path', async (path) => {
    expect(await world.status('rewrites', path)).toBe(400);
  });
});
