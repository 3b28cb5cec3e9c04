import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, edited, tlsSecret } from '../support/manifests.js';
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

test('two pools with one address each get their own requests', async () => {
  const routes = [{ path: '/api', pool: 'api' }];
  await evenkeel.apply(...site('twins', { port, routes }, { default: backend, api: backend }));
  await tally(2, port, { host: 'twins.test' });
  await tally(5, port, { host: 'twins.test', path: '/api' });
  await expectMetric(`evenkeel_backend_requests_total{${labels('twins')},backend_server="twins-api"`, 5);
  await expectMetric(`evenkeel_backend_requests_total{${labels('twins')},backend_server="twins-default"`, 2);
});

test('redirects to HTTPS and the refusals of a closed Balancer are counted too', async () => {
  const tls = { secretName: 'moved', redirect: { port } };
  const moved = site('moved', { protocol: 'HTTPS', port: await freePort(), tls }, { default: backend });
  await evenkeel.apply(tlsSecret('moved', makeCertificate(['moved.test'])), ...moved);
  await tally(3, port, { host: 'moved.test' });
  await expectMetric(`evenkeel_balancer_requests_total{${labels('moved')},status_class="3xx"}`, 3);

  const [open, server] = site('closed', { port }, { default: backend });
  const closed = edited(open, { auth: { basic: { secretName: 'absent' } } });
  evenkeel.write(closed, server);
  await evenkeel.condition(closed, 'Ready', 'False', 'SecretNotFound');
  await tally(4, port, { host: 'closed.test' });
  await expectMetric(`evenkeel_balancer_requests_total{${labels('closed')},status_class="5xx"}`, 4);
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
