import type { RouteSpec } from '../../api/settings/routes.js';
import type { BalancerPlan, Route } from '../../plan/model.js';
import { matchesEverything } from '../../plan/routes.js';
import type { RenderContext } from '../context.js';
import { escapeRegex, literal, type Token } from '../quote.js';
import { template } from '../template.js';
import { renderPass } from './pass.js';

interface LocationView {
  exact: boolean;
  regex: boolean;
  path: Token;
  body: Token;
}

const render = template<LocationView>(import.meta.url, 'location');

/**
 * A Prefix is written as a pattern. nginx's own prefixes do not stop at a segment, and one that ends in a slash
 * redirects the path without it. Patterns are tried in the order written, which is that of the plan's routes.
 */
function matchView(route: RouteSpec): Omit<LocationView, 'body'> {
  const { path, pathType } = route;
  if (matchesEverything(route)) return { exact: false, regex: false, path: literal(path) };
  // nginx also redirects "/a" to an exact "/a/" that proxies.
  if (pathType === 'Exact' && (path === '/' || !path.endsWith('/')))
    return { exact: true, regex: false, path: literal(path) };
  const ending = pathType === 'Exact' ? '\\z' : '(?:/|\\z)';
  return { exact: false, regex: true, path: literal(pathType === 'Regex' ? path : `^${escapeRegex(path)}${ending}`) };
}

export function renderLocation(plan: BalancerPlan, route: Route, context: RenderContext): Token {
  const pool = plan.pools.find(({ name }) => name === route.pool);
  if (!pool) throw new Error(`the plan has no pool "${route.pool}"`);
  const forwarding = { requestHeaders: new Map(), hiddenHeaders: [], interceptsErrors: false };
  const { directives } = renderPass(pool, { plan, route, settings: {}, context }, forwarding);
  return render({ ...matchView(route.spec), body: directives });
}
