import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Fingerprint } from '../../src/nginx/traffic/fingerprint.ts';
import { Tallier } from '../../src/nginx/traffic/tallier.ts';

function take(tallier, limit) {
  const tallies = [];
  tallier.handOn(
    (tally) => tallies.push({ ...tally, latency: { ...tally.latency }, memberLatency: { ...tally.memberLatency } }),
    limit,
  );
  return tallies;
}

function talliesOf(text) {
  const tallier = new Tallier();
  tallier.add(Buffer.from(text, 'latin1'));
  return take(tallier);
}

const line = (balancer, sent = 10) => `${balancer}|200||||\t0.001|${sent}|10|\n`;

function sentByBalancer(tallies) {
  const sums = new Map();
  for (const { way, sentBytes } of tallies) sums.set(way.balancer, (sums.get(way.balancer) ?? 0) + sentBytes);
  return sums;
}

test('lines are summed by the way that they went', () => {
  const way = 'a/b|200|MISS|p1|10.0.0.1:80, [::1]:80|502, 200';
  const [first, stream] = talliesOf(
    `${way}\t1.250|10|20|0.001, 0.040\ncut sh\n${way}\t0.002|1|2|-\na/c|200|stream||10.0.0.2:53|\t|5|6|0.003\n`,
  );
  expect(first).toMatchObject({ count: 2, sentBytes: 11, receivedBytes: 22 });
  expect(first.way).toEqual({
    balancer: 'a/b',
    stream: false,
    status: 200,
    cache: 'MISS',
    pool: 'p1',
    attempts: [
      { address: '10.0.0.1:80', status: 502 },
      { address: '[::1]:80', status: 200 },
    ],
  });
  expect([first.latency.sumMs, first.memberLatency.sumMs, first.memberLatency.count]).toEqual([1252, 40, 1]);
  expect(stream.way).toMatchObject({ stream: true, cache: undefined, attempts: [{ address: '10.0.0.2:53' }] });
  expect([stream.latency.count, stream.memberLatency.sumMs, stream.sentBytes]).toEqual([0, 3, 5]);
});

test('no damage to the log costs the lines around it', () => {
  const damage = fc.string({
    unit: fc.constantFrom('|', '\t', '\n', '200', '-', '.', ', ', '\0', 'a/b', 'ÿ', 'a/b|200||||'),
    maxLength: 40,
  });
  const property = fc.property(damage, (text) => {
    const tallies = talliesOf(`${line('a/good')}${text}\n${line('a/good')}`);
    expect(tallies.find(({ way }) => way.balancer === 'a/good')).toMatchObject({ count: 2, sentBytes: 20 });
    for (const { sentBytes, latency } of tallies) expect(sentBytes + latency.sumMs).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

test('each line is taken exactly once, however adding and taking interleave', () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 6 });
  const step = fc.record({ lines: fc.array(fc.tuple(name, fc.nat(2 ** 31 - 1))), limit: fc.nat(5) });
  const property = fc.property(fc.array(step), (steps) => {
    const tallier = new Tallier();
    const [taken, expected] = [[], []];
    for (const { lines, limit } of steps) {
      tallier.add(Buffer.from(lines.map(([balancer, sent]) => line(balancer, sent * 1000)).join('')));
      expected.push(...lines.map(([balancer, sent]) => ({ way: { balancer }, sentBytes: sent * 1000 })));
      taken.push(...take(tallier, limit));
    }
    expect(sentByBalancer([...taken, ...take(tallier)])).toEqual(sentByBalancer(expected));
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('ways with one index are counted apart', () => {
  const [print, seen] = [new Fingerprint(), new Map()];
  let twins;
  for (let index = 0; !twins; index++) {
    const name = `a/${index}-${index}`;
    const bytes = Buffer.from(line(name));
    print.read(new DataView(bytes.buffer, bytes.byteOffset), 0, bytes.length);
    if (seen.has(print.index)) twins = [seen.get(print.index), name];
    seen.set(print.index, name);
  }
  const sums = sentByBalancer(talliesOf((line(twins[0], 1) + line(twins[1], 10)).repeat(3)));
  expect(Object.fromEntries(sums)).toEqual({ [twins[0]]: 3, [twins[1]]: 30 });
});

test('more ways than are remembered lose no count', () => {
  const text = Array.from({ length: 40_000 }, (_, index) => line(`a/${index}`)).join('');
  const sums = sentByBalancer(talliesOf(text + text));
  expect([sums.size, new Set(sums.values())]).toEqual([40_000, new Set([20])]);
});
