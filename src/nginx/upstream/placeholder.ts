/** An upstream with no member gives 502. An empty pool is to give 503, so it gets a member that nginx itself serves. */
import { join } from 'node:path';
import { placeholderPort } from '../../plan/lines.js';
import type { Pool } from '../../plan/model.js';
import type { Block, RenderContext } from '../context.js';
import { literal, type Token } from '../quote.js';
import { template } from '../template.js';

type Listening = { address: Token } | false;

const render = template<{ http: Listening; stream: Listening }>(import.meta.url, 'placeholder');

export function blockOf(pool: Pool): Block {
  return pool.transport === 'http' ? 'http' : 'stream';
}

/** Has nginx serve the placeholder, and gives its address. A stream that has its members written in needs none. */
export function sharePlaceholder(pool: Pool, context: RenderContext): Token {
  const { responderPort, layout } = context.environment;
  const block = blockOf(pool);
  const address = literal(
    responderPort === undefined
      ? `unix:${join(layout.sockets, 'empty.sock')}`
      : `127.0.0.1:${placeholderPort(responderPort, pool.transport)}`,
  );
  const view = { http: block === 'http' && { address }, stream: block === 'stream' && { address } };
  context.share(block, 'placeholder', render(view));
  return address;
}
