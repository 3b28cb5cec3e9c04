import { Hono } from 'hono';
import { Rejection } from '../../api/editor.js';
import { answerError, visitOf } from '../app.js';
import type { AdminParts } from '../parts.js';
import { balancerOperations } from './balancers.js';
import { DOCUMENT_PATH, openApiDocument } from './openapi.js';
import { resourceOperations } from './resources.js';

function routeOf(path: string): string {
  return path.replace(/\{(\w+)\}/g, ':$1');
}

export function apiRoutes(parts: AdminParts): Hono {
  const operations = [...resourceOperations('Balancer'), ...resourceOperations('BackendServer'), ...balancerOperations];
  let document: object | undefined;
  const app = new Hono().get(DOCUMENT_PATH, (context) => context.json((document ??= openApiDocument(operations))));
  for (const { method, path, handle } of operations) {
    if (handle) app.on(method, routeOf(path), async (context) => handle(await visitOf(parts, context), context));
  }
  for (const path of new Set(operations.map((operation) => operation.path))) {
    const methods = operations.filter((operation) => operation.path === path).map(({ method }) => method.toUpperCase());
    app.all(routeOf(path), (context) => {
      context.header('Allow', methods.join(', '));
      throw new Rejection(405, `this route takes ${methods.join(', ')}`);
    });
  }
  return app
    .notFound((context) => context.json({ message: `there is no such route; ${DOCUMENT_PATH} lists them` }, 404))
    .onError((error, context) => answerError(parts, error, context));
}
