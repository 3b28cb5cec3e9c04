/** How a request is put into each backend protocol. */
import { memcachedSchema } from '../../api/settings/backend-protocol.js';
import type { Pool } from '../../plan/model.js';
import { backendProtocolOf } from '../../plan/passing.js';
import { has, Unsupported } from '../capabilities.js';
import { shareMediaTypes } from '../http/answers/types.js';
import type { Forwarding, Place } from '../http/content.js';
import { keepsAlive } from '../keep-alive.js';
import { lines, list, literal, time, type Token, value, type Variable, variable, word } from '../quote.js';
import { template } from '../template.js';
import { timeoutsOf } from './connection.js';
import { type Directive, type Module, moduleOf, ON, renderDirectives } from './modules.js';
import { type Origin, renderParams } from './params.js';

const renderMemcached = template<{ key: Token; contentType: Token }>(import.meta.url, 'memcached');
const renderGrpc = template<{ timeout: Token }>(import.meta.url, 'grpc');
const CLEARTEXT_HTTP2 = template<object>(import.meta.url, 'cleartext-http2')({});

const USUAL_MEMCACHED = memcachedSchema.parse({});

export function renderHeaders(module: Module, headers: ReadonlyMap<string, Token>): Token {
  return renderDirectives(
    module,
    [...headers].map(([name, text]) => ['set_header', list([word(name), text])]),
  );
}

/** Only HTTP can upgrade. */
function withoutUpgrade(headers: ReadonlyMap<string, Token>): Map<string, Token> {
  return new Map([...headers, ['Upgrade', value('')], ['Connection', value('')]]);
}

/** The port's default server decides whether HTTP/2 is spoken without TLS, so it is turned on for all. */
function offerHttp2({ plan, context }: Place): void {
  if (plan.spec.protocol === 'HTTPS') return;
  if (!has(context.environment.capabilities, 'http2Directive')) {
    const message = 'gRPC without TLS needs nginx 1.25.1 or later; upgrade it, or use protocol HTTPS';
    throw new Unsupported(['spec', 'backendProtocol'], message);
  }
  context.share('http', 'http2', CLEARTEXT_HTTP2);
}

/** What tells the member about the request. With no headers, an HTTP location inherits the forwarded ones. */
export function renderRequest(pool: Pool, place: Place, origin: Origin): Token {
  const module = moduleOf(pool);
  if (module === 'proxy') return renderHeaders(module, origin.headers);
  if (module === 'memcached') {
    const { keyPrefix, contentType } = pool.settings.memcached ?? USUAL_MEMCACHED;
    const key = value(keyPrefix, ...['uri', 'is_args', 'args'].map(variable));
    shareMediaTypes(place.context);
    return renderMemcached({ key, contentType: literal(contentType) });
  }
  const headers = withoutUpgrade(origin.headers);
  if (module === 'grpc') {
    offerHttp2(place);
    return lines([renderHeaders(module, headers), renderGrpc({ timeout: time(timeoutsOf(pool, place.route).read) })]);
  }
  return lines([
    renderParams(pool, place, { ...origin, headers }),
    renderDirectives(module, [
      ['keep_conn', module === 'fastcgi' && keepsAlive(pool) && ON],
      ['modifier1', module === 'uwsgi' && pool.settings.uwsgi?.modifier1],
    ]),
  ]);
}

export function renderResponse(module: Module, { hiddenHeaders, interceptsErrors }: Forwarding): Token {
  if (module === 'memcached') return lines([]);
  const hidden = hiddenHeaders.map((name): Directive => ['hide_header', word(name)]);
  return renderDirectives(module, [...hidden, ['intercept_errors', interceptsErrors && ON]]);
}

/** The directive that sends the request to `upstream` in the pool's protocol. */
export function renderSend(pool: Pool, upstream: Token, target?: Variable): Token {
  const module = moduleOf(pool);
  const scheme = module === 'proxy' || module === 'grpc' ? `${backendProtocolOf(pool).toLowerCase()}://` : '';
  const url = scheme + String(upstream);
  return renderDirectives(module, [['pass', module === 'proxy' && target ? value(url, target) : word(url)]]);
}
