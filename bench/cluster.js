/** 1,000 Balancers with 10,000 endpoints on a real API server. */
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../test/support/client.js';
import { pathOf } from '../test/support/cluster-api.js';
import { podEnvironment } from '../test/support/cluster-pod.js';
import { startCluster } from '../test/support/cluster.js';
import { Evenkeel } from '../test/support/evenkeel.js';
import { freePort } from '../test/support/ports.js';
import { childrenOf, run } from '../test/support/process.js';
import { EVENKEEL } from '../test/support/tools.js';
import { BareNginx, startOrigin } from './bare.js';
import { application, fleet, sliceOf } from './fleet.js';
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
import { forHosts, p99 } from './wrk.js';

const COUNT = 1000;
const IDLE_SECONDS = 60;
const BUSY_SECONDS = 60;
const BARE = '127.0.0.2';
const KINDS = {
  Balancer: 'evenkeel.dev/v1',
  BackendServer: 'evenkeel.dev/v1',
  Service: 'v1',
  EndpointSlice: 'discovery.k8s.io/v1',
};

/** Longer than nginx waits before it asks for a pool again, and than the controller waits between reloads. */
const QUIET_MS = 1500;

/** The config for the same resources with members written in. */
async function rendered(resources) {
  const input = resources.map((resource) => JSON.stringify(resource)).join('\n---\n');
  const { code, stdout, stderr } = await run(process.execPath, [EVENKEEL, 'render', '-'], { input });
  if (code !== 0) throw new Error(stderr);
  return stdout
    .replace(/listen \[::\].*/g, '')
    .replaceAll('listen 0.0.0.0:', `listen ${BARE}:`)
    .replace('worker_processes auto', 'worker_processes 2');
}

class Rig {
  async build() {
    this.cluster = await startCluster();
    this.setting = { port: await freePort(), origin: await freePort() };
    startOrigin(this.setting.origin);
    const resources = fleet(COUNT, this.setting);
    await this.cluster.write(...resources);
    this.config = await rendered(resources);
    this.bare = new BareNginx(this.config);
    this.evenkeel = await new Evenkeel({ args: ['--bind', '127.0.0.1'], env: podEnvironment(this.cluster) }).start();
    await timeUntil(async () => (await this.statusWrites()) >= 2 * COUNT, { pause: 1000 });
    return this;
  }

  statusWrites() {
    return this.evenkeel.metric('evenkeel_status_writes_total');
  }

  async backendOf(index, address) {
    return (await request(this.setting.port, { host: `app-${index}.test`, address })).backend;
  }

  async reloadBare(config, served) {
    await timeUntil(async () => childrenOf(this.bare.process.pid).length === 2);
    await sleep(QUIET_MS);
    this.bare.write(config);
    this.bare.reload();
    return timeUntil(served);
  }
}

async function starts(rig, rounds) {
  const { cluster, evenkeel, bare } = rig;
  await evenkeel.stop();
  const thenNginx = async (list) => {
    const since = performance.now();
    await list();
    bare.start();
    const taken = await timeUntil(async () => Boolean(await rig.backendOf(COUNT - 1, BARE)), { since, pause: 5 });
    await bare.process.stop();
    return taken;
  };
  const samples = await interleave(rounds, {
    async evenkeel() {
      rmSync(evenkeel.stateDir, { recursive: true });
      const since = performance.now();
      await evenkeel.start({ wait: false });
      const taken = await timeUntil(
        async () => (await request(evenkeel.probesPort, { path: '/readyz' })).status === 200,
        { since, pause: 20 },
      );
      await evenkeel.stop();
      return taken;
    },
    kubectl: () => thenNginx(() => cluster.kubectl(['get', Object.keys(KINDS).join(), '-A', '-o', 'json'])),
    raw: () =>
      thenNginx(() =>
        Promise.all(
          Object.entries(KINDS).map(([kind, apiVersion]) => cluster.call('GET', pathOf({ kind, apiVersion }))),
        ),
      ),
  });
  bare.start();
  await evenkeel.start();
  return [
    row('Start to ready', samples.evenkeel, 'kubectl get, then starting nginx', samples.kubectl, 3),
    row('Start to ready', samples.evenkeel, 'four raw lists at once, then starting nginx', samples.raw, 3),
  ];
}

async function endpointChanges(rig, rounds) {
  const change = async (index, address) => {
    await rig.cluster.write(sliceOf(index, rig.setting.origin, [address]));
    return timeUntil(async () => (await rig.backendOf(index)) === address);
  };
  const again = [];
  const samples = await interleave(4 * rounds, {
    async evenkeel(round) {
      await sleep(QUIET_MS);
      const first = await change(round, '10.99.3.1');
      again.push(await change(round, '10.99.3.2'));
      return first;
    },
    reload(round) {
      const upstream = new RegExp(`(# Balancer default/app-${round}\\n[^]*?)(?:\\s*server 10\\.[^;]*;)+`);
      const config = rig.config.replace(upstream, `$1 server 10.99.3.1:${rig.setting.origin};`);
      return rig.reloadBare(config, async () => (await rig.backendOf(round, BARE)) === '10.99.3.1');
    },
  });
  const slowest = Math.max(...again, ...samples.evenkeel);
  return [
    row('Endpoint change to traffic', samples.evenkeel, 'reloading nginx', samples.reload, 0.1),
    [
      'The same pool again at once',
      spread(again, ' ms'),
      '',
      '',
      `slowest of all ${figure(slowest)} ms; at most 1,200 ${verdict(slowest <= 1200)}`,
    ],
  ];
}

async function newBalancers(rig, rounds) {
  const samples = await interleave(2 * rounds, {
    async evenkeel(round) {
      const resources = application(COUNT + round, rig.setting);
      await rig.cluster.write(...resources.slice(0, -1));
      await sleep(QUIET_MS);
      await rig.cluster.write(resources.at(-1));
      return timeUntil(async () => Boolean(await rig.backendOf(COUNT + round)), { pause: 5 });
    },
    reload(round) {
      const config = rig.config.replace('server_name app-0.test', `$& app-${COUNT + round}.test`);
      return rig.reloadBare(config, async () => Boolean(await rig.backendOf(COUNT + round, BARE)));
    },
  });
  return [row('New Balancer to serving', samples.evenkeel, 'reloading nginx', samples.reload, 2.5)];
}

function row(name, samples, baselineName, baseline, most) {
  const ratio = ratios(samples, baseline);
  return [
    name,
    spread(samples, ' ms'),
    `${spread(baseline, ' ms')}: ${baselineName}`,
    spread(ratio),
    `at most ${most} ${verdict(median(ratio) <= most)}`,
  ];
}

/** Traffic to every endpoint, with a scrape every 5 s. Gives how long /healthz took at worst during each scrape. */
async function stallsUnderScrapes({ evenkeel, setting }) {
  const hosts = Array.from({ length: COUNT }, (_, index) => `app-${index}.test`);
  // Slowly enough for the origin to keep a connection for each endpoint in use.
  const load = p99({ url: `http://127.0.0.1:${setting.port}/`, args: forHosts(hosts, 50) }, BUSY_SECONDS);
  const stalls = [];
  for (let second = 5; second < BUSY_SECONDS; second += 5) {
    await sleep(4500);
    const waits = [];
    let scraped;
    void run('curl', ['-sfo', '/dev/null', `127.0.0.1:${evenkeel.probesPort}/metrics`]).then((end) => (scraped = end));
    while (!scraped) waits.push(await timeUntil(() => request(evenkeel.probesPort, { path: '/healthz' })));
    if (scraped.code !== 0) throw new Error(`the scrape failed with ${scraped.code}`);
    stalls.push(Math.max(...waits));
  }
  await load;
  return stalls;
}

async function rest(rig, firstPeak) {
  const { pid } = rig.evenkeel.process;
  await sleep(10_000);
  const writes = await rig.statusWrites();
  const shares = [];
  for (let third = 0; third < 3; third++) shares.push(await coreShare(pid, IDLE_SECONDS / 3));
  const written = (await rig.statusWrites()) - writes;
  const idle = mebibytes(pid, 'VmRSS');
  const stalls = await stallsUnderScrapes(rig);
  const peak = Math.max(firstPeak, mebibytes(pid, 'VmHWM'));
  return [
    ['Controller memory, peak', `${figure(peak)} MiB`, `at most 250 MiB ${verdict(peak <= 250)}`],
    ['Controller memory, idle', `${figure(idle)} MiB`, ''],
    ['Idle controller, share of a core', spread(shares, '%'), `under 2% ${verdict(median(shares) < 2)}`],
    [`Status writes in ${IDLE_SECONDS} s idle`, written, `none ${verdict(written === 0)}`],
    ['Longest wait for the controller during a scrape, under load', spread(stalls, ' ms'), ''],
  ];
}

export async function cluster({ rounds }) {
  const rig = await new Rig().build();
  const firstPeak = mebibytes(rig.evenkeel.process.pid, 'VmHWM');
  const rows = [
    ...(await starts(rig, rounds)),
    ...(await endpointChanges(rig, rounds)),
    ...(await newBalancers(rig, rounds)),
  ];
  printTable(
    'Among 1,000 Balancers and 10,000 endpoints',
    ['Measure', 'Evenkeel', 'Baseline', 'Ratio', 'Target'],
    rows,
  );
  printTable('At that size', ['Measure', 'Evenkeel', 'Target'], await rest(rig, firstPeak));
}
