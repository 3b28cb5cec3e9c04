import { randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { cleanUp } from '../support/cleanup.js';
import { request, startLoad, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { openWebSocket } from '../support/websocket.js';
import { startPhp } from './peers.js';

/** A backend that answers a request only when the test lets it. */
async function startGated() {
  const backend = await startBackend('gated');
  Object.assign(backend, { held: [], most: 0, opened: false });
  backend.handler = (_request, response, seen) => {
    backend.held.push(() => response.end(JSON.stringify(seen)));
    backend.most = Math.max(backend.most, backend.held.length);
    if (backend.opened) setTimeout(() => backend.release(), 5);
  };
  backend.release = () => backend.held.shift()?.();
  backend.open = () => {
    backend.opened = true;
    while (backend.held.length > 0) backend.release();
  };
  backend.holds = (count) => eventually(() => expect(backend.held).toHaveLength(count), { interval: 10 });
  return backend;
}

describe.each(['current', 'older'])('on the %s nginx', (release) => {
  let evenkeel, port;

  /** With two workers, one that is kept off the CPU can let a request overtake, and a response may not be filed yet. */
  async function withOneWorker() {
    const before = [evenkeel, port];
    cleanUp(() => ([evenkeel, port] = before));
    [evenkeel, port] = [await startEvenkeel({ release, workers: 1 }), await freePort()];
  }

  /** Applies a Balancer whose members each take `cap` requests at a time. */
  async function queued(name, spec, members, cap = 1) {
    const servers = members.map(({ address }, at) =>
      backendServer(`${name}-${at}`, name, { address, maxConnections: cap }),
    );
    await evenkeel.apply(balancer(name, { port, hostnames: [`${name}.test`], ...spec }), ...servers);
    const series = `evenkeel_queue_waiting{namespace="default",balancer="${name}"`;
    return {
      send: (path = '/', more = {}) => request(port, { host: `${name}.test`, path, ...more }),
      waiting: (count) =>
        eventually(async () => expect(await evenkeel.metric(series).catch(() => 0)).toBe(count), { interval: 10 }),
    };
  }

  beforeAll(async () => {
    port = await freePort();
    evenkeel = await startEvenkeel({ release });
  });

  test('with a cap of 2 and a queue of 10, 12 requests succeed, 2 at a time, and a 13th is refused', async () => {
    const backend = await startGated();
    const { send } = await queued('twelve', { queue: { size: 10 } }, [backend], 2);
    const responses = Array.from({ length: 13 }, () => send());
    expect((await Promise.race(responses)).status).toBe(503);
    await backend.holds(2);
    for (const answer of backend.held.splice(0)) answer();
    await backend.holds(2);
    backend.open();
    const statuses = (await Promise.all(responses)).map(({ status }) => status);
    expect(statuses.filter((status) => status === 200)).toHaveLength(12);
    expect([backend.most, backend.requests.length]).toEqual([2, 12]);
  });

  test('requests get in in the order in which they came, whole and with the usual headers', async () => {
    await withOneWorker();
    const backend = await startGated();
    const { send, waiting } = await queued('ordered', { queue: {} }, [backend]);
    const bodies = ['first', '', 'small', randomBytes(400_000).toString('hex'), 'chunked'];
    const responses = [];
    for (const [index, body] of bodies.entries()) {
      const headers = { 'x-forwarded-for': '10.1.2.3', 'x-evenkeel-client': '10.1.2.3', 'x-own': 'é' };
      if (body === 'chunked') headers['transfer-encoding'] = 'chunked';
      responses.push(send(`/a%2Fb?${index}`, { method: 'POST', body, headers, localAddress: '10.99.0.5' }));
      await (index === 0 ? backend.holds(1) : waiting(index));
    }
    for (let left = bodies.length - 1; left > 0; left--) {
      await waiting(left);
      backend.release();
      await backend.holds(1);
    }
    backend.open();
    await Promise.all(responses);
    expect(backend.requests.map(({ url }) => url)).toEqual(bodies.map((_body, index) => `/a%2Fb?${index}`));
    expect(backend.requests.map(({ body }, index) => body === bodies[index])).not.toContain(false);
    const { 'x-evenkeel-client': _forged, ...direct } = backend.requests[0].headers;
    expect(backend.requests[2].headers).toEqual(direct);
  });

  test('a request gets 503 when its time is up, and one that leaves frees its place', async () => {
    const backend = await startGated();
    const brief = await queued('brief', { queue: { timeout: '300ms' } }, [backend]);
    const single = await queued('single', { queue: { size: 1 } }, [backend]);
    const served = [brief.send(), single.send()];
    await backend.holds(2);
    const start = performance.now();
    expect((await brief.send()).status).toBe(503);
    expect(performance.now() - start).toBeGreaterThan(290);

    const leaving = new AbortController();
    const left = single.send('/left', { method: 'PUT', body: 'a'.repeat(100_000), signal: leaving.signal });
    await single.waiting(1);
    leaving.abort();
    await expect(left).rejects.toThrow('aborted');
    await single.waiting(0);
    served.push(single.send('/stayed'));
    await single.waiting(1);
    backend.open();
    expect((await Promise.all(served)).map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(backend.requests.map(({ url }) => url)).toEqual(['/', '/', '/stayed']);
  });

  test('a new request does not take a free place from one that waits, however slow the controller is', async () => {
    await withOneWorker();
    const backend = await startGated();
    const { send } = await queued('fair', { queue: {} }, [backend]);
    const first = send('/first');
    await backend.holds(1);
    const responses = [send('/waiting')];
    await eventually(() => expect(readdirSync(join(evenkeel.stateDir, 'nginx/run')).join()).toContain('.crowded'));
    evenkeel.process.child.kill('SIGSTOP');
    try {
      backend.open();
      await first;
      responses.push(send('/new'));
      // These give nginx the time to deal with it.
      await tally(10, port, { host: 'unknown.test' });
    } finally {
      evenkeel.process.child.kill('SIGCONT');
    }
    await Promise.all(responses);
    expect(backend.requests.map(({ url }) => url)).toEqual(['/first', '/waiting', '/new']);
  });

  test('under steady overload every request is served once, and the queue ends empty', async () => {
    const backend = await startGated();
    backend.open();
    await queued('crowd', { queue: { timeout: '10s' } }, [backend], 2);
    const load = startLoad(port, { host: 'crowd.test', connections: 12, pause: 0 });
    await eventually(() => expect(load.completed).toBeGreaterThan(250));
    expect((await load.stop()).failures).toEqual([]);
    expect([backend.most, backend.requests.length]).toEqual([2, load.completed]);
    await eventually(() => expect(evenkeel.metric('evenkeel_queue_waiting')).rejects.toThrow('no series'));
  });

  test('a WebSocket can wait, and what has waited is cached', async () => {
    await withOneWorker();
    const backend = await startGated();
    const { send, waiting } = await queued('mixed', { queue: {}, cache: { valid: [{ for: '1h' }] } }, [backend]);
    const responses = [send('/first')];
    await backend.holds(1);
    responses.push(send('/second'));
    await waiting(1);
    const socket = openWebSocket(port, { host: 'mixed.test' });
    await waiting(2);
    backend.open();
    await Promise.all(responses);
    expect(await (await socket).echo('hello')).toBe('gated:hello');
    expect((await send('/second')).headers['x-cache-status']).toBe('HIT');
  });

  test('a FastCGI request that has waited looks like one that has not', async () => {
    const php = await startPhp();
    const { send } = await queued('php', { queue: {}, backendProtocol: 'FastCGI', fastCGI: { root: php.root } }, [php]);
    const post = () => send('/index.php/a?sleep=200', { method: 'POST', body: 'order', localAddress: '10.99.0.5' });
    const seen = (await Promise.all([post(), post(), post()])).map((response) =>
      Object.entries(response.json()).filter(([name]) => !/^(run|REQUEST_TIME.*|REMOTE_PORT)$/.test(name)),
    );
    expect(Object.fromEntries(seen[0])).toMatchObject({ body: 'order', REMOTE_ADDR: '10.99.0.5' });
    for (const each of seen) expect(Object.fromEntries(each)).toEqual(Object.fromEntries(seen[0]));
  });

  test('a failure is not queued: a POST is not sent again, dead members give 502, and none 503', async () => {
    const breaking = await startBackend('breaking', { handler: (incoming) => incoming.socket.destroy() });
    const { send } = await queued('breaking', { queue: {} }, [breaking]);
    expect((await send('/', { method: 'POST', body: 'once' })).status).toBe(502);
    expect(breaking.requests).toHaveLength(1);

    const nowhere = [{ address: `127.0.0.1:${await freePort()}` }, { address: `127.0.0.1:${await freePort()}` }];
    const dead = await queued('dead', { queue: { timeout: '3s' } }, nowhere);
    for (let count = 0; count < 3; count++) expect((await dead.send()).status).toBe(502);

    evenkeel.write(balancer('empty', { port, hostnames: ['empty.test'], queue: {}, backendProtocol: 'FastCGI' }));
    await eventually(async () => expect((await request(port, { host: 'empty.test' })).status).toBe(503));
  });

  test('while the controller is dead nobody waits, and a member with room is still used', async () => {
    const backend = await startGated();
    const { send, waiting } = await queued('orphan', { queue: {} }, [backend]);
    const served = send();
    await backend.holds(1);
    const waiter = send();
    await waiting(1);
    await evenkeel.stop('SIGKILL');
    expect([(await waiter).status, (await send()).status]).toEqual([503, 503]);
    backend.open();
    expect([(await served).status, (await send('/', { method: 'POST', body: 'a' })).status]).toEqual([200, 200]);
    await evenkeel.start();
    expect((await Promise.all([send(), send(), send()])).map(({ status }) => status)).toEqual([200, 200, 200]);
  });
});
