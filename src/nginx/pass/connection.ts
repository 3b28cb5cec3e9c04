/** Reaching a member: timeouts, retries, the source address and TLS. */
import type { Retries, Timeouts } from '../../api/settings/connecting.js';
import type { Pool, Route } from '../../plan/model.js';
import type { RenderContext } from '../context.js';
import { lines, time, type Token, word } from '../quote.js';
import { renderBackendTls } from './backend-tls.js';
import { type Directive, type Module, moduleOf, renderDirectives, words } from './modules.js';

const CONDITIONS = { Error: 'error', Timeout: 'timeout', InvalidResponse: 'invalid_header' };
const USUAL_CONDITIONS = ['Error', 'Timeout'] as const;

/** Without `nonIdempotent`, a POST that has reached a backend is never sent again. */
const USUAL_RETRIES: Retries = { tries: 10, timeout: '30s' };

/** nginx has one read timeout for requests, WebSockets and gRPC streams. The last two are often silent for long. */
function usualTimeouts(module: Module): Timeouts {
  return { connect: '5s', read: module === 'proxy' || module === 'grpc' ? '1h' : '1m', send: '1m' };
}

function givenTimeouts(pool: Pool, route: Route): Timeouts {
  return { ...pool.settings.timeouts, ...route.spec.timeouts };
}

export function timeoutsOf(pool: Pool, route: Route): Required<Omit<Timeouts, 'idle'>> {
  return { ...usualTimeouts(moduleOf(pool)), ...givenTimeouts(pool, route) } as Required<Timeouts>;
}

function timeoutDirectives({ connect, read, send }: Timeouts): Directive[] {
  return Object.entries({ connect, read, send }).map(([name, duration]) => [
    `${name}_timeout`,
    duration !== undefined && time(duration),
  ]);
}

function retryDirectives(module: Module, retries: Retries): Directive[] {
  const { tries, timeout, conditions = USUAL_CONDITIONS, codes = [], nonIdempotent } = retries;
  const failures = [...conditions.map((condition) => CONDITIONS[condition]), ...codes.map((code) => `http_${code}`)];
  const spelt =
    module === 'memcached'
      ? failures.map((name) => ({ invalid_header: 'invalid_response', http_404: 'not_found' })[name] ?? name)
      : [...failures, ...(nonIdempotent ? ['non_idempotent'] : [])];
  return [
    ['next_upstream', words(failures.length > 0 ? [...new Set(spelt)] : ['off'])],
    ['next_upstream_tries', tries],
    ['next_upstream_timeout', time(timeout)],
  ];
}

/** For the `http` block. Other modules are rarely used, and their locations say everything themselves. */
export function renderConnectionDefaults(): Token {
  const directives = [...timeoutDirectives(usualTimeouts('proxy')), ...retryDirectives('proxy', USUAL_RETRIES)];
  return renderDirectives('proxy', directives);
}

export function renderConnection(pool: Pool, route: Route, context: RenderContext): Token {
  const module = moduleOf(pool);
  const inherits = module === 'proxy';
  const { retries = inherits ? undefined : USUAL_RETRIES, sourceAddress } = pool.settings;
  return lines([
    renderDirectives(module, [
      ...timeoutDirectives(inherits ? givenTimeouts(pool, route) : timeoutsOf(pool, route)),
      ...(retries ? retryDirectives(module, retries) : []),
      ['bind', sourceAddress !== undefined && word(sourceAddress)],
    ]),
    renderBackendTls(pool, module, context),
  ]);
}
