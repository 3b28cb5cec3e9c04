import { DEFAULT_POOL } from '../../api/backend-server.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import { poolNamed } from '../../plan/routes.js';
import { requireFeature, requireModule } from '../capabilities.js';
import { believedPeers } from '../config/listen.js';
import type { Environment, RenderContext } from '../context.js';
import { renderTls } from '../http/tls.js';
import { lines, type Token } from '../quote.js';
import { template } from '../template.js';
import { renderServerLogs } from '../traffic/logs.js';
import { renderAlias } from './alias.js';
import { hasEntrance, streamEntrance } from './entrance.js';
import { renderGuards } from './guards.js';
import { renderStreamListen } from './listen.js';
import { renderStreamPass } from './pass.js';

const render = template<{ listen: Token; closed: boolean; body: Token }>(import.meta.url, 'server');

function requireSupport(environment: Environment, listener: Listener, { spec, key }: BalancerPlan): void {
  const { capabilities } = environment;
  if (spec.tls) requireModule(capabilities, 'stream_ssl', ['spec', 'protocol']);
  if (listener.proxyProtocol) requireModule(capabilities, 'stream_realip', ['spec', 'acceptProxyProtocol']);
  // A router would ask this too, but it is in no Balancer's section, so its refusal would be everyone's.
  believedPeers(environment, { proxies: listener.proxyProtocol, relay: false });
  // Also while it has the port to itself: a newer neighbour must not be able to take it out of service.
  if (key in listener.senders && spec.protocol !== 'TCP')
    requireFeature(capabilities, 'streamPass', ['spec', 'sendProxyProtocol']);
}

function renderBody(plan: BalancerPlan, context: RenderContext): Token {
  return lines([
    renderServerLogs(plan, context.environment, 'stream'),
    renderGuards(plan, context),
    plan.spec.tls && renderTls(plan, plan.spec.tls, context),
    renderStreamPass(poolNamed(plan, DEFAULT_POOL), context),
  ]);
}

/** The servers of a Balancer whose connections or datagrams are passed on unread. */
export function renderStreamServers(plan: BalancerPlan, context: RenderContext): Token {
  const { environment } = context;
  const listener = context.listener(plan.spec.protocol === 'UDP' ? 'udp' : 'tcp', plan.port);
  requireSupport(environment, listener, plan);
  const entrance = hasEntrance(environment, listener) ? streamEntrance(environment, plan) : undefined;
  const options = plan.spec.tls && !plan.closed ? ['ssl'] : [];
  const ways = { public: !listener.routesBySni, entrance, options };
  if (plan.closed)
    return render({ listen: renderStreamListen(environment, listener, ways), closed: true, body: lines([]) });
  const alias = entrance !== undefined && plan.key in listener.senders && renderAlias(plan, listener, options, context);
  const listen = renderStreamListen(environment, listener, alias ? { ...ways, entrance: undefined } : ways);
  return lines([
    alias && alias.forwarder,
    render({ listen: lines([alias && alias.listen, listen]), closed: false, body: renderBody(plan, context) }),
  ]);
}
