import { once } from 'node:events';
import { get as httpGet, request as httpRequest } from 'node:http';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { request, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';

let evenkeel, port, good;
const get = (name, path = '/', more = {}) => request(port, { host: `${name}.test`, path, ...more });

/** `bad` is never left out, and with its weight it gets every first try. */
function pair(name, spec, bad) {
  return [
    balancer(name, { port, hostnames: [`${name}.test`], keepAlive: { enabled: false }, ...spec }),
    backendServer(`${name}-bad`, name, { address: bad.address, maxFails: 0, weight: 100 }),
    backendServer(`${name}-good`, name, { address: good.address }),
  ];
}

beforeAll(async () => {
  port = await freePort();
  good = await startBackend('good');
  evenkeel = await startEvenkeel({ resources: site('plain', { port }, { default: good }) });
});

test('a Balancer with no settings has only the lines that pass, and inherits an hour for silent WebSockets', () => {
  const [head, section] = evenkeel.config().split('# Balancer default/plain');
  expect(new Set(section.match(/\bproxy_\w+/g))).toEqual(new Set(['proxy_pass']));
  expect(head).toContain('proxy_read_timeout 3600s;');
});

test("a silent member gives 504 after the pool's timeout, which a route can replace", async () => {
  const handler = ({ url }, response) => url === '/report' && setTimeout(() => response.end(), 1500);
  const slow = await startBackend('slow', { handler });
  const routes = [{ path: '/report', timeouts: { read: '1m' } }];
  await evenkeel.apply(...site('timed', { port, timeouts: { read: '100ms' }, routes }, { default: slow }));
  expect([(await get('timed')).status, (await get('timed', '/report')).status]).toEqual([504, 200]);
});

test('a POST that reached a member is sent again only if that is asked for', async () => {
  const bad = await startBackend('bad', { handler: (incoming) => incoming.socket.destroy() });
  await evenkeel.apply(...pair('once', {}, bad), ...pair('again', { retries: { nonIdempotent: true } }, bad));
  expect((await get('once')).backend).toBe('good');
  expect((await get('once', '/', { method: 'POST', body: 'first' })).status).toBe(502);
  expect((await get('again', '/', { method: 'POST', body: 'second' })).status).toBe(200);
  expect(good.requests.map(({ body }) => body).filter(Boolean)).toEqual(['second']);
});

test('retries follow the codes, conditions and tries', async () => {
  const busy = await startBackend('busy', { handler: (_request, response) => response.writeHead(503).end() });
  const gone = { address: `127.0.0.1:${await freePort()}` };
  await evenkeel.apply(
    ...pair('usual', {}, busy),
    ...pair('coded', { retries: { codes: [503] } }, busy),
    ...pair('single', { retries: { tries: 1 } }, gone),
    ...pair('never', { retries: { conditions: [] } }, gone),
  );
  const counts = (name) => tally(3, port, { host: `${name}.test` });
  expect([await counts('usual'), await counts('coded')]).toEqual([{ busy: 3 }, { good: 3 }]);
  expect([await counts('single'), await counts('never')]).toEqual([{ 502: 3 }, { 502: 3 }]);
});

test('a request that is held while the members change is still retried, unless it is a POST', async () => {
  const held = [];
  const dying = await startBackend('dying', {
    handler: ({ url, socket }, response) => (url === '/held' ? held.push(socket) : response.end()),
  });
  // nginx makes no second attempt in a pool that is down to one member.
  const resources = [
    ...pair('changing', {}, dying),
    backendServer('changing-too', 'changing', { address: good.address }),
  ];
  await evenkeel.apply(...resources);
  await eventually(async () => expect(await tally(3, port, { host: 'changing.test' })).toEqual({ dying: 3 }));
  const responses = [get('changing', '/held'), get('changing', '/held', { method: 'POST', body: 'once' })];
  await eventually(() => expect(held).toHaveLength(2));
  await evenkeel.apply(edited(resources[1], { availability: 'Unavailable' }));
  await eventually(async () => expect(await tally(3, port, { host: 'changing.test' })).toEqual({ good: 3 }));
  for (const socket of held) socket.destroy();
  expect((await Promise.all(responses)).map(({ status }) => status)).toEqual([200, 502]);
  await eventually(() => expect(evenkeel.output).toMatch(/no live upstreams.*GET \/held/));
});

test('connections come from the source address', async () => {
  const mirror = await startBackend('mirror', {
    handler: ({ socket }, response) => response.end(socket.remoteAddress),
  });
  await evenkeel.apply(...site('bound', { port, sourceAddress: '10.99.0.7' }, { default: mirror }));
  expect((await get('bound')).text).toBe('10.99.0.7');
});

test('headerSize makes room for large headers, with any buffers beside it', async () => {
  const handler = (_request, response) => response.setHeader('X-Large', 'a'.repeat(12_000)).end('b'.repeat(300_000));
  const routes = [
    { path: '/roomy', buffering: { headerSize: '16Ki' } },
    { path: '/odd', buffering: { headerSize: '256Ki', buffers: { count: 2, size: '1Ki' }, maxTempFileSize: 1 } },
    { path: '/diskless', buffering: { headerSize: '16Ki', buffers: { count: 2, size: '256Ki' }, maxTempFileSize: 0 } },
  ];
  await evenkeel.apply(...site('large', { port, routes }, { default: await startBackend('large', { handler }) }));
  expect((await get('large')).status).toBe(502);
  for (const { path } of routes) expect((await get('large', path)).bytes.length, path).toBe(300_000);
});

test('without buffering, a response and a request both flow before they end', async () => {
  const events = await startBackend('events', {
    handler: (_request, response) => response.writeHead(200, { 'content-length': 100 }).write('first'),
  });
  await evenkeel.apply(...site('live', { port, buffering: { enabled: false, requests: false } }, { default: events }));
  const options = { host: '127.0.0.1', port, headers: { host: 'live.test' }, agent: false };
  const [response] = await once(httpGet(options), 'response');
  expect(String((await once(response, 'data'))[0])).toBe('first');
  response.destroy();

  const begun = [];
  events.server.on('request', ({ method }) => begun.push(method));
  const upload = httpRequest({ ...options, method: 'PUT' }).on('error', () => {});
  upload.write('a part');
  await eventually(() => expect(begun).toEqual(['PUT']));
  upload.destroy();
});
