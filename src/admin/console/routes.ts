import { readdirSync, readFileSync } from 'node:fs';
import { extname } from 'node:path';
import { Hono } from 'hono';
import { etag } from 'hono/etag';
import { Rejection } from '../../api/editor.js';
import { rejectionOf } from '../app.js';
import type { AdminParts } from '../parts.js';
import { balancerPage, purgeAction } from './pages/balancer.js';
import { deletePage } from './pages/delete.js';
import { certificateFragment, editBalancerPage, newBalancerPage } from './pages/edit-balancer.js';
import { editServerPage, newServerPage } from './pages/edit-server.js';
import { listPage } from './pages/list.js';
import { serverPage } from './pages/server.js';
import { signInPage, signInRoutes } from './pages/sign-in.js';
import { newYamlPage, yamlPage } from './pages/yaml.js';
import { HOME } from './paths.js';
import { button, html } from './views/html.js';
import { type Console, type PageContext, render } from './views/layout.js';
import { sentence } from './views/words.js';

const ASSETS = new URL('assets/', import.meta.url);
const TYPES: Record<string, string> = { '.css': 'text/css', '.js': 'text/javascript', '.svg': 'image/svg+xml' };
const TITLES: Record<number, string> = { 403: 'Not allowed', 404: 'Not found', 503: 'Not available now' };

const BALANCER = `${HOME}/:namespace/:name`;
const SERVER = `${HOME}/:namespace/:balancer/servers/:name`;
const FORM = ['GET', 'POST'];

function assetRoutes(): Hono {
  const app = new Hono().use('/assets/*', etag());
  for (const name of readdirSync(ASSETS)) {
    const headers = { 'Content-Type': `${TYPES[extname(name)]}; charset=utf-8`, 'Cache-Control': 'no-cache' };
    const text = readFileSync(new URL(name, ASSETS), 'utf8');
    app.get(`/assets/${name}`, (context) => context.body(text, 200, headers));
  }
  return app;
}

function errorPage(parts: AdminParts, error: Error, context: PageContext): Promise<Response> {
  const { status, message } = rejectionOf(parts, error);
  if (status === 401) return signInPage(parts, context);
  const title = TITLES[status] ?? 'That did not work';
  const body = html`<section class="card welcome">
    <h1>${title}</h1>
    <p class="muted">${sentence(message)}</p>
    ${button(HOME, 'All Balancers')}
  </section>`;
  return render(context, { title, body }, status);
}

export function consoleRoutes(parts: AdminParts): Hono<Console> {
  return new Hono<Console>()
    .get('/', (context) => context.redirect(HOME))
    .get(`${HOME}/`, (context) => context.redirect(HOME))
    .route('/', assetRoutes())
    .route('/', signInRoutes(parts))
    .get(HOME, listPage)
    .on(FORM, `${HOME}/new`, newBalancerPage)
    .on(FORM, `${HOME}/new.yaml`, newYamlPage)
    .post(`${HOME}/certificate`, certificateFragment)
    .get(BALANCER, balancerPage)
    .on(FORM, `${BALANCER}/edit`, editBalancerPage)
    .on(FORM, `${BALANCER}/yaml`, yamlPage('Balancer'))
    .on(FORM, `${BALANCER}/delete`, deletePage('Balancer'))
    .post(`${BALANCER}/purge`, purgeAction)
    .get(`${BALANCER}/purge`, (context) => context.redirect(context.req.path.replace(/\/purge$/, '')))
    .on(FORM, `${BALANCER}/servers/new`, newServerPage)
    .get(SERVER, serverPage)
    .on(FORM, `${SERVER}/edit`, editServerPage)
    .on(FORM, `${SERVER}/yaml`, yamlPage('BackendServer'))
    .on(FORM, `${SERVER}/delete`, deletePage('BackendServer'))
    .notFound((context) => errorPage(parts, new Rejection(404, 'there is no such page'), context))
    .onError((error, context) => errorPage(parts, error, context));
}
