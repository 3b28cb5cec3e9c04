import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import type { Kept } from '../../../api/editor.js';
import type { Resource } from '../../../api/resources.js';
import { consequence, managerOf } from '../../managed.js';
import type { Named } from '../../operations.js';
import type { Visit } from '../../parts.js';
import { balancerOf, balancerPath, HOME, pathOf } from '../paths.js';
import { type Content, type Html, html, notice, type Tone } from './html.js';

/** `visit` is unset on the pages that come before signing in. */
export type Console = { Variables: { visit: Visit; session?: string } };
export type PageContext = Context<Console>;

export type Crumb = [label: string, href: string];

export interface Page {
  title: string;
  /** The pages above this one, below the list. */
  crumbs?: Crumb[];
  body: Content;
  narrow?: boolean;
}

const DONE = new Map([
  ['created', 'Created.'],
  ['saved', 'Saved.'],
  ['deleted', 'Deleted.'],
]);

export function balancerCrumb(balancer: Named): Crumb {
  return [balancer.name, balancerPath(balancer)];
}

/** The way to a resource's page, which is the last. */
export function crumbsTo(resource: Resource): Crumb[] {
  const own: Crumb = [resource.metadata.name, pathOf(resource)];
  return resource.kind === 'Balancer' ? [own] : [balancerCrumb(balancerOf(resource)), own];
}

export function heading(title: Content, subtitle?: Content, actions?: Content): Html {
  return html`<div class="heading">
    <div>
      <h1>${title}</h1>
      ${subtitle && html`<p class="muted">${subtitle}</p>`}
    </div>
    <div class="actions">${actions}</div>
  </div>`;
}

export function managedNotice(resource: Kept, tone: Tone = 'warn'): Content {
  const manager = managerOf(resource);
  const title = manager && `Managed by ${manager.tool}${manager.owner ? ` (${manager.owner})` : ''}.`;
  return manager && notice(tone, title, consequence(manager));
}

/** The script keeps what is in here up to date, so it must hold nothing that is typed into. */
export function live(id: string, content: Content): Html {
  return html`<div id="${id}" class="stack" data-live>${content}</div>`;
}

function account(context: PageContext): Html {
  const user = (context.get('visit') as Visit | undefined)?.editor.user;
  const signOut = html`<form method="post" action="${HOME}/sign-out"><button class="plain">Sign out</button></form>`;
  return html`<span class="user" title="${user}">${user?.replace(/^system:serviceaccount:/, '')}</span>
    ${context.get('session') && signOut}`;
}

function trail(title: string, crumbs: Crumb[]): Html {
  const links = [['Balancers', HOME], ...crumbs].map(([label, href]) => html`<a href="${href}">${label}</a>`);
  return html`<nav class="crumbs" aria-label="Breadcrumb">${links}<span aria-current="page">${title}</span></nav>`;
}

export async function render(context: PageContext, page: Page, status: ContentfulStatusCode = 200): Promise<Response> {
  const { title, crumbs, body, narrow } = page;
  const done = DONE.get(context.req.query('done') ?? '');
  const document = html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>${[title, ...(crumbs ?? []).map(([label]) => label).toReversed(), 'Evenkeel'].join(' · ')}</title>
        <link rel="icon" href="/assets/logo.svg" />
        <link rel="stylesheet" href="/assets/base.css" />
        <link rel="stylesheet" href="/assets/data.css" />
        <link rel="stylesheet" href="/assets/forms.css" />
        <script type="module" src="/assets/live.js"></script>
        <script type="module" src="/assets/forms.js"></script>
      </head>
      <body>
        <a class="skip" href="#main">Skip to content</a>
        <header class="bar">
          <a class="brand" href="${HOME}"><img src="/assets/logo.svg" alt="" width="24" height="24" />Evenkeel</a>
          <span id="pulse" class="badge" role="status" hidden></span>
          <a href="/api/openapi.json">API</a>
          ${account(context)}
        </header>
        <main id="main" class="stack ${narrow && 'narrow'}">
          ${crumbs && trail(title, crumbs)} ${done && html`<p class="toast" role="status">${done}</p>`} ${body}
        </main>
      </body>
    </html>`;
  return context.html(await document, status);
}
