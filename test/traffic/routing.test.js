import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { openWebSocket } from '../support/websocket.js';

function nameOfLength(length) {
  return `${'a'.repeat(length - 5).replace(/(a{60})a(?=a)/g, '$1.')}.test`;
}

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port, one, two, three;
  const get = (host, path = '/', more = {}) => request(port, { host, path, ...more });

  beforeAll(async () => {
    port = await freePort();
    [one, two, three] = [await startBackend('one'), await startBackend('two'), await startBackend('three')];
    evenkeel = await startEvenkeel({ release, resources: site('plain', { port }, { default: one }) });
  });

  test('Balancers share a port by hostname, and an unknown host gets 404', async () => {
    await evenkeel.apply(
      ...site('wild', { port, hostnames: ['*.shop.test'] }, { default: two }),
      ...site('exact', { port, hostnames: ['WWW.Shop.test.', 'bücher.test'] }, { default: three }),
    );
    const hosts = [
      'plain.test',
      'a.shop.test',
      'a.b.shop.test',
      'www.shop.test',
      `WWW.SHOP.TEST.:${port}`,
      'xn--bcher-kva.test',
    ];
    const backends = await Promise.all(hosts.map(async (host) => (await get(host)).backend));
    expect(backends).toEqual(['one', 'two', 'two', 'three', 'three', 'three']);
    expect((await get('shop.test')).status).toBe(404);
  });

  test('a Balancer with no hostnames gets what no other claims', async () => {
    const rest = site('rest', { port, hostnames: [] }, { default: two });
    await evenkeel.apply(...rest);
    expect([(await get('other.test')).backend, (await get('plain.test')).backend]).toEqual(['two', 'one']);
    await evenkeel.remove(...rest);
    await expect.poll(async () => (await get('other.test')).status, { timeout: 20_000 }).toBe(404);
  });

  test('hostnames of 46, 47 and 253 characters serve, among 5,000', async () => {
    const long = [46, 47, 253].map(nameOfLength);
    expect(long.map(({ length }) => length)).toEqual([46, 47, 253]);
    const hostnames = [...long, ...Array.from({ length: 5000 }, (_, index) => `host-${index}.many.test`)];
    const many = site('many', { port, hostnames }, { default: two });
    await evenkeel.apply(...many);
    for (const host of [...long, 'host-0.many.test', 'host-4999.many.test'])
      expect((await get(host)).backend).toBe('two');
    expect(evenkeel.output).not.toContain('could not build optimal');
    await evenkeel.remove(...many);
  });

  test('Exact beats Regex, which beats the longest Prefix of whole segments, with no redirects', async () => {
    const routes = [
      { path: '/foo', pool: 'two' },
      { path: '/foo/deep/', pool: 'three' },
      { path: '\\.php$', pathType: 'Regex', pool: 'three' },
      { path: '/foo/x.php', pathType: 'Exact' },
      { path: '/dir/', pathType: 'Exact', pool: 'two' },
      { path: '/a b;{"$x#\\', pool: 'two' },
    ];
    await evenkeel.apply(...site('routes', { port, routes }, { default: one, two, three }));
    const expected = {
      '/foo': 'two',
      '/foo/': 'two',
      '/foo/bar?x=1': 'two',
      '/foobar': 'one',
      '/foo%0A': 'one',
      '/foo/deep': 'three',
      '/foo/deeper': 'two',
      '/foo/y.php': 'three',
      '/foo/x.php': 'one',
      '/dir/': 'two',
      '/dir': 'one',
      '/dir/x': 'one',
      '/a%20b;%7B%22$x%23%5C/c': 'two',
    };
    const seen = {};
    for (const path of Object.keys(expected)) seen[path] = (await get('routes.test', path)).backend;
    expect(seen).toEqual(expected);
  });

  test('the backend gets the path as it was sent', async () => {
    const path = '/a%2Fb//c?d=%26&e';
    expect((await get('plain.test', path)).json().url).toBe(path);
  });

  test('the backend is told about the client, and not what the client claims', async () => {
    const forged = {
      'X-Forwarded-For': '10.0.0.1',
      'X-Real-IP': '10.0.0.1',
      'X-Forwarded-Proto': 'https',
      'X-Forwarded-Host': 'evil',
      'X-Forwarded-Port': '1',
      Forwarded: 'for=10.0.0.1',
      Proxy: 'evil',
    };
    const { headers } = (await get(`plain.test:${port}`, '/', { headers: forged })).json();
    expect(headers).toEqual({
      host: `plain.test:${port}`,
      'x-real-ip': '127.0.0.1',
      'x-forwarded-for': '127.0.0.1',
      'x-forwarded-proto': 'http',
      'x-forwarded-host': `plain.test:${port}`,
      'x-evenkeel-hops': '1',
    });
  });

  test('WebSockets work, no other upgrade does, and other requests keep their connection to the backend', async () => {
    const socket = await openWebSocket(port, { host: 'plain.test' });
    expect(await socket.echo('hello')).toBe('one:hello');
    socket.close();
    const { headers } = (await get('plain.test', '/', { headers: { Upgrade: 'h2c', Connection: 'Upgrade' } })).json();
    expect(headers.upgrade).toBeUndefined();
    const connections = new Set();
    for (let count = 0; count < 20; count++) connections.add((await get('plain.test')).json().connection);
    expect(connections.size).toBeLessThan(8);
  });

  test('keep-alive towards a pool can be turned off', async () => {
    await evenkeel.apply(...site('fresh', { port, keepAlive: { enabled: false } }, { default: one }));
    const connections = new Set();
    for (let count = 0; count < 10; count++) connections.add((await get('fresh.test')).json().connection);
    expect(connections.size).toBe(10);
  });

  test('a Balancer with no BackendServer answers 503 and says what to create', async () => {
    const [empty] = site('empty', { port }, {});
    evenkeel.write(empty);
    const { message } = await evenkeel.condition(empty, 'Ready', 'False', 'NoReadyMembers');
    expect(message).toContain('spec.balancerRef.name "empty"');
    expect((await get('empty.test')).status).toBe(503);
  });

  test('it listens on IPv6 too', async () => {
    expect((await get('plain.test', '/', { address: '::1' })).json().headers['x-real-ip']).toBe('::1');
  });
});

test("a trusted proxy's word on the client is believed, and nobody else's", async () => {
  const port = await freePort();
  const resources = site('a', { port }, { default: await startBackend('one') });
  await startEvenkeel({ resources, args: ['--trusted-proxies', '127.0.0.2/32', '--bind', '127.0.0.1'] });
  const headers = {
    'X-Forwarded-For': '10.9.9.9, 10.1.1.1',
    'X-Forwarded-Proto': 'https',
    'X-Forwarded-Host': 'public.test',
  };
  const seenFrom = async (localAddress) =>
    (await request(port, { host: 'a.test', headers, localAddress })).json().headers;
  expect(await seenFrom('127.0.0.2')).toMatchObject({
    'x-real-ip': '10.1.1.1',
    'x-forwarded-for': '10.9.9.9, 10.1.1.1, 127.0.0.2',
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'public.test',
  });
  expect(await seenFrom('127.0.0.3')).toMatchObject({
    'x-real-ip': '127.0.0.3',
    'x-forwarded-for': '127.0.0.3',
    'x-forwarded-proto': 'http',
    'x-forwarded-host': 'a.test',
  });
  await expect(request(port, { address: '127.0.0.4' })).rejects.toThrow('ECONNREFUSED');
});
