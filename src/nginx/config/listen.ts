import { joinHostPort } from '../../api/address.js';
import { Unsupported } from '../capabilities.js';
import type { Environment } from '../context.js';
import { lines, list, type Token, word } from '../quote.js';
import { template } from '../template.js';

const render = template<{ parameters: Token }>(import.meta.url, 'listen');

/** The addresses that every public port is opened on. */
export function listenAddresses({ bind, ipv6 }: Pick<Environment, 'bind' | 'ipv6'>): string[] {
  if (bind !== undefined) return [bind];
  return ipv6 ? ['0.0.0.0', '::'] : ['0.0.0.0'];
}

export function renderListenAt(address: string, options: readonly string[]): Token {
  return render({ parameters: list([address, ...options].map(word)) });
}

export function renderListen(environment: Environment, port: number, options: readonly string[]): Token {
  return lines(listenAddresses(environment).map((address) => renderListenAt(joinHostPort(address, port), options)));
}

/** The peers whose PROXY header is believed: the operator's proxies on a public port, and nginx's own relay. */
export function believedPeers({ tuning }: Environment, from: { proxies: boolean; relay: boolean }): Token[] {
  if (from.proxies && tuning.trustedProxies.length === 0) {
    const message = 'no proxy is trusted to send the header; the operator can name them with --trusted-proxies';
    throw new Unsupported(['spec', 'acceptProxyProtocol'], message);
  }
  return [...(from.proxies ? tuning.trustedProxies : []), ...(from.relay ? ['unix:'] : [])].map(word);
}
