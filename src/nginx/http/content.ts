/**
 * What answers a route's requests, and what it is told of the route's other settings.
 *
 * nginx drops all inherited header and `error_page` lines once a block has one of its own. So no view prints those:
 * each hands them over, and the location prints the whole set.
 */
import type { HttpSettings } from '../../api/settings/http.js';
import type { BalancerPlan, Route } from '../../plan/model.js';
import type { RenderContext } from '../context.js';
import type { Token, Variable } from '../quote.js';

/** One route as it is being rendered. */
export interface Place {
  plan: BalancerPlan;
  route: Route;
  /** The Balancer's settings combined with the route's. */
  settings: HttpSettings;
  context: RenderContext;
}

/** What the route's settings ask of a request to a pool. */
export interface Forwarding {
  /** Beyond or instead of the forwarded headers. An empty value removes the header. */
  requestHeaders: ReadonlyMap<string, Token>;
  /** Headers of the backend's response that the client does not get. */
  hiddenHeaders: readonly string[];
  /** Whether the backend's own error responses are replaced by error pages. */
  interceptsErrors: boolean;
  /**
   * On a route that rewrites: the new path and query, encoded as the client wrote them. `$uri` has been rewritten too,
   * but is decoded. This is empty where only `$uri` is safe to send, so it suits `proxy_pass http://pool${target}`.
   */
  target?: Variable;
}

/** A second attempt at a request, in a named location that keeps its method and body. */
export interface Fallback {
  /** Unique within the server, with its `@`. */
  name: string;
  /** The statuses that lead here. Empty if `directives` lead here by themselves. */
  statuses: readonly number[];
  content: Content;
  /** A guard's answer, which a browser must not keep as the route's. */
  refusal?: boolean;
}

export interface Content {
  directives: Token;
  /** Added to every response. */
  responseHeaders: ReadonlyMap<string, Token>;
  /** They get the route's response settings too. Its guards have been passed by then and do not run again. */
  fallbacks: readonly Fallback[];
}

export function plainContent(directives: Token): Content {
  return { directives, responseHeaders: new Map(), fallbacks: [] };
}
