/** Puts each route together from its content, its guards and its outfit. */
import type { Cors } from '../../api/settings/cors.js';
import type { RouteSpec } from '../../api/settings/routes.js';
import type { BalancerPlan } from '../../plan/model.js';
import { matchesEverything, poolNamed } from '../../plan/routes.js';
import { settingsOfRoute } from '../../plan/settings.js';
import type { RenderContext } from '../context.js';
import { escapeRegex, lines, literal, type Token } from '../quote.js';
import { renderRedirect } from './answers/redirect.js';
import { renderRespond } from './answers/respond.js';
import { renderStatic } from './answers/static.js';
import { clientCertificateHeaders } from './client-certificates.js';
import { type Content, type Place, plainContent } from './content.js';
import { forwardedHeaders } from './forwarded.js';
import { identityHeaders } from './guards/external-auth.js';
import { guard, guardPreflight } from './guards/guards.js';
import { Locations, type Match } from './locations.js';
import { renderPass } from './pass.js';
import { preflightHeaders, renderPreflightDivert } from './response/cors.js';
import { interceptsBackends } from './response/error-pages.js';
import { headerChanges, lastOfEachName } from './response/headers.js';
import { hiddenHeadersOf, type Outfit, outfitOf } from './response/outfit.js';
import { renderReturn } from './return.js';
import { targetOf, withRewrite } from './rewrite.js';

/**
 * A Prefix is written as a pattern. nginx's own prefixes do not stop at a segment, and one that ends in a slash
 * redirects the path without it. Patterns are tried in the order written, which is that of the plan's routes.
 */
function matchOf(route: RouteSpec): Match {
  const { path, pathType } = route;
  if (matchesEverything(route)) return { exact: false, regex: false, path: literal(path) };
  // nginx also redirects "/a" to an exact "/a/" that proxies.
  if (pathType === 'Exact' && (path === '/' || !path.endsWith('/')))
    return { exact: true, regex: false, path: literal(path) };
  const ending = pathType === 'Exact' ? '\\z' : '(?:/|\\z)';
  return { exact: false, regex: true, path: literal(pathType === 'Regex' ? path : `^${escapeRegex(path)}${ending}`) };
}

/** A name that is among the forwarded headers is spelt as it is there. */
function requestHeadersOf(place: Place): Map<string, Token> {
  const own = [...clientCertificateHeaders(place.plan), ...identityHeaders(place), ...headerChanges(place, 'request')];
  if (own.length === 0) return new Map();
  const names = new Set(own.map(([name]) => name.toLowerCase()));
  const replaced = [...forwardedHeaders(place.context.environment)].filter(([name]) => names.has(name.toLowerCase()));
  return new Map(lastOfEachName([...replaced, ...own]));
}

function passToPool(place: Place, outfit: Outfit): Content {
  const { plan, route } = place;
  const { rewrite } = route.spec;
  const content = renderPass(poolNamed(plan, route.pool), place, {
    requestHeaders: requestHeadersOf(place),
    hiddenHeaders: hiddenHeadersOf(place, outfit),
    interceptsErrors: interceptsBackends(place),
    target: rewrite && targetOf(rewrite),
  });
  return rewrite ? { ...content, directives: withRewrite(place, rewrite, content.directives) } : content;
}

function contentOf(place: Place, outfit: Outfit): Content {
  const { redirect, respond, static: files } = place.route.spec;
  if (redirect) return plainContent(renderRedirect(place, redirect));
  if (respond) return plainContent(renderRespond(respond));
  return files ? plainContent(renderStatic(place, files)) : passToPool(place, outfit);
}

function addPreflight(place: Place, cors: Cors, outfit: Outfit, locations: Locations): Token {
  const answer = { ...plainContent(renderReturn(204)), responseHeaders: preflightHeaders(cors) };
  return renderPreflightDivert(locations.addInternal(guardPreflight(place, answer), outfit), place.context);
}

function addRoute(place: Place, locations: Locations): void {
  const { cors } = place.settings;
  const outfit = outfitOf(place);
  const content = guard(place, contentOf(place, outfit), locations);
  const directives = lines([cors && addPreflight(place, cors, outfit, locations), content.directives]);
  locations.add(matchOf(place.route.spec), { ...content, directives }, outfit);
}

export function renderRoutes(plan: BalancerPlan, context: RenderContext): Token {
  const locations = new Locations();
  for (const route of plan.routes) {
    addRoute({ plan, route, settings: settingsOfRoute(plan.spec, route.spec), context }, locations);
  }
  return locations.render();
}
