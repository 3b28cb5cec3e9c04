import { beforeAll, describe, expect, test } from 'vitest';
import { PurgeBatches } from '../../src/controller/purge/batches.ts';
import { Purger } from '../../src/controller/purge/purger.ts';
import { planAll } from '../../src/plan/plan.ts';
import { parsePurgeTarget } from '../../src/plan/purge-target.ts';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { site } from '../support/site.js';
import { OPEN_POLICY, snapshotOf } from '../support/snapshot.js';
import { EVENKEEL } from '../support/tools.js';
import { ONE_WORKER, startOrigin, VIDEO } from './origin.js';

const cache = { valid: [{ for: '1h' }], purge: { allow: ['127.0.0.0/8'] } };

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, origin;
  const get = (path, headers, more) => request(port, { host: 'shop.test', path, headers, ...more });
  const purge = (path, headers, more) => get(path, headers, { method: 'PURGE', ...more });
  const command = (...args) =>
    run(process.execPath, [EVENKEEL, 'purge', '--admin', `127.0.0.1:${evenkeel.adminPort}`, ...args]);

  /** Each is a path, or a path and headers. Gives those that were not in the cache, which they now are. */
  async function missesAmong(requests) {
    const misses = [];
    for (const each of requests) {
      if ((await get(...[each].flat())).headers['x-cache-status'] !== 'HIT') misses.push(each);
    }
    return misses;
  }

  beforeAll(async () => {
    port = await freePort();
    origin = await startOrigin();
    const routes = [
      { path: '/video', cache: { ...cache, slice: '16Ki' } },
      { path: '/page', cache: { ...cache, key: [{ type: 'QueryParameter', name: 'page' }] } },
      { path: '/guarded', access: { deny: ['127.0.0.9'] } },
    ];
    const resources = [
      ...site('shop', { port, hostnames: ['shop.test', 'blog.test'], cache, routes }, { default: origin }),
      ...site('other', { port, cache: { valid: cache.valid } }, { default: origin }),
      ...site('uncached', { port }, { default: origin }),
    ];
    evenkeel = await startEvenkeel({ ...ONE_WORKER, release, resources });
  });

  test('PURGE removes one URL of one host, in every spelling', async () => {
    const gone = ['/caf%C3%A9', '/caf%c3%a9', '/x/..//%63af%C3%A9', ['/caf%C3%A9', { host: 'SHOP.test:81' }]];
    const kept = ['/caf%C3%A9?a', '/caf%C3%A9s', ['/caf%C3%A9', { host: 'blog.test' }]];
    await missesAmong([...gone, ...kept]);
    expect((await purge('/caf%C3%A9')).json()).toEqual({ removed: 4, replicas: 1 });
    expect(await missesAmong([...gone, ...kept])).toEqual(gone);
    expect(await missesAmong(gone)).toEqual([]);
    expect((await purge('/never-stored')).json().removed).toBe(0);
  });

  test("a prefix removes all below it, and nothing of another Balancer's", async () => {
    const gone = ['/assets/a.css', '/assets/deep/b.js?v=1', `/assets/${'long'.repeat(700)}`];
    const kept = ['/assets', '/asset/a.css', ['/assets/a.css', { host: 'other.test' }]];
    await missesAmong([...gone, ...kept]);
    await purge('/assets/*', { 'x-evenkeel-balancer': 'default/other' });
    expect(await missesAmong([...gone, ...kept])).toEqual(gone);
  });

  test('slices, Vary variants and keys without the query go too', async () => {
    const variants = ['de', 'en', 'fr'].map((language) => ['/a?vary=Accept-Language', { 'accept-language': language }]);
    await missesAmong([...variants, '/video/a.mp4', '/page?page=1']);
    expect(await missesAmong(variants)).toEqual([]);
    expect((await purge('/a?vary=Accept-Language')).json().removed).toBe(3);
    expect((await purge('/video/a.mp4')).json().removed).toBe(Math.ceil(VIDEO.length / 16_384));
    await purge('/page?page=1');
    const all = [...variants.reverse(), ['/video/a.mp4', { range: 'bytes=90000-90001' }], '/page?page=1'];
    expect(await missesAmong(all)).toEqual(all);
  });

  test('only allowed addresses may purge, and they pass the guards of the route too', async () => {
    await missesAmong(['/safe', '/guarded']);
    const outsider = { localAddress: '10.99.0.9' };
    expect((await purge('/safe', { 'x-forwarded-for': '127.0.0.1' }, outsider)).status).toBe(403);
    expect((await purge('/guarded', {}, outsider)).status).toBe(403);
    expect((await purge('/guarded', {}, { localAddress: '127.0.0.9' })).status).toBe(403);
    expect(await missesAmong(['/safe', '/guarded'])).toEqual([]);
    expect((await purge('/guarded')).json().removed).toBe(1);
    expect(origin.requests.filter(({ method }) => method === 'PURGE')).toEqual([]);
  });

  test('evenkeel purge takes a path for every host, or a URL for one', async () => {
    const [shop, blog, other] = ['shop', 'blog', 'other'].map((name) => ['/news', { host: `${name}.test` }]);
    await missesAmong([shop, blog, other]);
    expect((await command('shop', 'https://blog.test/news')).stdout).toBe('Removed 1 stored response on 1 replica.\n');
    expect(await missesAmong([shop, blog, other])).toEqual([blog]);
    await command('default/shop', '/new*');
    expect(await missesAmong([shop, blog, other])).toEqual([shop, blog]);
    expect(await command('shop', 'news')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('url must be a path'),
    });
    expect(await command('uncached', '/*')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('nothing to purge'),
    });
  });
});

test('a purge adds up the replicas, and names one that failed', async () => {
  const [plan] = planAll(snapshotOf([balancer('shop', { cache })]), OPEN_POLICY).revision.balancers;
  const purgeWith = (...others) =>
    new Purger({ planOf: () => plan, remove: async () => 2, askOthers: async () => others }).purge(plan.key, '/*');
  expect(await purgeWith({ peer: 'b', value: 3 })).toEqual({ removed: 5, replicas: 2 });
  await expect(purgeWith({ peer: 'b', value: 3 }, { peer: 'c', error: 'no answer in time' })).rejects.toMatchObject({
    status: 502,
    message: expect.stringContaining('c (no answer in time)'),
  });
});

test('purges that come during a scan share the next one', async () => {
  const scans = [];
  const batches = new PurgeBatches((_key, isUnwanted) => new Promise((finish) => scans.push({ isUnwanted, finish })));
  const remove = (url) => batches.remove('default/shop', parsePurgeTarget(url));
  const scan = async (index) => {
    await expect.poll(() => scans.length).toBe(index + 1);
    for (const uri of ['/a', '/b', '/b/c']) scans[index].isUnwanted({ host: 'shop.test', uri, anyQuery: false });
  };
  const first = remove('/a');
  await scan(0);
  const later = [remove('/b'), remove('/b*')];
  scans[0].finish();
  await scan(1);
  scans[1].finish();
  expect(await Promise.all([first, ...later])).toEqual([1, 1, 2]);
});
