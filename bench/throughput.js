/** Each proxy has one worker on core 0, with its controller if it has one. wrk and the origin share core 1. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeCertificate } from '../test/support/certificates.js';
import { scratchFolder } from '../test/support/cleanup.js';
import { request } from '../test/support/client.js';
import { startEvenkeel } from '../test/support/evenkeel.js';
import { backendServer, balancer, tlsSecret } from '../test/support/manifests.js';
import { freePort } from '../test/support/ports.js';
import { childrenOf, startProcess } from '../test/support/process.js';
import { tool } from '../test/support/tools.js';
import { BareNginx, oneWorkerConfig, startOrigin } from './bare.js';
import { interleave, median, printTable, ratios, spread, timeUntil, verdict } from './measure.js';
import { forHosts, p99, ratesInTurns } from './wrk.js';

/** Until then a new controller still tidies its heap. */
const SETTLE_MS = 20_000;
const MEMBERS = ['10.99.2.1', '10.99.2.2', '10.99.2.3'];

/** The work that Evenkeel does by default, written as an expert would: the same headers, and no logs. */
function proxyServer({ HTTP, HTTPS }, pem) {
  return `server {
    listen ${HTTP} backlog=4096; listen ${HTTPS} ssl backlog=4096; ssl_certificate ${pem}; ssl_certificate_key ${pem};
    ssl_session_cache shared:tls:10m; ssl_prefer_server_ciphers on;
    location / {
      proxy_pass http://origin; proxy_http_version 1.1; proxy_redirect off; proxy_set_header Connection "";
      proxy_set_header Host $host; proxy_set_header X-Real-IP $remote_addr; proxy_set_header X-Forwarded-For $remote_addr;
      proxy_set_header X-Forwarded-Proto $scheme; proxy_set_header X-Forwarded-Host $host;
    }
  }`;
}

const KEEP_ALIVE = 'keepalive 128; keepalive_requests 10000;';

async function evenkeel(args, { ports, origin, pair }) {
  const resources = Object.entries(ports).flatMap(([protocol, port]) => {
    const name = protocol.toLowerCase();
    const servers = MEMBERS.map((ip, index) => backendServer(`${name}-${index}`, name, { address: `${ip}:${origin}` }));
    return [
      balancer(name, { protocol, port, ...(protocol === 'HTTPS' && { tls: { secretName: 'tls' } }) }),
      ...servers,
    ];
  });
  const instance = await startEvenkeel({ workers: 1, args, resources: [tlsSecret('tls', pair), ...resources] });
  return () => [instance.process.pid, ...instance.workers()];
}

function withWorkers({ process: { pid } }) {
  return () => [pid, ...childrenOf(pid)];
}

function handTuned({ ports, origin, pem }) {
  const upstream = `upstream origin { ${MEMBERS.map((ip) => `server ${ip}:${origin};`).join(' ')} ${KEEP_ALIVE} }`;
  return withWorkers(new BareNginx(oneWorkerConfig(upstream + proxyServer(ports, pem))).start());
}

/** Each starts a proxy and gives a function that lists its processes. */
const CONTENDERS = {
  'Hand-tuned nginx': handTuned,

  /** Shows how small a difference the run can tell. */
  'The same again': handTuned,

  Evenkeel: (setting) => evenkeel([], setting),

  'Evenkeel, metrics off': (setting) => evenkeel(['--no-traffic-metrics'], setting),

  /** The least that a Lua balancer can do: round robin over a table in the worker, with no metrics. */
  'nginx with a Lua balancer'({ ports, origin, pem, rivals }) {
    const modules = ['ndk_http', 'ngx_http_lua'].map(
      (name) => `load_module ${rivals}/root/usr/lib/nginx/modules/${name}_module.so;`,
    );
    const lua = `lua_package_path "${rivals}/root/usr/share/lua/5.1/?.lua;;";
      init_by_lua_block { require "ngx.balancer"; package.loaded.pool = { turn = 0, ${MEMBERS.map((ip) => `"${ip}"`).join(', ')} } }
      upstream origin {
        server 127.0.0.1:1;
        balancer_by_lua_block {
          local pool, balancer = package.loaded.pool, require "ngx.balancer"
          pool.turn = pool.turn % #pool + 1
          balancer.set_more_tries(1)
          balancer.set_current_peer(pool[pool.turn], ${origin})
        }
        ${KEEP_ALIVE}
      }`;
    return withWorkers(
      new BareNginx(oneWorkerConfig(lua + proxyServer(ports, pem), modules.join(' ')), `${rivals}/bin/nginx`).start(),
    );
  },

  HAProxy({ ports, origin, pem, rivals }) {
    const config = join(scratchFolder(), 'haproxy.cfg');
    const headers = {
      'X-Real-IP': '%[src]',
      'X-Forwarded-For': '%[src]',
      'X-Forwarded-Proto': '%[ssl_fc,iif(https,http)]',
      'X-Forwarded-Host': '%[req.hdr(host)]',
    };
    const text = `global
        nbthread 1
        maxconn 400
      defaults
        mode http
        http-reuse always
        timeout connect 5s
        timeout client 60s
        timeout server 60s
      listen site
        bind :${ports.HTTP}
        bind :${ports.HTTPS} ssl crt ${pem}
        balance roundrobin`;
    const lines = [
      text,
      ...Object.entries(headers).map(([name, value]) => `http-request set-header ${name} ${value}`),
      ...MEMBERS.map((ip, index) => `server s${index} ${ip}:${origin}`),
    ];
    writeFileSync(config, `${lines.join('\n')}\n`);
    return withWorkers({ process: startProcess(`${rivals}/bin/haproxy`, ['-db', '-f', config]) });
  },
};

function pin(core, pids) {
  for (const pid of pids) execFileSync('taskset', ['--all-tasks', '-cp', String(core), String(pid)]);
}

export async function throughput({ rounds }) {
  const rivals = tool('rivals');
  const [origin, pair, pem] = [await freePort(), makeCertificate(['bench.test']), join(scratchFolder(), 'site.pem')];
  writeFileSync(pem, pair.cert + pair.key);
  const originPids = withWorkers(startOrigin(origin));
  const proxies = {};
  for (const [name, start] of Object.entries(CONTENDERS)) {
    const ports = { HTTP: await freePort(), HTTPS: await freePort() };
    const pids = await start({ ports, origin, pair, pem, rivals });
    await timeUntil(async () => (await request(ports.HTTP)).status === 200, { limit: 20_000 });
    pin(0, pids());
    proxies[name] = { ports, pids: pids() };
  }
  pin(1, originPids());
  await sleep(SETTLE_MS);

  for (const protocol of ['HTTP', 'HTTPS']) {
    const targets = Object.entries(proxies).map(([name, { ports, pids }]) => [
      name,
      { url: `${protocol.toLowerCase()}://127.0.0.1:${ports[protocol]}/`, pids },
    ]);
    const runs = targets.map(([name, target]) => [name, () => p99(target, 2)]);
    const latencies = await interleave(rounds, Object.fromEntries(runs));
    const samples = await ratesInTurns(Object.fromEntries(targets), 2 * rounds);
    const of = (name, field) => samples[name].map((sample) => sample[field]);
    const against = (name, baseline) => ratios(of(name, 'rate'), of(baseline, 'rate'));
    printTable(
      `Throughput, ${protocol}`,
      ['Proxy', 'Requests/s', 'Of hand-tuned', 'p99', 'CPU per request'],
      Object.keys(samples).map((name) => [
        name,
        spread(of(name, 'rate')),
        spread(against(name, 'Hand-tuned nginx')),
        spread(latencies[name], ' ms'),
        spread(of(name, 'cpu'), ' µs'),
      ]),
    );
    const goals = [
      ['Hand-tuned nginx', 0.95],
      ['nginx with a Lua balancer', 1],
      ['Evenkeel, metrics off', 0.95],
    ];
    console.log();
    for (const [baseline, least] of goals) {
      const ratio = against('Evenkeel', baseline);
      console.log(
        `- Evenkeel against "${baseline}": ${spread(ratio)}; at least ${least} ${verdict(median(ratio) >= least)}`,
      );
    }
  }
}

/** What metrics cost where requests spread evenly over 1,000 Balancers, so that few of them can be summed together. */
export async function counting({ rounds }) {
  const origin = await freePort();
  const originPids = withWorkers(startOrigin(origin));
  const names = Array.from({ length: 1000 }, (_, index) => `app-${index}`);
  const args = forHosts(names.map((name) => `${name}.test`));
  const targets = {};
  for (const [setting, flags] of Object.entries({ on: [], off: ['--no-traffic-metrics'] })) {
    const port = await freePort();
    const resources = names.flatMap((name) => [
      balancer(name, { port, hostnames: [`${name}.test`] }),
      ...MEMBERS.map((ip, index) => backendServer(`${name}-${index}`, name, { address: `${ip}:${origin}` })),
    ]);
    const instance = await startEvenkeel({ workers: 1, args: flags });
    instance.writeFile(join(instance.dir, 'fleet.yaml'), ...resources);
    await instance.ready(resources.at(-1));
    targets[setting] = { url: `http://127.0.0.1:${port}/`, pids: [instance.process.pid, ...instance.workers()], args };
    pin(0, targets[setting].pids);
  }
  pin(1, originPids());
  await sleep(SETTLE_MS);
  const { on, off } = await ratesInTurns(targets, 4 * rounds);
  const rates = [on, off].map((samples) => samples.map(({ rate }) => rate));
  const ratio = ratios(...rates);
  printTable(
    'Traffic metrics among 1,000 busy Balancers, HTTP',
    ['Requests/s with them', 'Without', 'Ratio', 'Target'],
    [[...rates.map((each) => spread(each)), spread(ratio), `at least 0.95 ${verdict(median(ratio) >= 0.95)}`]],
  );
}
