import { type Context, Hono } from 'hono';
import { isRejection, Rejection, type ResourceKind } from '../api/editor.js';
import { formatPath } from '../api/fault.js';
import { bearerOf, knownHosts, protectiveHeaders, sameOrigin } from './guards.js';
import { published, visible } from './listing.js';
import type { AdminParts, Visit } from './parts.js';

export async function visitOf(parts: AdminParts, context: Context): Promise<Visit> {
  return { ...parts, editor: await parts.signIn(bearerOf(context)) };
}

/** What is no Rejection is a bug, and its text is for the log alone. */
export function rejectionOf({ log }: AdminParts, error: Error): { status: Rejection['status'] | 500; message: string } {
  if (isRejection(error)) return error;
  log.error({ err: error }, 'a request to the admin port failed');
  return { status: 500, message: "something went wrong in Evenkeel; the controller's log has the details" };
}

export function answerError(parts: AdminParts, error: Error, context: Context): Response {
  const { status, message } = rejectionOf(parts, error);
  const faults = isRejection(error) ? error.faults : [];
  const fields = faults.map((fault) => ({ field: formatPath(fault.path), message: fault.message }));
  if (status === 401) context.header('WWW-Authenticate', 'Bearer');
  return context.json({ message, ...(fields.length > 0 && { faults: fields }) }, status);
}

/** The app is loaded at its first request, so a controller that nobody visits does not pay for it. */
function lazily(load: () => Promise<Pick<Hono, 'fetch'>>): (context: Context) => Promise<Response> {
  let app: ReturnType<typeof load> | undefined;
  return async (context) => (await (app ??= load())).fetch(context.req.raw, context.env);
}

/** The two lists that scripts poll are answered here, and load nothing more. */
export function listRoutes(parts: AdminParts): Hono {
  const list = (kind: ResourceKind) => async (context: Context) => {
    const items = (await visible(await visitOf(parts, context), kind)).map(published);
    const problems = kind === 'Balancer' ? parts.problems() : [];
    return context.json({ items, ...(problems.length > 0 && { problems }) });
  };
  return new Hono().get('/api/balancers', list('Balancer')).get('/api/backendservers', list('BackendServer'));
}

export function adminApp(parts: AdminParts): Hono {
  const api = lazily(async () => (await import('./api/routes.js')).apiRoutes(parts));
  const pages = lazily(async () => (await import('./console/routes.js')).consoleRoutes(parts));
  return new Hono()
    .use(protectiveHeaders, knownHosts(parts.hosts), sameOrigin)
    .route('/', listRoutes(parts))
    .all('/api/*', api)
    .all('*', pages)
    .onError((error, context) => answerError(parts, error, context));
}
