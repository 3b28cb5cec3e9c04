import { Hono } from 'hono';
import type { Registry } from 'prom-client';

/** /healthz depends on nothing but this process: a restart mends neither a resource nor the API server. */
export function probesApp(isReady: () => boolean, registry: Registry): Hono {
  return new Hono()
    .get('/healthz', (context) => context.text('ok\n'))
    .get('/readyz', (context) =>
      isReady() ? context.text('ok\n') : context.text('nginx is not serving the resources yet\n', 503),
    )
    .get('/metrics', async (context) =>
      context.body(await registry.metrics(), 200, { 'Content-Type': registry.contentType }),
    );
}
