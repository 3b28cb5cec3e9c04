import { isStream } from '../../api/settings/stream-faults.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import type { Environment } from '../context.js';
import { literal, type Token, variable, word } from '../quote.js';
import { template } from '../template.js';
import { deadEnd, httpsEntrance, relays, streamEntrance } from './entrance.js';
import { renderStreamListen } from './listen.js';

interface RouterView {
  target: Token;
  fallback: Token;
  names: { name: Token; entrance: Token }[];
  listen: Token;
  relays: boolean;
  handOver: Token;
}

const render = template<RouterView>(import.meta.url, 'router');

/** These are hostnames too, but a `map` takes them for its own words unless they are escaped. */
const MAP_WORDS = new Set(['default', 'include', 'hostnames', 'volatile']);

/** Sends each connection on a shared port to the Balancer that its handshake names. `plans` are those on the port. */
export function renderRouter(environment: Environment, listener: Listener, plans: readonly BalancerPlan[]): Token {
  const https = httpsEntrance(environment, listener);
  const entranceOf = (plan: BalancerPlan): string => (isStream(plan.spec) ? streamEntrance(environment, plan) : https);
  const catchAll = plans.find(({ key }) => key === listener.catchAll);
  const unknown = listener.protocols.includes('HTTPS') ? https : deadEnd(environment);
  const relayed = relays(environment, listener);
  return render({
    target: variable(`ek_route_${listener.port}`),
    fallback: word(catchAll ? entranceOf(catchAll) : unknown),
    names: plans.flatMap((plan) => {
      const entrance = word(entranceOf(plan));
      return plan.hostnames.map((name) => ({
        name: literal(MAP_WORDS.has(name) ? `\\${name}` : name),
        entrance,
      }));
    }),
    listen: renderStreamListen(environment, listener, { public: true, options: [] }),
    relays: relayed,
    handOver: word(relayed ? 'proxy_pass' : 'pass'),
  });
}
