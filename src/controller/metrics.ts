import { Counter, Gauge, Histogram, type Registry } from 'prom-client';
import { findCondition } from '../api/conditions.js';
import type { BackendServer, Balancer } from '../api/resources.js';

export interface Readings {
  nginxUp(): boolean;
  leading(): boolean;
  balancers(): Balancer[];
  backendServers(): BackendServer[];
  /** The name of the Balancer that a BackendServer belongs to. */
  balancerOf(server: BackendServer): string;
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

function registerEndpoints(registry: Registry, readings: Readings): void {
  const collect = (): void => {
    gauge.reset();
    for (const server of readings.backendServers()) {
      const { metadata, status } = server;
      if (!status?.endpoints) continue;
      const labels = {
        namespace: metadata.namespace,
        balancer: readings.balancerOf(server),
        backend_server: metadata.name,
      };
      gauge.set({ ...labels, state: 'ready' }, status.endpoints.ready);
      gauge.set({ ...labels, state: 'not_ready' }, status.endpoints.total - status.endpoints.ready);
    }
  };
  const gauge: Gauge = new Gauge({
    name: 'evenkeel_backend_endpoints',
    help: "A BackendServer's endpoints, by whether they are ready and pass this replica's health checks.",
    labelNames: ['namespace', 'balancer', 'backend_server', 'state'],
    registers: [registry],
    collect,
  });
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
  registerEndpoints(registry, readings);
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
