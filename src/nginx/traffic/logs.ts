/** The traffic log, which the controller counts, and the access log, which the operator reads. */
import { join } from 'node:path';
import type { BalancerPlan } from '../../plan/model.js';
import type { Block, Environment } from '../context.js';
import type { Layout } from '../layout.js';
import { lines, literal, type Token, variable, word } from '../quote.js';
import { template } from '../template.js';

interface BlockView {
  text: boolean;
  json: boolean;
  log: Token;
}

interface FormatView {
  http: { name: Token; key: Token; pool: Token } | false;
  stream: { name: Token; key: Token } | false;
}

interface ServerView {
  traffic: { path: Token; format: Token } | false;
  access: { key: Token; log: Token } | false;
}

const renderBlock = {
  http: template<BlockView>(import.meta.url, 'http'),
  stream: template<BlockView>(import.meta.url, 'stream'),
};
const renderAccess = template<{ output: Token; format: Token | false }>(import.meta.url, 'access');
const renderFormat = template<FormatView>(import.meta.url, 'format');
const renderServer = template<ServerView>(import.meta.url, 'server');

/** Where nginx notes each finished request for the controller to count. `tallier.ts` reads the format. */
export function trafficLog(layout: Layout): string {
  return join(layout.root, 'traffic.log');
}

function renderAccessLog({ managed, tuning: { accessLog } }: Environment): Token {
  if (accessLog === 'off') return renderAccess({ output: word('off'), format: false });
  // With an empty name nginx writes to the stderr that it inherited, which need not be a file that it could open.
  return renderAccess({ output: literal(managed ? '' : '/dev/stdout'), format: word(`ek_${accessLog}`) });
}

/** For the head of a block: the access log, which servers that are no Balancer's inherit. */
export function renderBlockLogs(environment: Environment, block: Block): Token {
  const { accessLog } = environment.tuning;
  const log = renderAccessLog(environment);
  return accessLog === 'off'
    ? log
    : renderBlock[block]({ text: accessLog === 'text', json: accessLog === 'json', log });
}

/** Goes before a Balancer's servers. */
export function renderTrafficFormat(plan: BalancerPlan, { managed }: Environment, block: Block): Token {
  if (!managed?.countsTraffic) return lines([]);
  const names = { name: word(plan.id), key: word(plan.key) };
  // The pool only tells apart members with one address.
  const pool = lines([plan.pools.length > 1 && variable('proxy_host')]);
  return renderFormat({ http: block === 'http' && { ...names, pool }, stream: block === 'stream' && names });
}

/** Goes first in each of a Balancer's servers. A server with a log of its own inherits none. */
export function renderServerLogs(plan: BalancerPlan, environment: Environment): Token {
  const { managed, tuning, layout } = environment;
  return renderServer({
    traffic: managed?.countsTraffic === true && { path: literal(trafficLog(layout)), format: word(plan.id) },
    access: tuning.accessLog !== 'off' && { key: word(plan.key), log: renderAccessLog(environment) },
  });
}
