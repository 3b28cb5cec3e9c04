/**
 * nginx writes the address on which a server got the connection into the PROXY header, and the path of a private
 * socket would make it invalid. So a Balancer that sends the header from behind a router takes one more step, to a
 * loopback address of its own with the public port. Under a wildcard listener that address needs no socket.
 */
import { isIPv6 } from 'node:net';
import { joinHostPort } from '../../api/address.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import { listenAddresses, renderListenAt } from '../config/listen.js';
import type { RenderContext } from '../context.js';
import { lines, type Token, variable, word } from '../quote.js';
import { template } from '../template.js';
import { streamEntrance } from './entrance.js';
import { renderStreamListen } from './listen.js';

interface AliasView {
  /** The header's two addresses must be of one family. */
  choice: { target: Token; four: Token; six: Token } | false;
  listen: Token;
  target: Token;
}

const render = template<AliasView>(import.meta.url, 'alias');

export interface Alias {
  /** The server on the Balancer's private socket. */
  forwarder: Token;
  /** For the Balancer's own server. */
  listen: Token;
}

export function renderAlias(
  plan: BalancerPlan,
  listener: Listener,
  options: readonly string[],
  { environment }: RenderContext,
): Alias {
  const number = listener.senders[plan.key] ?? 0;
  const ip = `127.254.${number >> 8}.${number & 255}`;
  const aliases = listenAddresses(environment).map((address) => ({
    address: joinHostPort(isIPv6(address) ? `::ffff:${ip}` : ip, listener.port),
    options: isIPv6(address) && /[^0:]/.test(address) ? ['ipv6only=off'] : [],
  }));
  const [first = word(ip), six] = aliases.map(({ address }) => word(address));
  const target = six ? variable(`ek_alias_${plan.id}`) : first;
  const ways = { public: false, entrance: streamEntrance(environment, plan), options: [] };
  return {
    forwarder: render({
      choice: six !== undefined && { target, four: first, six },
      listen: renderStreamListen(environment, listener, ways),
      target,
    }),
    listen: lines(aliases.map((alias) => renderListenAt(alias.address, [...options, ...alias.options]))),
  };
}
