import type { Listener } from '../../plan/model.js';
import { has } from '../capabilities.js';
import { believedPeers, renderListen, renderListenAt } from '../config/listen.js';
import type { Environment } from '../context.js';
import { lines, type Token } from '../quote.js';
import { acceptOptions, hasEntrance, httpsEntrance, relays } from '../stream/entrance.js';
import { template } from '../template.js';

interface ListenView {
  listen: Token;
  believed: Token[];
  readsHeader: boolean;
  distrusts: boolean;
}

const render = template<ListenView>(import.meta.url, 'listen');

export function isSecure(listener: Listener): boolean {
  return listener.protocols.includes('HTTPS');
}

/** nginx takes a socket's options only once, so they stand with the port's default server. */
export function renderHttpListen(environment: Environment, listener: Listener, isDefault: boolean): Token {
  const { port, proxyProtocol, routesBySni } = listener;
  const options: string[] = [];
  if (isSecure(listener)) options.push('ssl', ...(has(environment.capabilities, 'http2Directive') ? [] : ['http2']));
  if (isDefault) options.push('default_server', `backlog=${environment.tuning.listenBacklog}`);
  const withHeader = (expected: boolean): string[] => (expected ? [...options, 'proxy_protocol'] : options);
  const accepting = isDefault ? acceptOptions(environment, listener) : [];
  const entrance = hasEntrance(environment, listener);
  const relay = entrance && relays(environment, listener);
  const believed = believedPeers(environment, { proxies: proxyProtocol, relay });
  return render({
    listen: lines([
      !routesBySni && renderListen(environment, port, [...withHeader(proxyProtocol), ...accepting]),
      entrance && renderListenAt(httpsEntrance(environment, listener), withHeader(relay)),
    ]),
    believed,
    readsHeader: believed.length > 0,
    distrusts: proxyProtocol,
  });
}
