import type { Pool } from '../../plan/model.js';
import { has } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { type Token, value, variable, word } from '../quote.js';
import { requestVariable } from '../request-part.js';
import { template } from '../template.js';

interface AlgorithmView {
  hash: { key: Token } | false;
  random: boolean;
  randomTwo: boolean;
  leastConnections: boolean;
  leastTime: { until: Token } | false;
}

const render = template<AlgorithmView>(import.meta.url, 'algorithm');

/** The parts are joined with nothing between them, so a request that has none has no key and goes round robin. */
function hashKey({ settings: { algorithm, hash } }: Pool, context: RenderContext): Token | undefined {
  if (algorithm === 'SourceIP') return value(variable('remote_addr'));
  if (algorithm !== 'Hash' || !hash) return undefined;
  return value(...hash.key.map((part) => requestVariable(context, part)));
}

export function renderAlgorithm(pool: Pool, context: RenderContext): Token {
  const { algorithm } = pool.settings;
  const key = hashKey(pool, context);
  const native = algorithm === 'LeastTime' && has(context.environment.capabilities, 'leastTime');
  return render({
    hash: key !== undefined && { key },
    random: algorithm === 'Random',
    randomTwo: algorithm === 'RandomTwo',
    // Without `least_time`, the controller shifts weights and nginx weighs open requests against them.
    leastConnections: algorithm === 'LeastConnections' || (algorithm === 'LeastTime' && !native),
    leastTime: native && { until: word({ http: 'header', tcp: 'connect', udp: 'first_byte' }[pool.transport]) },
  });
}
