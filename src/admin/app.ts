import { Hono } from 'hono';
import type { Resource } from '../api/resources.js';
import type { Controller } from '../controller/controller.js';

function listOf(resources: Resource[]): { items: object[] } {
  return {
    items: resources.map(({ apiVersion, kind, metadata, spec, status }) => ({
      apiVersion,
      kind,
      metadata,
      spec,
      status,
    })),
  };
}

/** `problems` are those of the source that belong to no resource, such as a file that has never been readable. */
export function adminApp(controller: Controller, problems: () => string[]): Hono {
  return new Hono()
    .get('/api/balancers', (context) =>
      context.json({ ...listOf(controller.balancers()), ...(problems().length > 0 && { problems: problems() }) }),
    )
    .get('/api/backendservers', (context) => context.json(listOf(controller.backendServers())));
}
