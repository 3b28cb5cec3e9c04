import { Counter, Histogram, type Registry } from 'prom-client';

export interface Metrics {
  answers: Counter;
  lookups: Counter<'result'>;
  probes: Counter<'result'>;
  probeDelay: Histogram;
}

export function createMetrics(registry: Registry): Metrics {
  const registers = [registry];
  return {
    answers: new Counter({
      name: 'evenkeel_srv_answers_total',
      help: 'Lists of members given to nginx.',
      registers,
    }),
    lookups: new Counter({
      name: 'evenkeel_dns_lookups_total',
      help: "Lookups of backends' names, by result: found, missing or failed.",
      labelNames: ['result'],
      registers,
    }),
    probes: new Counter({
      name: 'evenkeel_probes_total',
      help: 'Probes of endpoints, by result: pass, fail, or unknown when the controller could not make one.',
      labelNames: ['result'],
      registers,
    }),
    probeDelay: new Histogram({
      name: 'evenkeel_probe_delay_seconds',
      help: 'How long after it was due a probe began.',
      buckets: [0.01, 0.05, 0.25, 1, 5, 30],
      registers,
    }),
  };
}
