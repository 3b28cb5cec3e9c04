import type { Listener } from '../../plan/model.js';
import { believedPeers, renderListen, renderListenAt } from '../config/listen.js';
import type { Environment } from '../context.js';
import { lines, type Token } from '../quote.js';
import { template } from '../template.js';
import { acceptOptions, relays } from './entrance.js';

const render = template<{ listen: Token; believed: Token[] }>(import.meta.url, 'listen');

export interface Ways {
  /** Whether the server holds the port itself. */
  public: boolean;
  /** The private socket on which a router reaches it. */
  entrance?: string;
  options: readonly string[];
}

/** Without `reuseport`, the datagrams of one client would be spread over the workers, each with its own session. */
function portOptions(environment: Environment, listener: Listener): string[] {
  if (listener.transport === 'udp') return ['udp', 'reuseport'];
  const options = [`backlog=${environment.tuning.listenBacklog}`, ...acceptOptions(environment, listener)];
  return listener.proxyProtocol ? [...options, 'proxy_protocol'] : options;
}

/** Where a stream server listens, and whose word on the client's address it takes. */
export function renderStreamListen(environment: Environment, listener: Listener, ways: Ways): Token {
  const { entrance, options } = ways;
  const relayed = entrance !== undefined && relays(environment, listener);
  const relayOptions = relayed ? ['proxy_protocol', `backlog=${environment.tuning.listenBacklog}`] : [];
  return render({
    listen: lines([
      ways.public && renderListen(environment, listener.port, [...options, ...portOptions(environment, listener)]),
      entrance !== undefined && renderListenAt(entrance, [...options, ...relayOptions]),
    ]),
    believed: believedPeers(environment, { proxies: ways.public && listener.proxyProtocol, relay: relayed }),
  });
}
