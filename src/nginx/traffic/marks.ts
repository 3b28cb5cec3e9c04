import type { BalancerPlan } from '../../plan/model.js';
import type { RenderContext } from '../context.js';
import { lines, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { hasLogs } from './logs.js';

const render = template<{ key: Token }>(import.meta.url, 'marks');

/** Goes first in a server, so that the logs can say whose request or session it was. */
export function trafficMarks(plan: BalancerPlan, context: RenderContext): Token {
  return lines([hasLogs(context.environment) && render({ key: word(plan.key) })]);
}
