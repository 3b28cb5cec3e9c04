import { Counter, Gauge, type Registry } from 'prom-client';

type Label = 'kind' | 'scope';

export interface WatchMetrics {
  up: Gauge<Label>;
  lastContact: Gauge<Label>;
  failures: Counter<Label>;
  lists: Counter<Label>;
}

export function watchMetrics(registry: Registry): WatchMetrics {
  const common = { labelNames: ['kind', 'scope'] as const, registers: [registry] };
  return {
    up: new Gauge({ ...common, name: 'evenkeel_watch_up', help: 'Whether the watch on the API server is open.' }),
    lastContact: new Gauge({
      ...common,
      name: 'evenkeel_watch_last_contact_timestamp_seconds',
      help: 'When the watch was last opened. A healthy one is opened anew within --watch-timeout.',
    }),
    failures: new Counter({ ...common, name: 'evenkeel_watch_failures_total', help: 'Lists and watches that failed.' }),
    lists: new Counter({
      ...common,
      name: 'evenkeel_watch_lists_total',
      help: 'Complete lists: one at the start, and one whenever a watch could not be resumed.',
    }),
  };
}
