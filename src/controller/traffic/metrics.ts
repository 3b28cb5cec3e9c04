/**
 * Traffic in Prometheus's text format. A large install has a hundred thousand of these series, which prom-client would
 * build and print in one piece. Here they come a few lines at a time, from the ledger, so each ends with its resource.
 */
import { splitKey } from '../../api/resources.js';
import { LATENCY_BOUNDS_MS, type Latencies } from '../../plan/traffic.js';
import type { Ledger } from './ledger.js';
import type { Totals } from './totals.js';

interface Family {
  suffix: string;
  type: 'counter' | 'histogram';
  help: string;
  print(name: string, labels: string, totals: Totals): string;
}

interface Subject {
  labels: string;
  totals: Totals;
}

const BOUNDS = [...LATENCY_BOUNDS_MS.map((bound) => String(bound / 1000)), '+Inf'];

function label(name: string, value: string): string {
  return `${name}="${value.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
}

function counts(name: string, labels: string, by: string, values: ReadonlyMap<string, number>): string {
  return [...values].map(([key, value]) => `${name}{${labels},${label(by, key)}} ${value}\n`).join('');
}

function histogram(name: string, labels: string, { buckets, count, sumMs }: Latencies): string {
  if (count === 0) return '';
  let below = 0;
  const lines = BOUNDS.map(
    (bound, index) => `${name}_bucket{${labels},le="${bound}"} ${(below += buckets[index] ?? 0)}\n`,
  );
  return `${lines.join('')}${name}_sum{${labels}} ${sumMs / 1000}\n${name}_count{${labels}} ${count}\n`;
}

const FAMILIES: Family[] = [
  {
    suffix: 'requests_total',
    type: 'counter',
    help: 'HTTP requests',
    print: (name, labels, { requests }) => counts(name, labels, 'status_class', requests),
  },
  {
    suffix: 'sessions_total',
    type: 'counter',
    help: 'Finished stream sessions',
    print: (name, labels, { sessions }) => counts(name, labels, 'status_class', sessions),
  },
  {
    suffix: 'sent_bytes_total',
    type: 'counter',
    help: 'Bytes sent to clients',
    print: (name, labels, { sentBytes }) => `${name}{${labels}} ${sentBytes}\n`,
  },
  {
    suffix: 'received_bytes_total',
    type: 'counter',
    help: 'Bytes received from clients',
    print: (name, labels, { receivedBytes }) => `${name}{${labels}} ${receivedBytes}\n`,
  },
  {
    suffix: 'response_duration_seconds',
    type: 'histogram',
    help: 'Time to respond',
    print: (name, labels, { latency }) => histogram(name, labels, latency),
  },
];

const CACHE: Family = {
  suffix: 'cache_results_total',
  type: 'counter',
  help: 'Cache look-ups',
  print: (name, labels, { cache }) => counts(name, labels, 'result', cache),
};

function* printFamily(prefix: string, kind: string, family: Family, subjects: readonly Subject[]): Generator<string> {
  const name = `${prefix}_${family.suffix}`;
  yield `# HELP ${name} ${family.help}, by ${kind}.\n# TYPE ${name} ${family.type}\n`;
  for (const { labels, totals } of subjects) yield family.print(name, labels, totals);
}

export function* printTraffic({ accounts }: Pick<Ledger, 'accounts'>): Generator<string> {
  const balancers: Subject[] = [];
  const servers: Subject[] = [];
  for (const [key, account] of accounts) {
    const { namespace, name } = splitKey(key);
    const labels = `${label('namespace', namespace)},${label('balancer', name)}`;
    balancers.push({ labels, totals: account.totals });
    for (const [server, totals] of account.servers)
      servers.push({ labels: `${labels},${label('backend_server', splitKey(server).name)}`, totals });
  }
  for (const family of [...FAMILIES, CACHE]) yield* printFamily('evenkeel_balancer', 'Balancer', family, balancers);
  for (const family of FAMILIES) yield* printFamily('evenkeel_backend', 'BackendServer', family, servers);
}
