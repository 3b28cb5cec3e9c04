/** nginx drops inherited lines once a block has its own. So each setting is tried beside each other, at another level. */
import { describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { configMap, secret } from '../support/manifests.js';
import { answering, basic, RELEASES, useSites } from './support.js';

const ORIGIN = 'https://app.test';
const WELCOME = { ...basic('ann', 'word'), origin: ORIGIN, 'accept-encoding': 'gzip', 'x-verdict': 200 };
const header = (name) => ({ set: [{ name, value: 'yes' }] });
const headerOf = (name) => async (get) => (await get()).headers[name];
const statusOf = (options) => async (get) => (await get(options)).status;

/** Each setting, how to see it at work, and what is seen. */
const SETTINGS = {
  access: [{ access: { deny: ['10.99.0.9'] } }, statusOf({ localAddress: '10.99.0.9' }), 403],
  basic: [{ auth: { basic: { secretName: 'users' } } }, statusOf({ headers: { authorization: '' } }), 401],
  external: [{ auth: { external: { pool: 'judge' } } }, statusOf({ headers: { 'x-verdict': 403 } }), 403],
  hotlink: [{ hotlink: {} }, statusOf({ headers: { referer: 'https://other.test/' } }), 403],
  rate: [
    { rateLimit: { requests: 1, per: 'Minute', key: [{ type: 'Header', name: 'X-Client' }] } },
    async (get) => (await get({ headers: { 'x-client': 1 } }), (await get({ headers: { 'x-client': 1 } })).status),
    429,
  ],
  size: [{ maxBodySize: 3 }, statusOf({ method: 'POST', body: 'four' }), 413],
  request: [
    { headers: { request: header('X-In') } },
    async (get, world) => (await get({ method: 'PUT' }), world.backend.requests.at(-1).headers),
    expect.objectContaining({ 'x-in': 'yes', 'x-real-ip': '127.0.0.1' }),
  ],
  response: [{ headers: { response: header('X-Out') } }, headerOf('x-out'), 'yes'],
  cors: [{ cors: { allowOrigins: [ORIGIN] } }, headerOf('access-control-allow-origin'), ORIGIN],
  expires: [{ expires: '1m' }, headerOf('cache-control'), 'max-age=60'],
  compression: [{ compression: { minLength: 1 } }, headerOf('content-encoding'), 'gzip'],
  cache: [{ cache: { valid: [{ codes: [200], for: '1h' }] } }, headerOf('x-cache-status'), expect.any(String)],
  pages: [
    { errorPages: { pages: [{ codes: [410], body: 'ours' }] } },
    async (get) => (await get({ method: 'PUT', ...answering({ status: 410 }, { 'accept-encoding': '' }) })).text,
    'ours',
  ],
};
const NAMES = Object.keys(SETTINGS);
const othersThan = (name) => NAMES.filter((other) => other !== name);

describe.each(RELEASES)('on the %s nginx', (release) => {
  let clients = 0;
  const world = useSites(release, async () => {
    const handler = ({ headers }, response) => response.writeHead(Number(headers['x-verdict'])).end();
    const backends = { judge: await startBackend('judge', { handler }) };
    const routesBeside = (outer) => othersThan(outer).map((name) => ({ path: `/${name}`, ...SETTINGS[name][0] }));
    const all = {
      ...Object.assign({}, ...NAMES.map((name) => SETTINGS[name][0])),
      errorPages: { pages: [{ codes: [404], body: 'ours' }] },
      backends,
      routes: [
        { path: '/fixed', respond: { body: 'fixed' } },
        { path: '/moved', redirect: { url: '/new' } },
        { path: '/files', static: { configMapName: 'files' } },
        { path: '/empty', pool: 'empty' },
      ],
    };
    const sites = NAMES.map((name) => [name, { ...SETTINGS[name][0], backends, routes: routesBeside(name) }]);
    return {
      resources: [secret('users', { auth: 'ann:{PLAIN}word' }), configMap('files', { 'index.html': 'page' })],
      sites: { ...Object.fromEntries(sites), all },
    };
  });

  const get = (name, path, { headers, ...options } = {}) =>
    world.get(name, path, { ...options, headers: { ...WELCOME, 'x-client': `c${clients++}`, ...headers } });

  test.each(NAMES)('%s on the Balancer works beside each other setting on a route', async (outer) => {
    for (const inner of othersThan(outer)) {
      for (const name of [outer, inner]) {
        const [, look, expected] = SETTINGS[name];
        const seen = await look((options) => get(outer, `/${inner}`, options), world);
        expect(seen, `${name} with ${outer} outside and ${inner} inside`).toEqual(expected);
      }
    }
  });

  test.each([
    ['/', 200],
    ['/fixed', 200],
    ['/moved', 302],
    ['/files', 200],
    ['/files/missing', 404],
    ['/empty', 503],
    ['/', 403, { localAddress: '10.99.0.9' }],
    ['/', 413, { method: 'POST', body: 'four' }],
  ])('with all settings at once, %s with status %i has every header once', async (path, status, options) => {
    expect(await get('all', path, options)).toMatchObject({
      status,
      headers: { 'x-out': 'yes', 'access-control-allow-origin': ORIGIN },
    });
  });

  test('nginx has nothing to warn of', () => {
    expect(world.evenkeel.output).not.toMatch(/uninitialized|duplicate|conflicting|\[alert\]|\[emerg\]/);
  });
});
