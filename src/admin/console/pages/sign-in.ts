import { Hono } from 'hono';
import { deleteCookie, getCookie, setCookie } from 'hono/cookie';
import { isRejection } from '../../../api/editor.js';
import { bearerOf, requireTokenShape } from '../../guards.js';
import type { AdminParts } from '../../parts.js';
import { control } from '../forms/controls.js';
import { postedValues } from '../forms/posted.js';
import { HOME } from '../paths.js';
import { Sessions } from '../sessions.js';
import { hidden, html } from '../views/html.js';
import { type Console, type PageContext, render } from '../views/layout.js';
import { sentence } from '../views/words.js';

/** Cookies know no ports. The name keeps two consoles on one host apart, and the path keeps it from most Balancers. */
function cookieName({ req }: PageContext): string {
  return `evenkeel-console${new URL(req.url).port}`;
}

/** Only ever a page of this console. */
function destination(path: string | undefined): string {
  return path && /^\/balancers(\/[\w.-]+)*(\?[\w=&%+.*-]*)?$/.test(path)
    ? path.replace(/\/(purge|sign-\w+|certificate)$/, '')
    : HOME;
}

export function signInPage(
  { credential }: AdminParts,
  context: PageContext,
  next?: string,
  error?: string,
): Promise<Response> {
  const advice =
    credential === 'kubernetes'
      ? html`Use a Kubernetes token, such as from <code>kubectl create token ACCOUNT</code>. You will see and change
          what its RBAC allows.`
      : html`Use the token that Evenkeel was started with, in <code>--token-file</code> or
          <code>EVENKEEL_TOKEN</code>.`;
  const { pathname, search } = new URL(context.req.url);
  const body = html`<form class="card body stack sign-in" method="post" action="${HOME}/sign-in">
    <h1>Sign in</h1>
    <p class="muted">${advice}</p>
    ${hidden('next', destination(next ?? pathname + search))}
    ${control({ name: 'token', label: 'Token', secret: true, error: error && sentence(error) })}
    <button class="primary">Sign in</button>
  </form>`;
  context.header('WWW-Authenticate', 'Bearer');
  return render(context, { title: 'Sign in', body }, 401);
}

/** Signs in and out, and gives every later route under /balancers its visit. A proxy may send the token instead. */
export function signInRoutes(parts: AdminParts): Hono<Console> {
  const sessions = new Sessions();
  return new Hono<Console>()
    .get(`${HOME}/sign-in`, (context) => context.redirect(HOME))
    .post(`${HOME}/sign-in`, async (context) => {
      const values = await postedValues(context);
      try {
        const token = requireTokenShape(
          values
            .get('token')
            ?.trim()
            .replace(/^Bearer +/i, '') ?? '',
        );
        const { user } = await parts.signIn(token);
        const secure = context.req.header('Origin')?.startsWith('https:');
        sessions.close(getCookie(context, cookieName(context)));
        setCookie(context, cookieName(context), sessions.open(token, user), {
          path: HOME,
          httpOnly: true,
          sameSite: 'Lax',
          secure,
        });
        return context.redirect(destination(values.get('next')), 303);
      } catch (error) {
        if (!isRejection(error, 401, 503)) throw error;
        return signInPage(parts, context, values.get('next'), error.message);
      }
    })
    .post(`${HOME}/sign-out`, (context) => {
      sessions.close(deleteCookie(context, cookieName(context), { path: HOME }));
      return context.redirect(HOME, 303);
    })
    .use(`${HOME}/*`, async (context, next) => {
      const id = getCookie(context, cookieName(context));
      const token = sessions.tokenOf(id);
      context.set('visit', { ...parts, editor: await parts.signIn(token ?? bearerOf(context)) });
      if (token !== undefined) context.set('session', id);
      await next();
    });
}
