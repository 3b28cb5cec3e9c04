import { keepAliveSchema } from '../../api/settings/connecting.js';
import type { Pool } from '../../plan/model.js';
import { has } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { keepsAlive } from '../keep-alive.js';
import { time, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { renderAffinity } from './affinity.js';
import { renderAlgorithm } from './algorithm.js';
import { blockOf } from './placeholder.js';
import { renderServers } from './servers.js';

type KeepAliveView = { connections: number; requests: number; timeout: Token };

interface UpstreamView {
  name: Token;
  zone: Token;
  servers: Token;
  algorithm: Token;
  affinity: Token;
  keepAlive: KeepAliveView | false;
  noKeepAlive: boolean;
}

const render = template<UpstreamView>(import.meta.url, 'upstream');

const DEFAULT_KEEP_ALIVE = keepAliveSchema.parse({});

export function upstreamName(pool: Pool): Token {
  return word(pool.id);
}

function keepAliveView(pool: Pool): KeepAliveView {
  const { connections, requests, timeout } = pool.settings.keepAlive ?? DEFAULT_KEEP_ALIVE;
  return { connections, requests, timeout: time(timeout) };
}

/** The `upstream` block of a pool. Where nginx asks for members itself, the text does not depend on them. */
export function renderUpstream(pool: Pool, context: RenderContext): Token {
  const http = pool.transport === 'http';
  const keepAlive = http && keepsAlive(pool) && keepAliveView(pool);
  return render({
    name: upstreamName(pool),
    // One zone for all pools needs no resizing as members come and go, and only the pages in use take memory.
    zone: word(`ek_${blockOf(pool)}_members`),
    servers: renderServers(pool, context),
    algorithm: renderAlgorithm(pool, context),
    affinity: renderAffinity(pool, context),
    keepAlive,
    noKeepAlive: http && !keepAlive && has(context.environment.capabilities, 'keepaliveByDefault'),
  });
}
