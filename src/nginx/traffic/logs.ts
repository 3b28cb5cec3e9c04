/** The traffic log, which the controller counts, and the access log, which the operator reads. */
import { join } from 'node:path';
import type { BalancerPlan } from '../../plan/model.js';
import type { Block, Environment } from '../context.js';
import type { Layout } from '../layout.js';
import { lines, literal, type Token, word } from '../quote.js';
import { template } from '../template.js';

interface FormatsView {
  traffic: boolean;
  text: boolean;
  json: boolean;
}

interface LogsView {
  off: boolean;
  traffic: { path: Token; format: Token } | false;
  access: { path: Token; format: Token } | false;
}

const renderFormats = {
  http: template<FormatsView>(import.meta.url, 'http'),
  stream: template<FormatsView>(import.meta.url, 'stream'),
};
const render = template<LogsView>(import.meta.url, 'logs');
const renderMark = template<{ key: Token }>(import.meta.url, 'mark');

/** Where nginx notes each finished request for the controller to count. `tallier.ts` reads the format. */
export function trafficLog(layout: Layout): string {
  return join(layout.root, 'traffic.log');
}

function hasLogs({ managed, tuning }: Environment): boolean {
  return managed?.countsTraffic === true || tuning.accessLog !== 'off';
}

function renderLogs(environment: Environment, trafficFormat: 'ek_traffic' | 'ek_traffic_by_pool'): Token {
  const { managed, tuning, layout } = environment;
  // With an empty name nginx writes to the stderr that it inherited, which need not be a file that it could open.
  const output = literal(managed ? '' : '/dev/stdout');
  return render({
    off: !hasLogs(environment),
    traffic: managed?.countsTraffic === true && { path: literal(trafficLog(layout)), format: word(trafficFormat) },
    access: tuning.accessLog !== 'off' && { path: output, format: word(`ek_${tuning.accessLog}`) },
  });
}

/** The logs that every server of a block inherits. */
export function renderBlockLogs(environment: Environment, block: Block): Token {
  const { managed, tuning } = environment;
  const formats = {
    traffic: managed?.countsTraffic === true,
    text: tuning.accessLog === 'text',
    json: tuning.accessLog === 'json',
  };
  return lines([hasLogs(environment) && renderFormats[block](formats), renderLogs(environment, 'ek_traffic')]);
}

/** Goes first in each of a Balancer's servers, so that the logs can say whose request or session it was. */
export function renderServerLogs(plan: BalancerPlan, environment: Environment, block: Block): Token {
  // Two pools may have a member at one address. Only then is the pool worth its third of the line.
  const byPool = block === 'http' && environment.managed?.countsTraffic && plan.pools.length > 1;
  return lines([
    hasLogs(environment) && renderMark({ key: word(plan.key) }),
    byPool && renderLogs(environment, 'ek_traffic_by_pool'),
  ]);
}
