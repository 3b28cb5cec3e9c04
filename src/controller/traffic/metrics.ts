/**
 * Traffic is summed up before it gets here, and prom-client's histograms take only single observations. So these
 * metrics hand it finished series at each scrape, which also ends a series with its resource.
 */
import type { Metric, Registry } from 'prom-client';
import type { Key } from '../../api/resources.js';
import { LATENCY_BOUNDS_MS, type Latencies } from '../../plan/traffic.js';
import type { Ledger } from './ledger.js';
import type { Totals } from './totals.js';

type Labels = Record<string, string>;
type Sample = { labels: Labels; value: number; metricName?: string };

interface Family {
  suffix: string;
  type: 'counter' | 'histogram';
  help: string;
  samples(totals: Totals, name: string): Sample[];
}

function counts(label: string, values: ReadonlyMap<string, number>): Sample[] {
  return [...values].map(([name, value]) => ({ labels: { [label]: name }, value }));
}

function histogram({ buckets, count, sumMs }: Latencies, name: string): Sample[] {
  if (count === 0) return [];
  let below = 0;
  const samples = buckets.map((inBucket, index) => {
    const bound = LATENCY_BOUNDS_MS[index];
    below += inBucket;
    return {
      metricName: `${name}_bucket`,
      labels: { le: bound === undefined ? '+Inf' : String(bound / 1000) },
      value: below,
    };
  });
  return [
    ...samples,
    { metricName: `${name}_sum`, labels: {}, value: sumMs / 1000 },
    { metricName: `${name}_count`, labels: {}, value: count },
  ];
}

const FAMILIES: Family[] = [
  {
    suffix: 'requests_total',
    type: 'counter',
    help: 'HTTP requests',
    samples: (totals) => counts('status_class', totals.requests),
  },
  {
    suffix: 'sessions_total',
    type: 'counter',
    help: 'Finished stream sessions',
    samples: (totals) => counts('status_class', totals.sessions),
  },
  {
    suffix: 'sent_bytes_total',
    type: 'counter',
    help: 'Bytes sent to clients',
    samples: (totals) => [{ labels: {}, value: totals.sentBytes }],
  },
  {
    suffix: 'received_bytes_total',
    type: 'counter',
    help: 'Bytes received from clients',
    samples: (totals) => [{ labels: {}, value: totals.receivedBytes }],
  },
  {
    suffix: 'response_duration_seconds',
    type: 'histogram',
    help: 'Time to respond',
    samples: (totals, name) => histogram(totals.latency, name),
  },
];

const CACHE: Family = {
  suffix: 'cache_results_total',
  type: 'counter',
  help: 'Cache look-ups',
  samples: (totals) => counts('result', totals.cache),
};

function register(
  registry: Registry,
  subject: string,
  kind: string,
  family: Family,
  all: () => [Labels, Totals][],
): void {
  const name = `evenkeel_${subject}_${family.suffix}`;
  const header = { name, type: family.type, help: `${family.help}, by ${kind}.`, aggregator: 'sum' };
  const values = (): Sample[] =>
    all().flatMap(([labels, totals]) =>
      family.samples(totals, name).map((sample) => ({ ...sample, labels: { ...labels, ...sample.labels } })),
    );
  registry.registerMetric({ ...header, get: async () => ({ ...header, values: values() }) } as unknown as Metric);
}

function balancerLabels(key: Key): Labels {
  const [namespace = '', balancer = ''] = key.split('/');
  return { namespace, balancer };
}

function serverLabels(balancer: Key, server: Key): Labels {
  return { ...balancerLabels(balancer), backend_server: server.split('/')[1] ?? '' };
}

export function registerTrafficMetrics(registry: Registry, { accounts }: Ledger): void {
  const balancers = (): [Labels, Totals][] => [...accounts].map(([key, { totals }]) => [balancerLabels(key), totals]);
  const servers = (): [Labels, Totals][] =>
    [...accounts].flatMap(([key, account]) =>
      [...account.servers].map(([server, totals]): [Labels, Totals] => [serverLabels(key, server), totals]),
    );
  for (const family of [...FAMILIES, CACHE]) register(registry, 'balancer', 'Balancer', family, balancers);
  for (const family of FAMILIES) register(registry, 'backend', 'BackendServer', family, servers);
}
