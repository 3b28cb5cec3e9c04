import type { TlsSpec } from '../../api/settings/tls.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import { has, requireModule } from '../capabilities.js';
import type { Environment, RenderContext } from '../context.js';
import { lines, list, type Token, value, variable, word } from '../quote.js';
import { template } from '../template.js';
import { renderServerLogs } from '../traffic/logs.js';
import { renderNameCheck } from './client-certificates.js';
import { isSecure, renderHttpListen } from './listen.js';
import { renderReturn } from './return.js';
import { renderRoutes } from './routes.js';
import { renderRejectingTls, renderTls } from './tls.js';

interface ServerView {
  listen: Token;
  names: Token[];
  http2: boolean;
  body: Token;
}

const render = template<ServerView>(import.meta.url, 'server');

const NAMES_PER_LINE = 8;

function renderServer(environment: Environment, listener: Listener, hostnames: readonly string[], body: Token): Token {
  const names: Token[] = [];
  for (let first = 0; first < hostnames.length; first += NAMES_PER_LINE) {
    names.push(list(hostnames.slice(first, first + NAMES_PER_LINE).map(word)));
  }
  const listen = renderHttpListen(environment, listener, hostnames.length === 0);
  return render({ listen, names, body, http2: isSecure(listener) && has(environment.capabilities, 'http2Directive') });
}

function renderRefusal(environment: Environment, listener: Listener, code: number): Token {
  return lines([isSecure(listener) && renderRejectingTls(environment), renderReturn(code)]);
}

/** What an unknown host gets on a port that has no catch-all. */
export function renderUnknownHost(environment: Environment, listener: Listener): Token {
  return renderServer(environment, listener, [], renderRefusal(environment, listener, 404));
}

export function renderRedirect(
  plan: BalancerPlan,
  redirect: NonNullable<TlsSpec['redirect']>,
  context: RenderContext,
): Token {
  const port = redirect.toPort ?? plan.port;
  const target = value('https://', variable('host'), port === 443 ? '' : `:${port}`, variable('request_uri'));
  const body = lines([renderServerLogs(plan, context.environment, 'http'), renderReturn(redirect.code, target)]);
  return renderServer(context.environment, context.listener('tcp', redirect.port), plan.hostnames, body);
}

function renderSite(plan: BalancerPlan, context: RenderContext): Token {
  const { environment } = context;
  const listener = context.listener('tcp', plan.port);
  const { tls } = plan.spec;
  const body = plan.closed
    ? [renderRefusal(environment, listener, 503)]
    : [tls && renderTls(plan, tls, context), renderNameCheck(plan, context), renderRoutes(plan, context)];
  return renderServer(
    environment,
    listener,
    plan.hostnames,
    lines([renderServerLogs(plan, environment, 'http'), ...body]),
  );
}

/** The servers of an HTTP or HTTPS Balancer. */
export function renderHttpServers(plan: BalancerPlan, context: RenderContext): Token {
  const { tls } = plan.spec;
  for (const module of tls ? ['http_ssl', 'http_v2'] : []) {
    requireModule(context.environment.capabilities, module, ['spec', 'protocol']);
  }
  return lines([renderSite(plan, context), tls?.redirect && renderRedirect(plan, tls.redirect, context)]);
}
