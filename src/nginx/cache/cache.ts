/** What a location stores, and when it answers from the store. */
import type { Cache } from '../../api/settings/cache.js';
import { toBytes } from '../../api/units.js';
import { requireModule, Unsupported } from '../capabilities.js';
import type { Content, Forwarding, Place } from '../http/content.js';
import { pathOfSetting } from '../http/fields.js';
import { errorPagesOf, interceptsBackends } from '../http/response/error-pages.js';
import { type Directive, type Module, ON, renderDirectives, words } from '../pass/modules.js';
import { lines, list, time, type Token, value, type Variable, variable, word } from '../quote.js';
import { extract } from '../request-part.js';
import { template } from '../template.js';
import { cacheKey } from './key.js';
import { ambiguity, partVariable } from './parts.js';
import { cacheSizeOf, shareZone } from './zone.js';

const renderSlice = template<{ size: number }>(import.meta.url, 'slice');

const STATUS_HEADER = 'X-Cache-Status';
/** The statuses that nginx itself gives a fetch that fails. */
const FAILURES = [500, 502, 504];

/** Set for a request whose response may be meant for one user. An external service can go by anything. */
function identities({ plan, settings }: Place): Token[] {
  if (settings.auth?.external) return [word('1')];
  return ['http_authorization', ...(plan.spec.tls?.clientCertificates ? ['ssl_client_fingerprint'] : [])].map(variable);
}

/** Requests that neither read nor fill the cache. A body that has gone to disk is missing from the key. */
function exempt({ shareAuthorized, methods, key = [] }: Cache, place: Place): Token[] {
  return [
    variable('ek_upgrade'),
    ...key.flatMap((part) => ambiguity(place, part)),
    ...(shareAuthorized ? [] : identities(place)),
    ...(methods?.includes('POST') ? [variable('request_body_file')] : []),
  ];
}

/** nginx evicts only after it has stored. This is set for a length that, by its first digit, is over the whole cache. */
function oversized({ plan, context }: Place): Variable {
  const limit = String(cacheSizeOf(plan, context.environment.tuning));
  const pattern = `^(\\d{${limit.length + 1},}|(?![0-${limit.charAt(0)}])\\d{${limit.length}})$`;
  return extract(context, variable('upstream_http_content_length'), pattern);
}

function conditionDirectives(cache: Cache, place: Place): Directive[] {
  const variables = (parts: Cache['bypass'] = []): Variable[] => parts.map((part) => partVariable(place, part));
  return [
    ['cache_bypass', list([...exempt(cache, place), ...variables(cache.bypass)])],
    ['no_cache', list([...exempt(cache, place), oversized(place), ...variables(cache.noStore)])],
  ];
}

function validDirectives({ valid = [], slice }: Cache): Directive[] {
  return valid.map(({ codes, for: lifetime }) => {
    const parts = slice !== undefined && codes.includes(200) ? [206] : [];
    return ['cache_valid', list([words([...codes, ...parts]), time(lifetime)])];
  });
}

function staleConditions({ staleOnError, staleWhileUpdating }: Cache, module: Module): string[] {
  const codes = module === 'proxy' ? [500, 502, 503, 504] : [500, 503];
  const failures = ['error', 'timeout', 'invalid_header', ...codes.map((code) => `http_${code}`)];
  return [...(staleOnError ? failures : []), ...(staleWhileUpdating ? ['updating'] : [])];
}

function ignoredHeaders({ ignoreCacheControl, stripSetCookie }: Cache): string[] {
  return [
    ...(ignoreCacheControl ? ['Cache-Control', 'Expires', 'X-Accel-Expires'] : []),
    ...(stripSetCookie ? ['Set-Cookie'] : []),
  ];
}

/** What a cache changes in the headers between nginx and the member. */
export function cachedForwarding(cache: Cache, forwarding: Forwarding): Forwarding {
  const range: [string, Token][] = cache.slice === undefined ? [] : [['Range', value(variable('slice_range'))]];
  return {
    ...forwarding,
    requestHeaders: new Map([...forwarding.requestHeaders, ...range]),
    hiddenHeaders: [...forwarding.hiddenHeaders, STATUS_HEADER, ...(cache.stripSetCookie ? ['Set-Cookie'] : [])],
  };
}

/** nginx would put the page for a slice that failed into the file that the client is receiving. */
function requireSlicing(place: Place): void {
  const path = [...pathOfSetting(place, 'cache'), 'slice'];
  requireModule(place.context.environment.capabilities, 'http_slice', path);
  const statuses = errorPagesOf(place).flatMap((page) => page.statuses);
  if (!interceptsBackends(place) && !statuses.some((status) => FAILURES.includes(status))) return;
  const fix = 'give the route without: [errorPages], or interceptBackends: false and no page for 500, 502 or 504';
  throw new Unsupported(path, `an error page could end up inside a sliced download; ${fix}`);
}

export function renderCache(cache: Cache, module: Module, place: Place): Content {
  const { plan, context } = place;
  const { slice, lock, minUses } = cache;
  if (slice !== undefined) requireSlicing(place);
  const some = (texts: readonly string[]): Token | false => texts.length > 0 && words(texts);
  const directives = renderDirectives(module, [
    ['cache', shareZone(plan, module, context)],
    ['cache_key', cacheKey(cache, module, place)],
    ['cache_methods', some(cache.methods?.includes('POST') ? ['POST'] : [])],
    ['cache_min_uses', minUses > 1 && minUses],
    ...validDirectives(cache),
    ...conditionDirectives(cache, place),
    ['ignore_headers', some(ignoredHeaders(cache))],
    ['cache_revalidate', ON],
    ['cache_use_stale', some(staleConditions(cache, module))],
    // An update in the background would not know its slice.
    ['cache_background_update', cache.staleWhileUpdating && slice === undefined && ON],
    ['cache_lock', lock && ON],
    ['cache_lock_timeout', lock && time(cache.lockTimeout)],
    ['cache_lock_age', lock && time(cache.lockTimeout)],
  ]);
  return {
    directives: lines([directives, slice !== undefined && renderSlice({ size: toBytes(slice) })]),
    responseHeaders: new Map([[STATUS_HEADER, value(variable('upstream_cache_status'))]]),
    fallbacks: [],
  };
}
