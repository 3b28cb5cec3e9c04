import type { Access } from '../api/settings/access.js';
import { type Token, word } from './quote.js';
import { template } from './template.js';

const render = template<{ deny: Token[]; allow: Token[]; closed: boolean }>(import.meta.url, 'access');

/** Fit for an `http` and a `stream` block alike. An empty `allow` lets nobody in. */
export function renderAccess({ allow, deny = [] }: Access): Token {
  return render({ deny: deny.map(word), allow: (allow ?? []).map(word), closed: allow !== undefined });
}
