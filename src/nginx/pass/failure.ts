/** Named locations that only decide on a status, so that the route's error pages apply to it. */
import { WHOLE_PROTOCOLS } from '../../api/settings/backend-protocol.js';
import type { Pool } from '../../plan/model.js';
import { backendProtocolOf } from '../../plan/passing.js';
import { type Content, type Fallback, type Place, plainContent } from '../http/content.js';
import { renderReturn } from '../http/return.js';
import { escapeRegex, lines, literal, type Token } from '../quote.js';
import { template } from '../template.js';
import { placeholderAddress } from '../upstream/placeholder.js';
import { upstreamName } from '../upstream/upstream.js';

const renderCheck = template<{ placeholder: Token }>(import.meta.url, 'failure');
const renderAgain = template<{ interrupted: Token }>(import.meta.url, 'again');

/** The start of the names of the fallbacks between one route and one pool. */
export function fallbackPrefix(pool: Pool, { route }: Place): string {
  return `@pass_${route.index ?? 'rest'}_${pool.name}`;
}

/** The member of an empty pool speaks only plain HTTP. Under other protocols its 503 arrives as a failure. */
export function renderEmptyCheck({ context }: Place): Token {
  const address = placeholderAddress(context.environment);
  return renderCheck({ placeholder: literal(`(^| )${escapeRegex(address)}$`) });
}

export function answerWith(name: string, status: number): Fallback {
  return { name, statuses: [], content: plainContent(renderReturn(status)) };
}

export function emptyPoolFallback(pool: Pool, place: Place): Fallback {
  const { name, content } = answerWith(`${fallbackPrefix(pool, place)}_502`, 502);
  const directives = lines([renderEmptyCheck(place), content.directives]);
  return { name, statuses: [502], content: { ...content, directives } };
}

/**
 * nginx tries no member once the pool has changed under a request. That is just what happens when a member dies:
 * requests hang on it, and it is removed. It can also happen in the instant before a request's first attempt.
 */
export function retriesAcrossChanges(pool: Pool, { settings, context }: Place): boolean {
  const whole = WHOLE_PROTOCOLS.includes(backendProtocolOf(pool)) && settings.buffering?.requests !== false;
  return whole && context.environment.responderPort !== undefined;
}

/** The pool's name ends the list of attempts only where none was made, or nginx had judged another one safe. */
export function againFallback(pool: Pool, place: Place, attempt: Content): Fallback {
  const check = renderAgain({ interrupted: literal(`(^| )${String(upstreamName(pool))}$`) });
  const directives = lines([backendProtocolOf(pool) !== 'HTTP' && renderEmptyCheck(place), check, attempt.directives]);
  return { name: `${fallbackPrefix(pool, place)}_again`, statuses: [502], content: { ...attempt, directives } };
}
