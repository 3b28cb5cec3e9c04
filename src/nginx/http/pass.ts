/** Handing a request to a pool. */
import type { Cache } from '../../api/settings/cache.js';
import type { Pool } from '../../plan/model.js';
import { backendProtocolOf, fallbackPoolOf, queueOf } from '../../plan/passing.js';
import { cachedForwarding, renderCache } from '../cache/cache.js';
import { renderPurge } from '../cache/purge.js';
import type { Environment } from '../context.js';
import { renderBuffering } from '../pass/buffering.js';
import { renderConnection, renderConnectionDefaults } from '../pass/connection.js';
import { againFallback, emptyPoolFallback, fallbackPrefix, retriesAcrossChanges } from '../pass/failure.js';
import { canCache, type Module, moduleOf, requireModulesOf } from '../pass/modules.js';
import { renderHeaders, renderRequest, renderResponse, renderSend } from '../pass/protocols.js';
import { queueFallback, renderLiningUp } from '../pass/queue.js';
import { lines, type Token } from '../quote.js';
import { template } from '../template.js';
import { upstreamName } from '../upstream/upstream.js';
import { type Content, type Fallback, type Forwarding, type Place, plainContent } from './content.js';
import { clientScheme, forwardedHeaders } from './forwarded.js';

const renderDefaults = template<{ connection: Token; headers: Token }>(import.meta.url, 'pass-defaults');

const NOTHING = plainContent(lines([]));

/** A miss, a method that memcached has no command for, and its failures. */
const MEMCACHED_MISSES = [404, 405, 502, 504];

/** What every location inherits. nginx compiles inherited headers once, which keeps reloads of many Balancers short. */
export function renderPassDefaults(environment: Environment): Token {
  return renderDefaults({
    connection: renderConnectionDefaults(),
    headers: renderHeaders('proxy', forwardedHeaders(environment)),
  });
}

function cacheAt({ settings: { cache } }: Place): Cache | undefined {
  return cache?.enabled ? cache : undefined;
}

function caching(module: Module, place: Place): Content {
  const cache = cacheAt(place);
  return cache && canCache(module) ? renderCache(cache, module, place) : NOTHING;
}

/** What happens when no member has answered. */
function fallbacksOf(pool: Pool, place: Place, forwarding: Forwarding, attempt: Content): Fallback[] {
  // A slice that moves to another location loses its range, and whatever it gets there goes into the client's file.
  if (canCache(moduleOf(pool)) && cacheAt(place)?.slice !== undefined) return [];
  const next = fallbackPoolOf(place.plan, pool);
  if (next) {
    const name = `${fallbackPrefix(pool, place)}_miss`;
    return [{ name, statuses: MEMCACHED_MISSES, content: renderHop(next, place, forwarding) }];
  }
  const queue = queueOf(pool);
  if (queue) return [queueFallback(pool, queue, place, forwarding, caching('proxy', place))];
  if (retriesAcrossChanges(pool, place)) return [againFallback(pool, place, attempt)];
  return backendProtocolOf(pool) === 'HTTP' ? [] : [emptyPoolFallback(pool, place)];
}

function renderHop(pool: Pool, place: Place, given: Forwarding): Content {
  const { environment } = place.context;
  requireModulesOf(pool, environment);
  const module = moduleOf(pool);
  const cache = canCache(module) ? cacheAt(place) : undefined;
  const forwarding = cache ? cachedForwarding(cache, given) : given;
  const { requestHeaders, target } = forwarding;
  const inherits = module === 'proxy' && requestHeaders.size === 0;
  const headers = inherits ? requestHeaders : new Map([...forwardedHeaders(environment), ...requestHeaders]);
  const { directives, responseHeaders } = caching(module, place);
  const attempt = {
    directives: lines([
      renderRequest(pool, place, { scheme: clientScheme(environment), target, headers }),
      renderConnection(pool, place.route, place.context),
      renderBuffering(module, place.settings.buffering),
      renderResponse(module, forwarding),
      directives,
      queueOf(pool) && renderLiningUp(pool, place),
      renderSend(pool, upstreamName(pool), target),
    ]),
    responseHeaders,
    fallbacks: [],
  };
  return { ...attempt, fallbacks: fallbacksOf(pool, place, forwarding, attempt) };
}

export function renderPass(pool: Pool, place: Place, forwarding: Forwarding): Content {
  const hop = renderHop(pool, place, forwarding);
  const purge = cacheAt(place)?.purge;
  if (!purge) return hop;
  const { directives, fallbacks } = renderPurge(purge, place);
  return { ...hop, directives: lines([directives, hop.directives]), fallbacks: [...fallbacks, ...hop.fallbacks] };
}
