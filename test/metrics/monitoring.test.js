import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { scratchFolder } from '../support/cleanup.js';
import { run } from '../support/process.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { request } from '../support/client.js';
import { ROOT, tool } from '../support/tools.js';

const ALERTS = join(ROOT, 'monitoring/alerts.yaml');
const { rules } = parse(readFileSync(ALERTS, 'utf8')).groups[0];
const { panels } = JSON.parse(readFileSync(join(ROOT, 'monitoring/dashboard.json'), 'utf8'));
const queries = panels.flatMap(({ targets }) => targets.map(({ expr }) => expr));

async function promtool(args, document) {
  const file = join(scratchFolder(), 'input.yaml');
  writeFileSync(file, stringify(document));
  const { code, stdout, stderr } = await run(tool('promtool/bin/promtool'), [...args, file]);
  return code === 0 ? 'passed' : stdout + stderr;
}

const shop = 'namespace="a",balancer="shop"';
const requests = (status) => `evenkeel_balancer_requests_total{${shop},status_class="${status}"}`;
const endpoints = (state) => `evenkeel_backend_endpoints{${shop},backend_server="web",state="${state}"}`;

/** For each alert, its series with values that fire it and values that do not. */
const CASES = {
  EvenkeelNginxDown: { evenkeel_nginx_up: ['0x20', '1x20'] },
  EvenkeelBalancerNotReady: { [`evenkeel_balancer_ready{${shop}}`]: ['0x20', '1x20'] },
  EvenkeelBackendDown: { [endpoints('ready')]: ['0x20', '1x20'], [endpoints('not_ready')]: ['2x20', '1x20'] },
  EvenkeelHighErrorRate: { [requests('2xx')]: ['0+100x20', '0+100x20'], [requests('5xx')]: ['0+10x20', '0+1x20'] },
  EvenkeelCertificateExpiring: {
    [`evenkeel_certificate_expiry_timestamp_seconds{${shop}}`]: ['86400x20', '8640000x20'],
  },
  EvenkeelReloadsFailing: { 'evenkeel_nginx_reloads_total{result="failure"}': ['0+1x20', '2x20'] },
  EvenkeelWatchDown: { 'evenkeel_watch_up{kind="Balancer"}': ['0x20', '1x20'] },
  EvenkeelNoLeader: {
    'evenkeel_leader{instance="a"}': ['0x20', '0x20'],
    'evenkeel_leader{instance="b"}': ['0x20', '1x20'],
  },
};

test('each alert fires when it should, and only then', async () => {
  const tests = rules.flatMap(({ alert }) =>
    [true, false].map((fires) => ({
      name: `${alert} ${fires}`,
      interval: '1m',
      input_series: Object.entries(CASES[alert]).map(([series, values]) => ({ series, values: values[fires ? 0 : 1] })),
      promql_expr_test: [
        {
          expr: `count(ALERTS{alertname="${alert}",alertstate="firing"})`,
          eval_time: '19m',
          exp_samples: fires ? [{ labels: '{}', value: 1 }] : [],
        },
      ],
    })),
  );
  expect(await promtool(['test', 'rules'], { rule_files: [ALERTS], tests })).toBe('passed');
});

test("the dashboard's queries are valid", async () => {
  const recordings = queries.map((expr, index) => ({
    record: `panel:${index}`,
    expr: expr.replaceAll('$__rate_interval', '5m'),
  }));
  expect(await promtool(['check', 'rules'], { groups: [{ name: 'dashboard', rules: recordings }] })).toBe('passed');
});

test('alerts and dashboard name only metrics that exist, and the manual lists every metric', async () => {
  const evenkeel = await startEvenkeel();
  const { text } = await request(evenkeel.probesPort, { path: '/metrics' });
  const sources = readdirSync(join(ROOT, 'src/sources/kubernetes'), { recursive: true }).filter((name) =>
    name.endsWith('.ts'),
  );
  const clusterOnly = sources.map((name) => readFileSync(join(ROOT, 'src/sources/kubernetes', name), 'utf8')).join();
  const namesIn = (content) => [
    ...new Set(content.match(/\bevenkeel_[a-z_]+/g).map((name) => name.replace(/_(bucket|sum|count)$/, ''))),
  ];
  const existing = namesIn(text + clusterOnly);
  expect(existing).toEqual(expect.arrayContaining(namesIn([...queries, ...rules.map(({ expr }) => expr)].join())));
  expect(new Set(namesIn(readFileSync(join(ROOT, 'docs/monitoring.md'), 'utf8')))).toEqual(new Set(existing));
});
