/** Named locations that only decide on a status, so that the route's error pages apply to it. */
import type { Pool } from '../../plan/model.js';
import type { Fallback, Place } from '../http/content.js';
import { escapeRegex, lines, literal, type Token } from '../quote.js';
import { template } from '../template.js';
import { sharePlaceholder } from '../upstream/placeholder.js';

const renderCheck = template<{ placeholder: Token }>(import.meta.url, 'failure');
const renderStatus = template<{ status: number }>(import.meta.url, 'status');

/** The start of the names of the fallbacks between one route and one pool. */
export function fallbackPrefix(pool: Pool, { route }: Place): string {
  return `@pass_${route.index ?? 'rest'}_${pool.name}`;
}

/** The member of an empty pool speaks only plain HTTP. Under other protocols its 503 arrives as a failure. */
export function renderEmptyCheck(pool: Pool, { context }: Place): Token {
  const address = String(sharePlaceholder(pool, context)).slice(1, -1);
  return renderCheck({ placeholder: literal(`(^| )${escapeRegex(address)}$`) });
}

export function answerWith(name: string, status: number): Fallback {
  return {
    name,
    statuses: [],
    content: { directives: renderStatus({ status }), responseHeaders: new Map(), fallbacks: [] },
  };
}

export function emptyPoolFallback(pool: Pool, place: Place): Fallback {
  const { name, content } = answerWith(`${fallbackPrefix(pool, place)}_502`, 502);
  const directives = lines([renderEmptyCheck(pool, place), content.directives]);
  return { name, statuses: [502], content: { ...content, directives } };
}
