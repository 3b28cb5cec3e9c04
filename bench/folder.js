/** Measures that need no API server. The resources come from a folder, 100 applications to a file. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pendingCleanUps, runCleanUps, scratchFolder } from '../test/support/cleanup.js';
import { request } from '../test/support/client.js';
import { Evenkeel } from '../test/support/evenkeel.js';
import { freePort } from '../test/support/ports.js';
import { startOrigin } from './bare.js';
import { ENDPOINTS_EACH, fleet } from './fleet.js';
import {
  coreShare,
  figure,
  interleave,
  mebibytes,
  median,
  printTable,
  ratios,
  spread,
  timeUntil,
  verdict,
} from './measure.js';

const COUNTS = [100, 1000, 10_000];
const PROBED = 2000;

function folderOf(resources) {
  const dir = join(scratchFolder(), 'manifests');
  mkdirSync(dir);
  for (let first = 0; first < resources.length; first += 400) {
    const items = resources.slice(first, first + 400);
    writeFileSync(join(dir, `${first}.json`), JSON.stringify({ apiVersion: 'v1', kind: 'List', items }));
  }
  return dir;
}

async function timeStart(dir, port, count) {
  const keep = pendingCleanUps();
  const since = performance.now();
  const evenkeel = await new Evenkeel({ args: ['--dir', dir] }).start({ wait: false });
  const time = await timeUntil(async () => (await request(evenkeel.probesPort, { path: '/readyz' })).status === 200, {
    since,
    pause: 20,
  });
  for (const index of [0, count - 1]) {
    if (!(await request(port, { host: `app-${index}.test` })).backend) throw new Error(`app-${index} is not served`);
  }
  const memory = mebibytes(evenkeel.process.pid, 'VmHWM');
  await runCleanUps(keep);
  return { time, memory };
}

export async function scale({ rounds }) {
  const setting = { port: await freePort(), origin: await freePort() };
  startOrigin(setting.origin);
  const starts = COUNTS.map((count) => [
    count,
    timeStart.bind(null, folderOf(fleet(count, setting)), setting.port, count),
  ]);
  const samples = await interleave(Math.min(rounds, 3), Object.fromEntries(starts));
  const rows = COUNTS.map((count) => {
    const of = (size, field) => samples[size].map((sample) => sample[field]);
    const growth = samples[count / 10]
      ? ['time', 'memory'].map((field) => median(ratios(of(count, field), of(count / 10, field))))
      : [];
    const target =
      growth.length > 0
        ? `${growth.map(figure).join(' and ')} times; at most 10 ${verdict(Math.max(...growth) <= 10)}`
        : '';
    return [figure(count), spread(of(count, 'time'), ' ms'), spread(of(count, 'memory'), ' MiB'), target];
  });
  printTable('Growth', ['Balancers', 'Start to ready', 'Controller memory, peak', 'Against a tenth as many'], rows);
}

export async function probes({ rounds }) {
  const setting = { port: await freePort(), origin: await freePort(), spec: { healthCheck: { interval: '5s' } } };
  startOrigin(setting.origin);
  const evenkeel = await new Evenkeel({ args: ['--dir', folderOf(fleet(PROBED / ENDPOINTS_EACH, setting))] }).start();
  await sleep(10_000);
  const series = ['probes_total{result="pass"}', 'probe_delay_seconds_count', 'probe_delay_seconds_bucket{le="0.25"}'];
  const read = () => Promise.all(series.map((name) => evenkeel.metric(`evenkeel_${name}`)));
  const before = await read();
  const shares = [];
  for (let round = 0; round < rounds; round++) shares.push(await coreShare(evenkeel.process.pid, 5));
  const [passed, begun, punctual] = (await read()).map((value, index) => value - before[index]);
  printTable(
    '2,000 members probed every 5 s',
    ['Measure', 'Evenkeel', 'Target'],
    [
      ['Probes passed in 5 s', figure(passed / rounds), `about 2,000 ${verdict(passed / rounds > 0.95 * PROBED)}`],
      [
        'Begun within 250 ms of their time',
        `${figure((100 * punctual) / begun)}%`,
        `99% ${verdict(punctual >= 0.99 * begun)}`,
      ],
      ['Controller, share of a core', spread(shares, '%'), `under 25% ${verdict(median(shares) < 25)}`],
    ],
  );
}
