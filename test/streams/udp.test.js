import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { beforeAll, describe, expect, test } from 'vitest';
import { startEvenkeel } from '../support/evenkeel.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { count, reached, RELEASES, startPeer, startUdpPeer, stream, udpClient } from './support.js';

describe.each(RELEASES)('on the %s nginx', (release) => {
  let evenkeel, a, b;

  beforeAll(async () => {
    [a, b] = [await startUdpPeer('a'), await startUdpPeer('b')];
    evenkeel = await startEvenkeel({ release, args: ['--access-log', 'json'] });
  });

  async function serve(name, spec, ...peers) {
    const port = await freePort();
    await evenkeel.apply(...stream(name, { protocol: 'UDP', port, ...spec }, ...peers));
    return port;
  }

  test("a client's datagrams stay with one member, and TCP may have the same number", async () => {
    const port = await serve('session', {}, a, b);
    await evenkeel.apply(...stream('twin', { protocol: 'TCP', port }, await startPeer('tcp')));
    const clients = [await udpClient(port), await udpClient(port)];
    const counts = [await count(10, () => clients[0].ask()), await count(10, () => clients[1].ask())];
    expect(counts).toEqual(expect.arrayContaining([{ a: 10 }, { b: 10 }]));
    expect(await reached(port)).toBe('tcp');
  });

  test('with requests: 1 each datagram is balanced by weight', async () => {
    const client = await udpClient(await serve('each', { udp: { requests: 1, responses: 1 } }, [a, { weight: 5 }], b));
    expect(await count(60, () => client.ask())).toEqual({ a: 50, b: 10 });
  });

  test('a session ends with its last response', async () => {
    const talker = await startUdpPeer('talker', { replies: 3 });
    const client = await udpClient(await serve('two', { udp: { responses: 3 }, timeouts: { idle: '1h' } }, talker));
    client.send('hello');
    await eventually(() => expect(evenkeel.output).toMatch(/"balancer":"default\/two".*"sentBytes":18,/));
    expect(client.replies).toHaveLength(3);
  });

  test('with responses: 0 a silent member is not counted as failed', async () => {
    const sink = await startUdpPeer('sink', { replies: 0 });
    const client = await udpClient(await serve('sink', { udp: { responses: 0 }, timeouts: { idle: '1h' } }, sink));
    client.send('one');
    await eventually(() => expect(evenkeel.output).toMatch(/"balancer":"default\/sink".*"status":"200"/));
    await eventually(() => expect(sink.messages).toEqual(['one']));
  });

  test('the access list drops datagrams', async () => {
    const peer = await startUdpPeer('guarded');
    const port = await serve('guarded', { access: { allow: ['10.99.0.5'] } }, peer);
    (await udpClient(port, '10.99.0.6')).send('outsider');
    await eventually(() => expect(evenkeel.output).toMatch(/"client":"10.99.0.6".*"status":"403"/));
    expect(await (await udpClient(port, '10.99.0.5')).ask('insider')).toBe('guarded');
    expect(peer.messages).toEqual(['insider']);
  });

  test('a backup takes over from a member that stops answering its health check', async () => {
    const frail = await startUdpPeer('frail');
    const healthCheck = { interval: '200ms', timeout: '1s', send: 'ping', expect: { regex: '.' } };
    const port = await serve('checked', { healthCheck, udp: { requests: 1 } }, frail, [b, { availability: 'Backup' }]);
    const client = await udpClient(port);
    expect(await client.ask()).toBe('frail');
    frail.replies = 0;
    await eventually(() => {
      client.send('again');
      expect(client.replies).toContain('b');
    });
  });

  test('a client carries on from the same socket after a reload', async () => {
    const client = await udpClient(await serve('lasting', {}, a));
    expect(await client.ask()).toBe('a');
    await serve('newcomer', {}, b);
    expect(await count(5, () => client.ask())).toEqual({ a: 5 });
  });

  test('a UDP port that another process holds fails only the UDP Balancer', async () => {
    const port = await freePort();
    const holder = createSocket('udp4');
    await once(holder.bind(port), 'listening');
    const udp = stream('held', { protocol: 'UDP', port }, a);
    evenkeel.write(...udp);
    await evenkeel.apply(...stream('free', { protocol: 'TCP', port }, await startPeer('tcp')));
    await evenkeel.condition(udp[0], 'Programmed', 'False', 'PortUnavailable');
    holder.close();
    await evenkeel.ready(...udp);
    expect(await (await udpClient(port)).ask()).toBe('a');
  });
});
