/** An upstream with no member gives 502. An empty pool is to give 503, so it gets a member that nginx itself serves. */
import { join } from 'node:path';
import { placeholderPort } from '../../plan/lines.js';
import type { Pool } from '../../plan/model.js';
import type { Block, Environment, RenderContext } from '../context.js';
import { literal, type Token } from '../quote.js';
import { template } from '../template.js';

type Listening = { address: Token } | false;

const render = template<{ http: Listening; stream: Listening }>(import.meta.url, 'placeholder');

export function blockOf(pool: Pool): Block {
  return pool.transport === 'http' ? 'http' : 'stream';
}

/** As `$upstream_addr` shows it. A stream that has its members written in needs no placeholder. */
export function placeholderAddress(
  { responderPort, layout }: Environment,
  transport: Pool['transport'] = 'http',
): string {
  if (responderPort === undefined) return `unix:${join(layout.sockets, 'empty.sock')}`;
  return `127.0.0.1:${placeholderPort(responderPort, transport)}`;
}

/** Has nginx serve the placeholder, and gives its address. */
export function sharePlaceholder(pool: Pool, context: RenderContext): Token {
  const block = blockOf(pool);
  const address = literal(placeholderAddress(context.environment, pool.transport));
  const view = { http: block === 'http' && { address }, stream: block === 'stream' && { address } };
  context.share(block, 'placeholder', render(view));
  return address;
}
