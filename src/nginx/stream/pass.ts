/** Handing a connection, or a client's datagrams, to a pool. */
import { backendTlsOf } from '../../plan/backend-tls.js';
import type { Pool } from '../../plan/model.js';
import { requireModule } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { renderBackendTls } from '../pass/backend-tls.js';
import { time, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { upstreamName } from '../upstream/upstream.js';

interface PassView {
  upstream: Token;
  connect: Token;
  idle: Token;
  tries: number;
  retryTimeout: Token;
  requests: number | false;
  responses: { count: number } | false;
  source: Token | false;
  proxyProtocol: boolean;
  tls: Token | false;
}

const render = template<PassView>(import.meta.url, 'pass');

export function renderStreamPass(pool: Pool, context: RenderContext): Token {
  const { timeouts, retries, udp, sourceAddress, sendProxyProtocol } = pool.settings;
  const secure = backendTlsOf(pool) !== undefined;
  if (secure) requireModule(context.environment.capabilities, 'stream_ssl', ['spec', 'backendTLS']);
  return render({
    upstream: upstreamName(pool),
    connect: time(timeouts?.connect ?? '5s'),
    // A pinned Balancer has the timeouts of HTTP.
    idle: time(timeouts?.idle ?? timeouts?.read ?? (pool.transport === 'udp' ? '30s' : '1h')),
    tries: retries?.tries ?? 10,
    retryTimeout: time(retries?.timeout ?? '30s'),
    requests: udp?.requests ?? false,
    responses: udp?.responses !== undefined && { count: udp.responses },
    source: sourceAddress !== undefined && word(sourceAddress),
    proxyProtocol: sendProxyProtocol === true,
    tls: secure && renderBackendTls(pool, 'proxy', context),
  });
}
