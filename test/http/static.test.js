import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/cleanup.js';
import { configMap } from '../support/manifests.js';
import { eventually } from '../support/wait.js';
import { RELEASES, useSites } from './support.js';

const PACKED = gzipSync('packed ahead');

function makeTree() {
  const top = scratchFolder();
  const files = {
    'secret.txt': 'secret',
    'www/shop/index.html': 'home',
    'www/shop/app.js': 'script',
    'www/shop/app.js.gz': PACKED,
    'www/shop/linked.css': 'plain',
    'www/shop/a b%.txt': 'spaced',
    'www/shop/film.mp4': '0123456789',
    'www/shop/data.unknown': 'data',
    'www/shop/docs/index.html': 'docs',
    'www/shop/bare/file.txt': 'file',
    'www/shop/.env': 'secret',
    'www/shop/.git/config': 'secret',
    'www/shop/.well-known/security.txt': 'contact',
    'www/shop-two/secret.txt': 'secret',
    'www/bank/secret.txt': 'secret',
    'shared/logo.svg': '<svg/>',
  };
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(top, name)), { recursive: true });
    writeFileSync(join(top, name), content);
  }
  const links = {
    'www/shop/link.txt': 'secret.txt',
    'www/shop/linked.css.gz': 'secret.txt',
    'www/shop/bank': 'www/bank',
    'www/shop/bare/index.html': 'secret.txt',
    'www/thief': 'www/bank',
    current: 'shared',
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(join(top, target), join(top, name));
  return top;
}

describe.each(RELEASES)('on the %s nginx', (release) => {
  let top;
  const pages = (home) => configMap('pages', { 'index.html': home, 'site.css': 'a{}', 'robots.txt': 'none' });
  const world = useSites(release, () => {
    top = makeTree();
    const folder = `${top}/www/shop`;
    return {
      args: ['--static-roots', `${top}/www/{namespace},${top}/current/`],
      resources: [pages('one')],
      sites: {
        'shop/shop': {
          compression: {},
          routes: [
            { path: '/files', static: { folder } },
            { path: '/app', static: { folder, fallback: 'index.html' } },
            { path: '/through', static: { folder: `${folder}/bank` } },
            { path: '/shared', static: { folder: `${top}/current` } },
            { path: '\\.mp4$', pathType: 'Regex', static: { folder } },
            { path: '/index.html', pathType: 'Exact', respond: { body: 'another route' } },
          ],
        },
        'thief/thief': { routes: [{ path: '/', static: { folder: `${top}/www/thief` } }] },
        pages: {
          routes: [
            { path: '/', static: { configMapName: 'pages', fallback: 'index.html' } },
            { path: '/a/robots.txt', pathType: 'Exact', static: { configMapName: 'pages' } },
            { path: '/api' },
          ],
        },
      },
    };
  });

  test.each([
    ['shop', '/files', 'home', 'text/html; charset=utf-8'],
    ['shop', '/files/', 'home', 'text/html; charset=utf-8'],
    ['shop', '/files/docs/', 'docs', 'text/html; charset=utf-8'],
    ['shop', '/files/app.js?v=1', 'script', 'text/javascript; charset=utf-8'],
    ['shop', '/files/a%20b%25.txt', 'spaced', 'text/plain; charset=utf-8'],
    ['shop', '/files/data.unknown', 'data', 'application/octet-stream'],
    ['shop', '/files/.well-known/security.txt', 'contact', 'text/plain; charset=utf-8'],
    ['shop', '/app/orders/7.png', 'home', 'text/html; charset=utf-8'],
    ['shop', '/film.mp4', '0123456789', 'video/mp4'],
    ['shop', '/shared/logo.svg', '<svg/>', 'image/svg+xml'],
    ['pages', '/site.css', 'a{}', 'text/css; charset=utf-8'],
    ['pages', '/a/robots.txt', 'none', 'text/plain; charset=utf-8'],
  ])('%s serves %s', async (name, path, ...expected) => {
    const { status, text, headers } = await world.get(name, path);
    expect([status, text, headers['content-type']]).toEqual([200, ...expected]);
  });

  test('a folder gets its final slash, and a missing file is 404', async () => {
    expect((await world.get('shop', '/files/docs?q')).headers.location).toBe('/files/docs/?q');
    expect(await world.status('shop', '/files/missing')).toBe(404);
  });

  test('ranges and conditional requests work', async () => {
    const part = await world.get('shop', '/film.mp4', { headers: { range: 'bytes=2-4' } });
    expect([part.status, part.text]).toEqual([206, '234']);
    expect(await world.status('shop', '/film.mp4', { headers: { 'if-none-match': part.headers.etag } })).toBe(304);
  });

  test('a precompressed file goes to clients that take gzip', async () => {
    const { bytes, headers } = await world.get('shop', '/files/app.js', { headers: { 'accept-encoding': 'gzip' } });
    expect(bytes).toEqual(PACKED);
    expect(headers).toMatchObject({ 'content-encoding': 'gzip', vary: 'Accept-Encoding' });
  });

  test.each([
    '/files/link.txt',
    '/app/link.txt',
    '/files/linked.css',
    '/files/bank/secret.txt',
    '/files/bare/',
    '/through/secret.txt',
    '/files/../bank/secret.txt',
    '/files../bank/secret.txt',
    '/files-two/secret.txt',
    '/files/%2e%2e%2fbank/secret.txt',
    '/files/.env',
    '/files/.git/config',
  ])('%s does not lead to a secret', async (path) => {
    const { text, backend } = await world.get('shop', path, { headers: { 'accept-encoding': 'gzip' } });
    expect(backend ?? text).not.toBe('secret');
  });

  test("a namespace's own folder cannot be a link to another's", async () => {
    expect(await world.status('thief', '/secret.txt')).toBe(404);
  });

  test.each(['www/bank', 'www/shop-two', 'www'])('namespace shop may not serve %s', async (name) => {
    const [balancer] = world.site(`shop/${name.replace('/', '-')}`, {
      routes: [{ path: '/', static: { folder: `${top}/${name}` } }],
    });
    world.evenkeel.write(balancer);
    const { message } = await world.evenkeel.condition(balancer, 'Programmed', 'False', 'UnsupportedByNginx');
    expect(message).toContain('spec.routes[0].static.folder');
    expect(message).toContain(`use one at or below ${top}/www/shop or`);
  });

  test('files stand beside a pool, and follow their ConfigMap', async () => {
    expect((await world.get('pages', '/api')).backend).toBe('app');
    expect((await world.get('pages', '/deep/link')).text).toBe('one');
    world.evenkeel.write(pages('two'));
    await eventually(async () => expect((await world.get('pages')).text).toBe('two'));
    await world.evenkeel.remove(pages('two'));
    await eventually(async () => expect(await world.status('pages')).toBe(404));
    expect((await world.get('pages', '/api')).backend).toBe('app');
  });
});
