import { once } from 'node:events';
import { connect } from 'node:net';
import { decode, encode, streamDecode, streamEncode } from 'dns-packet';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joinHostPort, normaliseIp } from '../../src/api/address.ts';
import { hasUnread } from '../../src/backends/srv/unread.ts';
import { addressAnswers, fitting, readQuery, response, srvAnswers } from '../../src/backends/srv/wire.ts';
import { linesOf } from '../../src/plan/lines.ts';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { eventually } from '../support/wait.js';
import { makeBackends, poolOf, udpSocket } from './support.js';

const nameOf = (line) => `_members._tcp.${line}`;
const LINE = nameOf('primary-0.pool');
const query = (name, type, id = 1) => ({ id, type: 'query', questions: [{ name, type }] });
const portsOf = ({ answers }) => answers.map(({ data }) => data.port);

/** Asks as one nginx worker does. */
async function worker(port) {
  const socket = await udpSocket();
  const replies = [];
  socket.on('message', (message) => replies.push(decode(message)));
  const send = (id, name = LINE, type = 'SRV') => socket.send(encode(query(name, type, id)), port, '127.0.0.1');
  const reply = (id) =>
    eventually(
      () => {
        const index = replies.findIndex((each) => each.id === id);
        expect(index).not.toBe(-1);
        return replies.splice(index, 1)[0];
      },
      { interval: 2 },
    );
  const ask = (id, ...question) => (send(id, ...question), reply(id));
  /** Gives the ids of the replies to all that was sent before. */
  const answered = async () => {
    for (const id of [998, 999]) await ask(id, 'other', 'A');
    return replies.map(({ id }) => id);
  };
  /** Repeats a query until it is answered. */
  const insist = (id) =>
    eventually(async () => {
      send(id);
      expect(await answered()).toContain(id);
      return reply(id);
    });
  return { send, reply, ask, answered, insist };
}

async function serving(pool, stateDir = scratchFolder()) {
  const backends = makeBackends();
  const port = await backends.listen(stateDir);
  backends.setPool(pool);
  await backends.open();
  return { backends, port, nginx: await worker(port) };
}

test('a worker that is up to date waits for a change, and a new one is answered at once', async () => {
  const { backends, port, nginx } = await serving(poolOf(['10.0.0.1:81']));
  expect(backends.report('pool').delivered).toBe(false);
  expect((await nginx.ask(1)).answers).toMatchObject([{ ttl: 0, data: { port: 81, weight: 1, priority: 0 } }]);
  nginx.send(2);
  expect(portsOf(await (await worker(port)).ask(7))).toEqual([81]);
  expect(await nginx.answered()).toEqual([]);
  expect(backends.report('pool').delivered).toBe(true);
  backends.setPool(poolOf(['10.0.0.1:82']));
  expect(backends.report('pool').delivered).toBe(false);
  expect(portsOf(await nginx.reply(2))).toEqual([82]);
});

test('a new BackendServer is arriving until nginx has its first member, and its neighbour is not', async () => {
  const { backends, nginx } = await serving(poolOf(['10.0.0.1:81']));
  const confirm = async (id) => {
    nginx.send(id);
    await eventually(() => expect(backends.report('pool').arriving.size).toBe(0));
  };
  await nginx.ask(1);
  await confirm(2);
  const grown = poolOf(['10.0.0.1:81', '10.0.0.1:82']);
  backends.setPool(grown);
  expect([...backends.report('pool').arriving]).toEqual([grown.servers[1].key]);
  expect(portsOf(await nginx.reply(2))).toEqual([81, 82]);
  await confirm(3);
});

test('a query that is repeated after its answer was lost is answered again', async () => {
  const { backends, nginx } = await serving(poolOf(['10.0.0.1:81']));
  await nginx.ask(1);
  expect(portsOf(await nginx.insist(1))).toEqual([81]);
  expect(backends.report('pool').delivered).toBe(false);
});

test('a change that went out only in a second answer to one query is sent again', async () => {
  const { backends, nginx } = await serving(poolOf(['10.0.0.1:81']));
  await nginx.ask(1);
  const changed = once(backends, 'change');
  backends.setPool(poolOf(['10.0.0.1:82']));
  await changed;
  await nginx.insist(1);
  expect(portsOf(await nginx.ask(2))).toEqual([82]);
});

test('a restarted controller keeps its port, and is silent until it is opened', async () => {
  const stateDir = scratchFolder();
  const first = await serving(poolOf(['10.0.0.1:81']), stateDir);
  const rival = await makeBackends().listen(scratchFolder());
  expect(Math.abs(rival - first.port)).toBeGreaterThan(2);
  await first.backends.stop();
  const backends = makeBackends();
  expect(await backends.listen(stateDir)).toBe(first.port);
  first.nginx.send(1);
  backends.setPool(poolOf(['10.0.0.1:81']));
  expect(await first.nginx.answered()).toEqual([]);
  await backends.open();
  expect(portsOf(await first.nginx.reply(1))).toEqual([81]);
});

test('an empty pool is given the placeholder, and a removed one nothing', async () => {
  const { backends, port, nginx } = await serving(poolOf([]));
  expect(portsOf(await nginx.ask(1))).toEqual([port + 1]);
  backends.removePool('pool');
  nginx.send(2);
  expect(await nginx.answered()).toEqual([]);
});

test('a pool that was empty is not serving until nginx has its members', async () => {
  const { backends, nginx } = await serving(poolOf([]));
  await nginx.ask(1);
  backends.setPool(poolOf(['10.0.0.1:81']));
  await nginx.ask(2);
  expect(backends.report('pool').serving).toBe(false);
  nginx.send(3);
  await eventually(() => expect(backends.report('pool').serving).toBe(true));
});

test('a socket that is not being read is noticed', async () => {
  const socket = await udpSocket();
  const { port } = socket.address();
  expect(hasUnread(new Set([port]))).toBe(false);
  socket.send('x', port, '127.0.0.1');
  // The datagram leaves on the next tick, and is read only when the event loop turns.
  await new Promise((resolve) => process.nextTick(resolve));
  expect([hasUnread(new Set([port])), hasUnread(new Set([port + 1]))]).toEqual([true, false]);
});

test('a member that changes lines leaves the old one only once nginx has it on the new one', async () => {
  const { backends, nginx } = await serving(poolOf(['10.0.0.1:81', '10.0.0.1:82']));
  await nginx.ask(1);
  nginx.send(2);
  backends.setPool(poolOf([{ address: '10.0.0.1:81', maxConnections: 5 }, '10.0.0.1:82']));
  expect(portsOf(await nginx.ask(3, nameOf('primary-1.pool')))).toEqual([82]);
  expect(await nginx.answered()).toEqual([]);
  nginx.send(4, nameOf('primary-1.pool'));
  expect(portsOf(await nginx.reply(2))).toEqual([81]);
});

test('lines do not depend on weights, availability, or BackendServers with the usual limits', () => {
  const capped = { address: '10.0.0.1:80', maxConnections: 5 };
  const more = [
    { ...capped, weight: 9, availability: 'Backup' },
    { address: '10.0.0.2:80', failTimeout: '0m10s' },
  ];
  expect(linesOf(poolOf(more)).all).toEqual(linesOf(poolOf([capped])).all);
});

function roundTrip(records) {
  const read = (name, type) => readQuery(encode(query(name, type)));
  const message = decode(response(read(LINE, 'SRV'), srvAnswers(LINE, records), 65_535));
  return message.answers.map(({ data: { target, port, weight, priority } }) => {
    const lookUp = (type) => decode(response(read(target, type), addressAnswers(read(target, type)), 512)).answers;
    const ips = [...lookUp('A'), ...lookUp('AAAA')].map(({ data }) => joinHostPort(normaliseIp(data), port));
    return { address: ips.join(), weight, backup: priority > 0 };
  });
}

const sorted = (records) => records.map((record) => JSON.stringify({ ...record })).sort();

test('any members come back from an independent DNS decoder', () => {
  const ip = fc.oneof(fc.ipV4(), fc.ipV6(), fc.constantFrom('fd00::1', 'fd00::2')).map(normaliseIp);
  const number = fc.integer({ min: 1, max: 65_535 });
  const address = fc.tuple(ip, number).map((parts) => joinHostPort(...parts));
  const records = fc.array(fc.record({ address, weight: number, backup: fc.boolean() }), { maxLength: 20 });
  fc.assert(
    fc.property(records, (given) => {
      expect(sorted(roundTrip(given))).toEqual(sorted(given));
    }),
    { seed: 1, numRuns: 200 },
  );
});

test.each([
  [100, 2000],
  [400, 1500],
  [3000, 1180],
])('IPv6 addresses in %i networks: at least %i fit one message', (networks, least) => {
  const records = Array.from({ length: 3000 }, (_, index) => ({
    address: `[fd00:0:1:${(1 + (index % networks)).toString(16)}::${(index + 1).toString(16)}]:80`,
    weight: 1,
    backup: false,
  }));
  expect(fitting(records).length).toBeGreaterThanOrEqual(least);
  expect(sorted(roundTrip(records))).toEqual(sorted(fitting(records)));
});

test('no bytes over UDP or TCP stop the responder', async () => {
  const { port, nginx } = await serving(poolOf(['10.0.0.1:81']));
  const valid = fc
    .constantFrom(query(LINE, 'SRV'), query('0k00002003', 'A'), query('a.b', 'ANY'))
    .map((each) => encode(each));
  const edits = fc.array(fc.tuple(fc.nat(60), fc.constantFrom(0, 1, 12, 46, 63, 0xc0, 0xff)), { maxLength: 4 });
  const mutated = fc.tuple(valid, edits, fc.nat(120)).map(([bytes, changes, length]) => {
    for (const [at, byte] of changes) bytes[at] = byte;
    return bytes.subarray(0, length);
  });
  const messages = fc.sample(fc.oneof(mutated, mutated, fc.uint8Array({ maxLength: 600 })), { seed: 1, numRuns: 3000 });
  const noise = await udpSocket();
  const stream = connect(port, '127.0.0.1');
  cleanUp(() => stream.destroy());
  let received = Buffer.alloc(0);
  stream.on('data', (chunk) => (received = Buffer.concat([received, chunk])));
  await once(stream, 'connect');
  for (const [index, message] of messages.entries()) {
    noise.send(message, port, '127.0.0.1');
    stream.write(Buffer.of(message.length >> 8, message.length & 0xff, ...message));
    if (index % 100 === 0) await nginx.answered();
  }
  expect(portsOf(await nginx.ask(1))).toEqual([81]);
  stream.write(streamEncode(query(LINE, 'SRV', 4242)));
  await eventually(() => {
    let last = 0;
    while (last + 2 + received.readUInt16BE(last) < received.length) last += 2 + received.readUInt16BE(last);
    expect(streamDecode(received.subarray(last))).toMatchObject({ id: 4242, answers: [{ data: { port: 81 } }] });
  });
});
