import type { RouteSpec } from '../../api/settings/routes.js';
import { bothOf } from '../../plan/access.js';
import type { BalancerPlan, Route } from '../../plan/model.js';
import { matchesEverything } from '../../plan/routes.js';
import { layersOf, settingsOfRoute } from '../../plan/settings.js';
import { renderAccess } from '../access.js';
import type { RenderContext } from '../context.js';
import { escapeRegex, lines, list, literal, type Token, word } from '../quote.js';
import { template } from '../template.js';
import type { Content } from './content.js';
import { renderConnectionLimit } from './guards/limits.js';
import { renderPass } from './pass.js';

interface LocationView {
  match: Token;
  headers: { name: Token; value: Token }[];
  recursive: boolean;
  errors: { statuses: Token; restarts: boolean; target: Token }[];
  body: Token;
}

const REGEX = template<object>(import.meta.url, 'regex')({});
const render = template<LocationView>(import.meta.url, 'location');
const renderGate = template<{ next: Token }>(import.meta.url, 'guards/gate');

/**
 * A Prefix is written as a pattern. nginx's own prefixes do not stop at a segment, and one that ends in a slash
 * redirects the path without it. Patterns are tried in the order written, which is that of the plan's routes.
 */
function matchOf(route: RouteSpec): Token {
  const { path, pathType } = route;
  if (matchesEverything(route)) return literal(path);
  // nginx also redirects "/a" to an exact "/a/" that proxies.
  if (pathType === 'Exact' && (path === '/' || !path.endsWith('/'))) return list([word('='), literal(path)]);
  const ending = pathType === 'Exact' ? '\\z' : '(?:/|\\z)';
  return list([REGEX, literal(pathType === 'Regex' ? path : `^${escapeRegex(path)}${ending}`)]);
}

function renderContent(match: Token, { directives, responseHeaders, fallbacks }: Content): Token {
  const errors = fallbacks
    .filter(({ statuses }) => statuses.length > 0)
    .map(({ name, statuses }) => ({
      statuses: list(statuses.map(String).map(word)),
      restarts: true,
      target: word(name),
    }));
  const headers = [...responseHeaders].map(([name, value]) => ({ name: word(name), value }));
  return lines([
    render({ match, headers, recursive: errors.length > 0, errors, body: directives }),
    ...fallbacks.map(({ name, content }) => renderContent(word(name), content)),
  ]);
}

export function renderLocation(plan: BalancerPlan, route: Route, context: RenderContext): Token {
  const pool = plan.pools.find(({ name }) => name === route.pool);
  if (!pool) throw new Error(`the plan has no pool "${route.pool}"`);
  const place = { plan, route, settings: settingsOfRoute(plan.spec, route.spec), context };
  const content = renderPass(pool, place, { requestHeaders: new Map(), hiddenHeaders: [], interceptsErrors: false });
  const access = layersOf(plan.spec, route.spec, 'access').map(({ setting }) => setting);
  const guards = lines([renderAccess(access.reduce(bothOf, {})), renderConnectionLimit(place)]);
  if (String(guards) === '') return renderContent(matchOf(route.spec), content);
  const name = `@admitted_${route.index ?? 'rest'}`;
  return renderContent(matchOf(route.spec), {
    directives: lines([guards, renderGate({ next: word(name) })]),
    responseHeaders: new Map(),
    fallbacks: [{ name, statuses: [], content }],
  });
}
