/** Handing a request to a pool. */
import type { Pool } from '../../plan/model.js';
import type { Environment } from '../context.js';
import { type Token, word } from '../quote.js';
import { template } from '../template.js';
import { upstreamName } from '../upstream/upstream.js';
import type { Content, Forwarding, Place } from './content.js';
import { forwardedHeaders } from './forwarded.js';

const render = template<{ upstream: Token }>(import.meta.url, 'pass');
const renderDefaults = template<{ headers: { name: Token; value: Token }[] }>(import.meta.url, 'pass-defaults');

/** What every location inherits. nginx compiles inherited headers once, which keeps reloads of many Balancers short. */
export function renderPassDefaults(environment: Environment): Token {
  return renderDefaults({
    headers: [...forwardedHeaders(environment)].map(([name, value]) => ({ name: word(name), value })),
  });
}

export function renderPass(pool: Pool, _place: Place, _forwarding: Forwarding): Content {
  return { directives: render({ upstream: upstreamName(pool) }), responseHeaders: new Map(), fallbacks: [] };
}
