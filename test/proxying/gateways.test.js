import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { scriptFor } from '../../src/plan/scripts.ts';
import { startBackend } from '../support/backend.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { ONE_WORKER } from './origin.js';
import { paramsIn, PHP_ECHO, startMemcached, startPhp, startUwsgi } from './peers.js';

const SCRIPTS = ['index.php', 'login.php', 'secret.php', 'admin/index.php', 'admin/users.php', 'admin/deep/tool.php'];
const UPLOADS = ['uploads/evil.php', 'uploads/photo.jpg', 'admin/photo.jpg', 'admin/photo', 'admin/photo.jpg.php'];
const HEALTH = `<?php http_response_code(file_exists(__DIR__ . '/down') ? 503 : 200); echo 'all well';`;
const GIVEN = [{ name: 'APP_ENV', value: 'live "$host";' }];

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, peers, settings, memcached, web;
  const get = (name, path = '/', more = {}) => request(port, { host: `${name}.test`, path, ...more });
  const seenBy = (protocol, response) => (protocol === 'FastCGI' ? response.json() : paramsIn(response));
  const gateway = (name, protocol, spec) =>
    site(name, { port, backendProtocol: protocol, ...settings[protocol], ...spec }, { default: peers[protocol] });

  beforeAll(async () => {
    port = await freePort();
    const files = Object.fromEntries([...SCRIPTS, ...UPLOADS].map((name) => [name, PHP_ECHO]));
    const php = await startPhp({ ...files, 'health.php': HEALTH });
    peers = { FastCGI: php, UWSGI: await startUwsgi('uwsgi'), SCGI: await startUwsgi('scgi') };
    settings = {
      FastCGI: { fastCGI: { root: php.root, scripts: ['/login.php', '/health.php', '/admin/*.php'], params: GIVEN } },
      UWSGI: { uwsgi: { modifier1: 9, params: GIVEN } },
      SCGI: { scgi: { params: GIVEN } },
    };
    [memcached, web] = [await startMemcached(), await startBackend('web')];
    const resources = Object.keys(peers).flatMap((protocol) => gateway(protocol.toLowerCase(), protocol));
    evenkeel = await startEvenkeel({ ...ONE_WORKER, release, resources });
  });

  describe.each(['FastCGI', 'UWSGI', 'SCGI'])('%s', (protocol) => {
    const name = protocol.toLowerCase();

    test('gets the request, its parameters and the forwarded headers', async () => {
      const headers = {
        'x-forwarded-for': '10.1.2.3',
        proxy: 'http://evil.test',
        'content-type': 'text/plain',
        'x-own': 'a',
      };
      const seen = seenBy(protocol, await get(name, '/a%20b?c=d', { method: 'POST', body: 'order', headers }));
      expect(seen).toMatchObject({
        REQUEST_METHOD: 'POST',
        REQUEST_URI: '/a%20b?c=d',
        QUERY_STRING: 'c=d',
        CONTENT_TYPE: 'text/plain',
        SERVER_NAME: `${name}.test`,
        SERVER_PORT: String(port),
        REMOTE_ADDR: '127.0.0.1',
        APP_ENV: 'live "$host";',
        HTTP_HOST: `${name}.test`,
        HTTP_X_OWN: 'a',
        HTTP_X_REAL_IP: '127.0.0.1',
        HTTP_X_FORWARDED_FOR: '127.0.0.1',
        HTTP_X_FORWARDED_PROTO: 'http',
        HTTP_X_FORWARDED_HOST: `${name}.test`,
      });
      expect(seen.body ?? seen.BODY).toBe('order');
      expect([seen.HTTP_PROXY, seen.HTTPS]).toEqual([undefined, undefined]);
    });

    test('is cached and purged, and a HEAD does not empty the GET', async () => {
      const cache = { valid: [{ for: '1h' }], purge: { allow: ['127.0.0.1'] } };
      await evenkeel.apply(...gateway(`${name}-cached`, protocol, { cache }));
      await get(`${name}-cached`, '/', { method: 'HEAD' });
      const [first, second] = [await get(`${name}-cached`), await get(`${name}-cached`)];
      expect(seenBy(protocol, first).REQUEST_METHOD).toBe('GET');
      expect([second.headers['x-cache-status'], second.text]).toEqual(['HIT', first.text]);
      expect((await get(`${name}-cached`, '/', { method: 'PURGE' })).json().removed).toBeGreaterThan(0);
      expect((await get(`${name}-cached`)).text).not.toBe(first.text);
    });

    test('is probed in its own protocol, and gives 503 with no member', async () => {
      const body = { contains: protocol === 'FastCGI' ? 'all well' : 'APP_ENV=live' };
      const healthCheck = { path: '/health.php', interval: '100ms', timeout: '10s', match: { body } };
      const resources = gateway(`${name}-probed`, protocol, { healthCheck });
      await evenkeel.apply(...resources);
      const down = join(peers[protocol].root, 'down');
      writeFileSync(down, '');
      await evenkeel.condition(resources[1], 'Ready', 'False');
      await eventually(async () => expect((await get(`${name}-probed`)).text).toMatch(/<title>503 /));
      rmSync(down);
      await eventually(async () => expect((await get(`${name}-probed`)).status).toBe(200));
      await evenkeel.remove(...resources);
    });
  });

  test.each([
    ['/', 'index.php'],
    ['/blog/first-post', 'index.php'],
    ['/index.php/blog', 'index.php', '/blog'],
    ['/login.php', 'login.php'],
    ['/login.php/a/b.php', 'login.php', '/a/b.php'],
    ['/admin/', 'admin/index.php'],
    ['/admin/users.php', 'admin/users.php'],
    ['/secret.php', 'index.php'],
    ['/loginxphp', 'index.php'],
    ['/uploads/evil.php', 'index.php'],
    ['/uploads/photo.jpg/x.php', 'index.php'],
    ['/admin/photo.jpg/x.php', 'index.php'],
    ['/admin/photo/x.php', 'index.php'],
    ['/admin/photo.jpg.php', 'index.php'],
    ['/admin/deep/tool.php', 'index.php'],
    ['/admin/..%2fsecret.php', 'index.php'],
    ['/login.php/../secret.php', 'index.php'],
    ['/login.php%0a', 'index.php'],
    ['/login.php/%0aa', 'login.php', '/\na'],
  ])('%s runs %s, for requests and probes alike', async (path, script, pathInfo) => {
    const { file, PATH_INFO } = (await get('fastcgi', path)).json();
    expect([file, PATH_INFO]).toEqual([join(peers.FastCGI.root, script), pathInfo]);
    const normalised = join(decodeURIComponent(path));
    expect(scriptFor({ script: '/index.php', ...settings.FastCGI.fastCGI }, normalised).script).toBe(`/${script}`);
  });

  test('a listed pattern whose file is missing runs nothing', async () => {
    expect((await get('fastcgi', '/admin/photo.php')).status).toBe(404);
  });

  test('a gateway that refuses connections gives 502', async () => {
    const gone = { address: `127.0.0.1:${await freePort()}` };
    await evenkeel.apply(...site('gone', { port, backendProtocol: 'FastCGI' }, { default: gone }));
    expect((await get('gone')).status).toBe(502);
  });

  test('memcached answers what it has, and its fallback pool the rest, also once it is down', async () => {
    const own = await startMemcached();
    const spec = {
      port,
      backendProtocol: 'Memcached',
      memcached: { keyPrefix: 'page:', contentType: 'application/json', fallbackPool: 'web' },
      pools: [{ name: 'web', backendProtocol: 'HTTP' }],
    };
    await evenkeel.apply(...site('memory', spec, { default: own, web }));
    await own.set('page:/a?b=c', '"stored"');
    expect(await get('memory', '/a?b=c')).toMatchObject({
      text: '"stored"',
      headers: { 'content-type': 'application/json' },
    });
    expect(await get('memory', '/a')).toMatchObject({ status: 200, backend: 'web' });
    expect((await get('memory', '/x%0d%0aget%20page:/a?b=c')).backend).toBe('web');
    const posted = (await get('memory', '/a?b=c', { method: 'POST', body: 'order' })).json();
    expect(posted).toMatchObject({ method: 'POST', body: 'order', headers: { 'x-real-ip': '127.0.0.1' } });
    await own.stop();
    expect((await get('memory', '/a?b=c')).backend).toBe('web');
  });

  test('memcached by itself gives 404 on a miss, and its probe tells it from another server', async () => {
    const spec = { port, backendProtocol: 'Memcached', healthCheck: { interval: '200ms' } };
    await evenkeel.apply(...site('alone', spec, { default: memcached }));
    expect((await get('alone', '/missing')).status).toBe(404);
    const [balancer, server] = site('mistaken', spec, { default: web });
    evenkeel.write(balancer, server);
    await eventually(async () =>
      expect((await evenkeel.get(server)).status.lastProbeFailure.message).toMatch(/memcached/),
    );
    await eventually(async () => expect((await get('mistaken')).status).toBe(503));
  });
});
