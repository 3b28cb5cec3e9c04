import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { parseTraffic } from '../../src/nginx/traffic/parse.ts';
import { startBackend } from '../support/backend.js';
import { request, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { site } from '../support/site.js';
import { tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';

let evenkeel, port, backend;
const labels = (name) => `namespace="default",balancer="${name}"`;
const expectMetric = (series, value) => eventually(async () => expect(await evenkeel.metric(series)).toBe(value));
const scrape = async () => (await request(evenkeel.probesPort, { path: '/metrics' })).text;
const trafficLog = () => join(evenkeel.stateDir, 'nginx/traffic.log');

beforeAll(async () => {
  port = await freePort();
  backend = await startBackend('one', {
    handler(incoming, response) {
      const [, status = 200, delay = 0] = incoming.url.split('/').map((step) => Number(step) || undefined);
      setTimeout(() => response.writeHead(status).end('x'.repeat(1000)), delay);
    },
  });
  evenkeel = await startEvenkeel({
    args: ['--access-log', 'json'],
    resources: site('base', { port }, { default: backend }),
  });
});

test('requests are counted by status class, with their latency and bytes, and the series go with the resource', async () => {
  const resources = site('shop', { port }, { default: backend });
  await evenkeel.apply(...resources);
  await tally(7, port, { host: 'shop.test' });
  await tally(2, port, { host: 'shop.test', path: '/404', method: 'POST', body: 'y'.repeat(5000) });
  await tally(1, port, { host: 'shop.test', path: '/500/300' });
  await tally(3, port, { host: 'unknown.test' });
  for (const [subject, own] of [
    ['balancer', labels('shop')],
    ['backend', `${labels('shop')},backend_server="shop-default"`],
  ]) {
    for (const [status, count] of [
      ['2xx', 7],
      ['4xx', 2],
      ['5xx', 1],
    ]) {
      await expectMetric(`evenkeel_${subject}_requests_total{${own},status_class="${status}"}`, count);
    }
    await expectMetric(`evenkeel_${subject}_response_duration_seconds_bucket{${own},le="+Inf"}`, 10);
    expect(
      await evenkeel.metric(`evenkeel_${subject}_response_duration_seconds_bucket{${own},le="0.25"}`),
    ).toBeLessThan(10);
    expect(await evenkeel.metric(`evenkeel_${subject}_response_duration_seconds_sum{${own}}`)).toBeGreaterThan(0.29);
    for (const direction of ['sent', 'received']) {
      const bytes = await evenkeel.metric(`evenkeel_${subject}_${direction}_bytes_total{${own}}`);
      expect(bytes >= 10_000 && bytes < 13_000, `${direction} ${bytes}`).toBe(true);
    }
  }
  await expectMetric(`evenkeel_backend_endpoints{${labels('shop')},backend_server="shop-default",state="ready"}`, 1);
  const ours = (await scrape()).split('\n').filter((line) => line.includes('evenkeel_'));
  expect(
    await run(tool('promtool/bin/promtool'), ['check', 'metrics'], { input: `${ours.join('\n')}\n` }),
  ).toMatchObject({ code: 0, stderr: '' });

  await evenkeel.remove(resources[1]);
  await eventually(async () => expect(await scrape()).not.toContain('shop-default'));
  await evenkeel.remove(resources[0]);
  await eventually(async () => expect(await scrape()).not.toContain('shop'));
});

test('an attempt that failed is booked to its BackendServer, though the client was served', async () => {
  const dead = backendServer('dead', 'retry', { address: `127.0.0.1:${await freePort()}`, maxFails: 0 });
  await evenkeel.apply(...site('retry', { port }, { default: backend }), dead);
  expect(await tally(10, port, { host: 'retry.test' })).toEqual({ one: 10 });
  await expectMetric(`evenkeel_balancer_requests_total{${labels('retry')}`, 10);
  await expectMetric(
    `evenkeel_backend_requests_total{${labels('retry')},backend_server="retry-default",status_class="2xx"}`,
    10,
  );
  expect(
    await evenkeel.metric(
      `evenkeel_backend_requests_total{${labels('retry')},backend_server="dead",status_class="5xx"}`,
    ),
  ).toBeGreaterThan(3);
});

test('the JSON access log is JSON whatever the client sends, and has no query', async () => {
  await request(port, { host: 'base.test', path: '/logged?token=hidden', headers: { 'User-Agent': 'a"b\\c' } });
  const entry = await eventually(() =>
    JSON.parse(evenkeel.output.split('\n').find((line) => line.includes('/logged'))),
  );
  expect(entry).toMatchObject({
    balancer: 'default/base',
    path: '/logged',
    status: '200',
    userAgent: 'a"b\\c',
    member: backend.address,
  });
  expect(evenkeel.output).not.toContain('hidden');
});

test('the traffic log is emptied as it is counted, and while the controller is dead', async () => {
  await evenkeel.apply(...site('busy', { port }, { default: backend }));
  const lines = 'default/busy|200|-|-|-|-\t0.001|10|10|-\n'.repeat(250_000);
  appendFileSync(trafficLog(), lines);
  await expectMetric(`evenkeel_balancer_requests_total{${labels('busy')}`, 250_000);
  await eventually(() => expect(statSync(trafficLog()).size).toBeLessThan(10_000));
  await evenkeel.stop('SIGKILL');
  appendFileSync(trafficLog(), lines);
  await eventually(() => expect(statSync(trafficLog()).size).toBe(0));
  expect((await request(port, { host: 'base.test' })).status).toBe(200);
});

test('lines are summed by the way that they went', () => {
  const way = 'a/b|200|MISS|p1|10.0.0.1:80, [::1]:80|502, 200';
  const [first, stream] = parseTraffic(
    `${way}\t1.250|10|20|0.001, 0.040\ncut sh\n${way}\t0.002|1|2|-\na/c|200|stream|-|10.0.0.2:53|-\t-|5|6|0.003\n`,
  );
  expect(first).toMatchObject({
    balancer: 'a/b',
    cache: 'MISS',
    pool: 'p1',
    count: 2,
    sentBytes: 11,
    receivedBytes: 22,
  });
  expect(first.attempts).toEqual([
    { address: '10.0.0.1:80', status: 502 },
    { address: '[::1]:80', status: 200 },
  ]);
  expect([first.latency.sumMs, first.memberLatency.sumMs, first.memberLatency.count]).toEqual([1252, 40, 1]);
  expect(stream).toMatchObject({ stream: true, cache: undefined, attempts: [{ address: '10.0.0.2:53', status: 200 }] });
});

test('no damage to the log costs the lines around it', () => {
  const good = 'a/good|200|-|-|-|-\t0.001|10|10|-\n';
  const damage = fc.string({
    unit: fc.constantFrom('|', '\t', '\n', '200', '-', '.', ', ', '\0', 'a/b', 'ÿ'),
    maxLength: 40,
  });
  const property = fc.property(damage, (text) => {
    const tallies = parseTraffic(`${good}${text}\n${good}`);
    expect(tallies.find(({ balancer }) => balancer === 'a/good')).toMatchObject({ count: 2, sentBytes: 20 });
    for (const { sentBytes, latency } of tallies) expect(sentBytes + latency.sumMs).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});
