import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { findCondition } from '../api/conditions.js';
import type { Balancer } from '../api/resources.js';

export interface Readings {
  nginxUp(): boolean;
  leading(): boolean;
  balancers(): Balancer[];
}

export interface Metrics {
  reconciles: Histogram;
  reloads: Counter<'result'>;
  statusWrites: Counter<'result'>;
}

function countResults(name: string, help: string, registry: Registry): Counter<'result'> {
  const counter = new Counter({ name, help, labelNames: ['result'] as const, registers: [registry] });
  for (const result of ['success', 'failure']) counter.inc({ result }, 0);
  return counter;
}

function flag(name: string, help: string, registry: Registry, read: () => boolean): void {
  const gauge: Gauge = new Gauge({ name, help, registers: [registry], collect: () => gauge.set(Number(read())) });
}

/** Filled anew at each scrape, so a series goes when its Balancer goes. */
function perBalancer(
  name: string,
  help: string,
  registry: Registry,
  readings: Readings,
  read: (balancer: Balancer) => number | undefined,
): void {
  const collect = (): void => {
    gauge.reset();
    for (const balancer of readings.balancers()) {
      const value = read(balancer);
      if (value !== undefined)
        gauge.set({ namespace: balancer.metadata.namespace, balancer: balancer.metadata.name }, value);
    }
  };
  const gauge: Gauge = new Gauge({ name, help, labelNames: ['namespace', 'balancer'], registers: [registry], collect });
}

export function registerMetrics(registry: Registry, readings: Readings): Metrics {
  flag('evenkeel_nginx_up', 'Whether nginx answers with the revision that it was given.', registry, () =>
    readings.nginxUp(),
  );
  flag('evenkeel_leader', 'Whether this replica writes status.', registry, () => readings.leading());
  perBalancer(
    'evenkeel_balancer_ready',
    'Whether the Balancer is Ready, as this replica sees it.',
    registry,
    readings,
    ({ status }) => Number(findCondition(status?.conditions, 'Ready')?.status === 'True'),
  );
  perBalancer(
    'evenkeel_certificate_expiry_timestamp_seconds',
    'When the certificate being served expires.',
    registry,
    readings,
    ({ status }) => status?.certificate && Date.parse(status.certificate.notAfter) / 1000,
  );
  return {
    reconciles: new Histogram({
      name: 'evenkeel_reconcile_duration_seconds',
      help: 'Time spent planning each batch of changes.',
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
      registers: [registry],
    }),
    reloads: countResults('evenkeel_nginx_reloads_total', 'Starts and reloads of nginx.', registry),
    statusWrites: countResults('evenkeel_status_writes_total', 'Writes of status to the source.', registry),
  };
}
