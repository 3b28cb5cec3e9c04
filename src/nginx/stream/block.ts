import { isStream } from '../../api/settings/stream-faults.js';
import type { BalancerPlan, Listener } from '../../plan/model.js';
import { nameTableSizes, type TableSizes } from '../config/tables.js';
import type { Environment } from '../context.js';
import { lines, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { renderBlockLogs } from '../traffic/logs.js';
import { deadEnd } from './entrance.js';
import { renderRouter } from './router.js';

interface StreamView {
  names: TableSizes;
  variablesMax: number;
  tcpNodelay: Token;
  tls: boolean;
  logs: Token;
  deadEnd: Token | false;
  routers: Token;
}

const render = template<StreamView>(import.meta.url, 'block');

type Routed = { listener: Listener; onPort: BalancerPlan[] };

/** A port gets its router only along with a stream on it, so that an HTTPS Balancer is never blamed for the router. */
function routedPorts(listeners: readonly Listener[], plans: readonly BalancerPlan[]): Routed[] {
  const ports = new Map<number, Routed>();
  for (const listener of listeners) if (listener.routesBySni) ports.set(listener.port, { listener, onPort: [] });
  for (const plan of plans) if (plan.spec.protocol !== 'UDP') ports.get(plan.port)?.onPort.push(plan);
  return [...ports.values()].filter(({ onPort }) => onPort.some(({ spec }) => isStream(spec)));
}

/** What stands in the `stream` block before the Balancers. */
export function renderStreamHead(
  environment: Environment,
  listeners: readonly Listener[],
  plans: readonly BalancerPlan[],
): Token {
  const routed = routedPorts(listeners, plans);
  return render({
    names: nameTableSizes(routed.flatMap(({ onPort }) => onPort.flatMap(({ hostnames }) => hostnames))),
    variablesMax: 2048 + 16 * plans.length,
    tcpNodelay: word(environment.tuning.tcpNodelay ? 'on' : 'off'),
    tls: plans.some(({ spec }) => spec.tls !== undefined && isStream(spec)),
    logs: renderBlockLogs(environment, 'stream'),
    deadEnd: routed.length > 0 && word(deadEnd(environment)),
    routers: lines(routed.map(({ listener, onPort }) => renderRouter(environment, listener, onPort))),
  });
}
