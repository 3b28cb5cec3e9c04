import { messageOf } from '../../api/fault.js';
import { isStream } from '../../api/settings/stream-faults.js';
import { claimsOf, portName } from '../../plan/claims.js';
import { digest } from '../../plan/digest.js';
import type { BalancerPlan, Listener, Refusal } from '../../plan/model.js';
import { Unsupported } from '../capabilities.js';
import { type Block, type Environment, RenderContext } from '../context.js';
import { renderHttpServers, renderRedirect } from '../http/server.js';
import { lines, type Token, TooLong, word } from '../quote.js';
import { requireRouter } from '../stream/entrance.js';
import { useStreams } from '../stream/module.js';
import { renderStreamServers } from '../stream/server.js';
import { indent, template } from '../template.js';
import { renderUpstream } from '../upstream/upstream.js';
import { tooLongFault } from './too-long.js';

/** One Balancer's part of the config. It depends on no other Balancer, beyond the listeners that they share. */
export interface Section extends Pick<RenderContext, 'files' | 'shared' | 'modules'> {
  plan: BalancerPlan;
  /** Indented for its place in the config. Empty for a block that the Balancer has nothing in. */
  text: Record<Block, Token>;
  /** Equal for sections that nginx would treat alike. */
  digest: string;
}

export type Listeners = ReadonlyMap<string, Listener>;

const render = template<{ key: Token; body: Token }>(import.meta.url, 'section');

export function indexListeners(listeners: readonly Listener[]): Map<string, Listener> {
  return new Map(listeners.map((listener) => [portName(listener), listener]));
}

export function listenersOf(plan: BalancerPlan, listeners: Listeners): Listener[] {
  return claimsOf(plan).flatMap((claim) => listeners.get(portName(claim)) ?? []);
}

function renderBlocks(plan: BalancerPlan, context: RenderContext): Record<Block, Token> {
  const upstreams = (block: Block): Token[] =>
    plan.pools
      .filter((pool) => (pool.transport === 'http') === (block === 'http'))
      .map((pool) => renderUpstream(pool, context));
  const streams = isStream(plan.spec);
  // A staged plan can have the pools of another protocol.
  if (streams || plan.pools.some(({ transport }) => transport !== 'http')) useStreams(context);
  const redirect = plan.spec.tls?.redirect;
  const http = streams ? redirect && renderRedirect(plan, redirect, context) : renderHttpServers(plan, context);
  return {
    http: lines([...upstreams('http'), http]),
    stream: lines([...upstreams('stream'), streams && renderStreamServers(plan, context)]),
  };
}

function titled(plan: BalancerPlan, body: Token): Token {
  return String(body) === '' ? body : indent(render({ key: word(plan.key), body }), 1);
}

/** Whatever goes wrong here is this Balancer's alone. */
export function renderSection(plan: BalancerPlan, listeners: Listeners, environment: Environment): Section | Refusal {
  const own = listenersOf(plan, listeners);
  const context = new RenderContext(environment, own);
  try {
    for (const listener of own) if (listener.routedFor === plan.key) requireRouter(environment, listener);
    const { http, stream } = renderBlocks(plan, context);
    const text = { http: titled(plan, http), stream: titled(plan, stream) };
    const { files, shared, modules } = context;
    const all = lines([text.http, text.stream, ...shared.http.values(), ...shared.stream.values()]);
    return { plan, text, files, shared, modules, digest: digest(String(all)) };
  } catch (error) {
    if (error instanceof Unsupported) return { plan, reason: 'UnsupportedByNginx', fault: error.fault };
    if (error instanceof TooLong) return { plan, reason: 'RefusedByNginx', fault: tooLongFault(plan, error) };
    return {
      plan,
      reason: 'RefusedByNginx',
      fault: { path: ['spec'], message: `cannot be rendered: ${messageOf(error)}` },
    };
  }
}

export function isRefusal(rendered: Section | Refusal): rendered is Refusal {
  return 'fault' in rendered;
}
