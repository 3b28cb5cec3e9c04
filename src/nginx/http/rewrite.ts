import type { Rewrite } from '../../api/settings/rewrite.js';
import { highestCapture } from '../../api/settings/url.js';
import { literal, type Token, type Variable, variable } from '../quote.js';
import { template } from '../template.js';
import type { Place } from './content.js';
import { fillGroups, rawPath, replacePrefix } from './paths.js';

interface RewriteView {
  encoded: { source: Variable; pattern: Token; target: Token } | false;
  pattern: Token;
  replacement: Token;
}

const render = template<RewriteView>(import.meta.url, 'rewrite');

export interface Rewriting {
  /** They end the location's script, so they go last. */
  directives: Token;
  /** See `Forwarding`. */
  target?: Variable;
}

/** `path` has no `$`, and may have a query. */
export function renderFixedPath(path: string): Token {
  return render({ encoded: false, pattern: literal('^'), replacement: literal(path) });
}

export function renderRewrite({ route, context }: Place, { prefix, path = '' }: Rewrite): Rewriting {
  if (prefix === undefined && highestCapture(path) === 0) return { directives: renderFixedPath(path) };
  const { decoded, raw, replacement } =
    prefix === undefined ? fillGroups(route.spec, path) : replacePrefix(route.spec.path, prefix);
  const encoded = { source: rawPath(context), pattern: raw, target: literal(`${replacement}$is_args$args`) };
  return {
    directives: render({ encoded, pattern: decoded, replacement: literal(replacement) }),
    target: variable('ek_target'),
  };
}
