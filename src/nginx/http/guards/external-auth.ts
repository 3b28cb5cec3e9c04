import type { ExternalAuth } from '../../../api/settings/auth.js';
import { splitUrl } from '../../../api/settings/url.js';
import { poolNamed } from '../../../plan/routes.js';
import { requireModule, Unsupported } from '../../capabilities.js';
import { lines, type Token, value, type Variable, variable } from '../../quote.js';
import { headerVariable } from '../../request-part.js';
import { template } from '../../template.js';
import { clientCertificateHeaders } from '../client-certificates.js';
import { type Place, plainContent } from '../content.js';
import { pathOfSetting } from '../fields.js';
import { clientUrl } from '../forwarded.js';
import type { Locations } from '../locations.js';
import { renderPass } from '../pass.js';
import { type Header, REMOVED } from '../response/headers.js';
import { NO_OUTFIT, renderMaxBodySize } from '../response/outfit.js';
import { renderReturn } from '../return.js';
import { withFixedPath } from '../rewrite.js';
import { identityVariable } from '../verified.js';

const render = template<{ location: Token; copies: { to: Variable; from: Variable }[] }>(
  import.meta.url,
  'external-auth',
);
const WITHOUT_BODY = template<object>(import.meta.url, 'question')({});

/** The request that is to be judged, under each of the names that services look for. */
function questionHeaders({ plan, context }: Place): Map<string, Token> {
  const [uri, method] = [value(variable('request_uri')), value(variable('request_method'))];
  return new Map([
    ['X-Original-URL', value(...clientUrl(context.environment))],
    ['X-Original-URI', uri],
    ['X-Original-Method', method],
    ['X-Forwarded-Uri', uri],
    ['X-Forwarded-Method', method],
    ['Content-Length', REMOVED],
    ['Upgrade', REMOVED],
    ['Connection', REMOVED],
    ...clientCertificateHeaders(plan),
  ]);
}

/** It takes none of the route's settings: a verdict must never come from the cache. */
function renderQuestion(place: Place, external: ExternalAuth): Token {
  const { plan, context } = place;
  const field = [...pathOfSetting(place, 'auth'), 'external'];
  requireModule(context.environment.capabilities, 'http_auth_request', field);
  const pool = poolNamed(plan, external.pool);
  if (pool.settings.backendProtocol?.startsWith('HTTP') === false)
    throw new Unsupported(
      [...field, 'pool'],
      `pool ${pool.name} must have backendProtocol HTTP or HTTPS; set it in pools[]`,
    );
  const route = { index: place.route.index, spec: { path: '/', pathType: 'Prefix' as const }, pool: pool.name };
  const forwarding = { requestHeaders: questionHeaders(place), hiddenHeaders: [], interceptsErrors: false };
  const { directives } = renderPass(pool, { plan, route, settings: {}, context }, forwarding);
  return lines([renderMaxBodySize(0), WITHOUT_BODY, withFixedPath(external.path, directives)]);
}

export function renderExternalAuth(place: Place, external: ExternalAuth, locations: Locations): Token {
  return render({
    location: locations.addInternal(plainContent(renderQuestion(place, external)), NO_OUTFIT),
    copies: external.responseHeaders.map((name, index) => ({
      to: identityVariable(index),
      from: headerVariable(name, 'upstream_http'),
    })),
  });
}

/** A backend believes these headers, so a client cannot send them through a route that does not ask the service. */
export function identityHeaders({ plan: { spec }, settings }: Place): Header[] {
  const anywhere = [spec, ...(spec.routes ?? [])].flatMap(({ auth }) => auth?.external?.responseHeaders ?? []);
  return [
    ...anywhere.map((name): Header => [name, REMOVED]),
    ...(settings.auth?.external?.responseHeaders ?? []).map((name, index): Header => [
      name,
      value(identityVariable(index)),
    ]),
  ];
}

/** nginx cannot percent-encode, so the URL that was asked for goes last in the query, as it is. */
export function renderSignIn(place: Place, { url, returnParameter }: NonNullable<ExternalAuth['signIn']>): Token {
  if (place.settings.auth?.basic) {
    const message = "external.signIn would redirect basic's request for a password; remove one, or use without: [auth]";
    throw new Unsupported(pathOfSetting(place, 'auth'), message);
  }
  if (returnParameter === undefined) return renderReturn(302, value(url));
  const { base, query, fragment } = splitUrl(url);
  const parameter = `${query ? '&' : '?'}${returnParameter}=`;
  return renderReturn(302, value(base, query, parameter, ...clientUrl(place.context.environment), fragment));
}
