import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import type { Registry } from 'prom-client';

export interface Probed {
  ready: boolean;
  /** Metrics beyond the registry's, as text in small pieces. */
  printMetrics(): Iterable<string>;
}

const CHUNK_LENGTH = 64 * 1024;

/** A scrape can be many megabytes. It is made only as fast as it is sent, and other work has a turn between chunks. */
async function* scrape(registry: Registry, probed: Probed | undefined): AsyncGenerator<Buffer> {
  for (const { name } of registry.getMetricsAsArray()) {
    yield Buffer.from(`${await registry.getSingleMetricAsString(name)}\n`);
    await nextTurn();
  }
  let chunk = '';
  for (const piece of probed?.printMetrics() ?? []) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk);
    chunk = '';
    await nextTurn();
  }
  yield Buffer.from(chunk);
}

/**
 * `probed` is undefined until there is a controller. /healthz depends on nothing but this process: a restart mends
 * neither a resource nor the API server.
 */
export function probesApp(registry: Registry, probed?: Probed): Hono {
  return new Hono()
    .get('/healthz', (context) => context.text('ok\n'))
    .get('/readyz', (context) =>
      probed?.ready ? context.text('ok\n') : context.text('nginx is not serving the resources yet\n', 503),
    )
    .get('/metrics', (context) =>
      context.body(ReadableStream.from(scrape(registry, probed)), 200, { 'Content-Type': registry.contentType }),
    );
}
