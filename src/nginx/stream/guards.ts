import type { BalancerPlan } from '../../plan/model.js';
import { renderAccess } from '../access.js';
import type { RenderContext } from '../context.js';
import { lines, type Token, word } from '../quote.js';
import { template } from '../template.js';

type LimitView = { zone: Token; connections: number };

const render = template<{ access: Token; limit: LimitView | false }>(import.meta.url, 'guards');
const renderZone = template<{ zone: Token }>(import.meta.url, 'zone');

/** Each Balancer counts in a zone of its own. That has room for 120,000 clients, and takes memory only as they come. */
function limitView(plan: BalancerPlan, connections: number, context: RenderContext): LimitView {
  const zone = word(`ek_clients_${plan.id}`);
  context.share('stream', String(zone), renderZone({ zone }));
  return { zone, connections };
}

/** Who gets in. nginx decides that before a TLS handshake, and before it chooses a member. */
export function renderGuards(plan: BalancerPlan, context: RenderContext): Token {
  const { access, connectionLimit } = plan.spec;
  return render({
    access: lines([access && renderAccess(access)]),
    limit: connectionLimit !== undefined && limitView(plan, connectionLimit.connections, context),
  });
}
