import { beforeAll, expect, test } from 'vitest';
import { request, startLoad } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { siteOn, startBackends } from './support.js';

let evenkeel, port;

beforeAll(async () => {
  port = await freePort();
  evenkeel = await startEvenkeel();
});

async function openSession(site) {
  const { backend, headers } = await site.get();
  return { backend, setCookie: headers['set-cookie'][0], headers: { cookie: headers['set-cookie'][0].split(';')[0] } };
}

const reload = (site) => evenkeel.apply(edited(site.balancer, { keepAlive: { requests: 77 } }));

test('a cookie holds across a reweight, a new member, a reload and replicas', async () => {
  const [a, b, c] = await startBackends('a', 'b', 'c');
  const cookie = {
    name: 'my-route.v1',
    expires: '1h',
    domain: 'example.test',
    path: '/app',
    sameSite: 'Lax',
    secure: true,
  };
  const site = siteOn(port, { sessionAffinity: { cookie } });
  const servers = [site.server(a), site.server(b)];
  await evenkeel.apply(site.balancer, ...servers);
  const { backend, headers, setCookie } = await openSession(site);
  expect(setCookie).toMatch(
    /^my-route\.v1=\w{32}; expires=.*; max-age=3600; domain=example.test; httponly; secure; samesite=lax; path=\/app$/,
  );
  await evenkeel.apply(...servers.map((server, index) => edited(server, { weight: 2 + index })), site.server(c));
  expect(await site.tally(12, { headers })).toEqual({ [backend]: 12 });
  await reload(site);
  expect(await site.tally(12, { headers })).toEqual({ [backend]: 12 });
  await site.reaches(['a', 'b', 'c']);

  const otherPort = await freePort();
  const resources = [edited(site.balancer, { port: otherPort }), ...servers, site.server(c)];
  await (await startEvenkeel({ resources })).ready(...resources);
  for (let turn = 0; turn < 6; turn++) {
    expect((await request(otherPort, { host: site.host, headers })).backend).toBe(backend);
  }
});

test.each([{}, { maxConnections: 50 }])(
  'a draining member keeps its sessions and gets no new ones: %j',
  async (limits) => {
    const backends = await startBackends('a', 'b');
    const site = siteOn(port, { sessionAffinity: { cookie: {} } });
    const servers = Object.fromEntries(backends.map((backend) => [backend.name, site.server(backend, limits)]));
    await evenkeel.apply(site.balancer, ...Object.values(servers));
    const config = evenkeel.config();
    const { backend, headers } = await openSession(site);
    const other = backend === 'a' ? 'b' : 'a';
    const load = startLoad(port, { host: site.host, headers });
    await evenkeel.apply(edited(servers[backend], { availability: 'Draining' }));
    expect(await site.tally(10)).toEqual({ [other]: 10 });
    await evenkeel.apply(edited(servers[other], { availability: 'Draining' }));
    expect(await site.tally(3)).toEqual({ 503: 3 });
    await evenkeel.apply(servers[backend]);
    expect(await site.tally(3)).toEqual({ [backend]: 3 });
    expect((await load.stop()).failures).toEqual([]);
    expect(Object.keys(load.backends)).toEqual([backend]);
    expect(evenkeel.config()).toBe(config);
  },
);

test('a session whose member dies moves to another and gets a new cookie', async () => {
  const backends = await startBackends('a', 'b');
  const site = siteOn(port, { algorithm: 'LeastConnections', sessionAffinity: { cookie: {} } });
  await evenkeel.apply(site.balancer, ...backends.map((backend) => site.server(backend)));
  const { backend, headers, setCookie } = await openSession(site);
  await backends.find(({ name }) => name === backend).stop();
  const response = await site.get({ headers });
  expect(response.status).toBe(200);
  expect(response.headers['set-cookie']).toHaveLength(1);
  expect(response.headers['set-cookie'][0]).not.toBe(setCookie);
});

test('a route is read from a cookie or the URI, and holds while another is added', async () => {
  const [a, b, c] = await startBackends('a', 'b', 'c');
  const site = siteOn(port, { sessionAffinity: { route: { cookie: 'JSESSIONID', parameter: 'jsessionid' } } });
  await evenkeel.apply(site.balancer, site.server(a, { route: 'node-1' }), site.server(b, { route: 'node-2' }));
  const headers = { cookie: 'XJSESSIONID=1.node-1; JSESSIONID=A1.B2.node-2; theme=x.node-1' };
  const load = startLoad(port, { host: site.host, headers });
  await evenkeel.apply(site.server(c, { route: 'node-0' }));
  expect((await load.stop()).failures).toEqual([]);
  expect(Object.keys(load.backends)).toEqual(['b']);
  expect(await site.tally(6, { path: '/cart;jsessionid=A1.node-1?x=y.z' })).toEqual({ a: 6 });
  expect(await site.tally(6, { path: '/cart?x=1&jsessionid=node-0' })).toEqual({ c: 6 });
  expect(await site.tally(6, { path: '/cart?jsessionid=node-0', headers })).toEqual({ b: 6 });
  await site.reaches(['a', 'b', 'c'], { headers: { cookie: 'JSESSIONID=A1.unknown' } });
});

test("the application's own cookie is learned, and remembered across a reload", async () => {
  const backends = await startBackends('a', 'b', 'c');
  let sessions = 0;
  for (const backend of backends) {
    backend.handler = ({ headers }, response) =>
      (headers.cookie ? response : response.setHeader('Set-Cookie', `connect.sid=${++sessions}; Path=/`)).end();
  }
  const site = siteOn(port, { sessionAffinity: { learn: { cookie: 'connect.sid' } } });
  await evenkeel.apply(site.balancer, ...backends.map((backend) => site.server(backend)));
  const opened = [await openSession(site), await openSession(site)];
  expect(opened[0].backend).not.toBe(opened[1].backend);
  await reload(site);
  for (const { backend, headers } of opened) expect(await site.tally(6, { headers })).toEqual({ [backend]: 6 });
  await site.reaches(['a', 'b', 'c'], { headers: { cookie: 'connect.sid=unknown' } });
});

test('an nginx without sticky sessions says which version has them', async () => {
  const site = siteOn(await freePort(), { sessionAffinity: { cookie: {} } });
  const older = await startEvenkeel({ release: 'older', resources: [site.balancer] });
  const { message } = await older.condition(site.balancer, 'Ready', 'False', 'UnsupportedByNginx');
  expect(message).toMatch(/spec\.sessionAffinity: needs nginx 1\.29\.6/);
});
