/** The lines of a rewrite stand around those that pass the request on, which then see the new path. */
import type { Rewrite } from '../../api/settings/rewrite.js';
import { highestCapture } from '../../api/settings/url.js';
import { literal, type Token, type Variable, variable } from '../quote.js';
import { template } from '../template.js';
import type { Place } from './content.js';
import { fillGroups, renderEncodedTarget, replacePrefix } from './paths.js';

interface RewriteView {
  encoded: Token | false;
  pattern: Token;
  replacement: Token;
  /** Of several `if` blocks that hold, only the last one's settings count. So these come after ours. */
  pass: Token;
}

const render = template<RewriteView>(import.meta.url, 'rewrite');

/** See `Forwarding`. A path that takes nothing from the request has no encoding to keep. */
export function targetOf({ prefix, path = '' }: Rewrite): Variable | undefined {
  return prefix !== undefined || highestCapture(path) > 0 ? variable('ek_target') : undefined;
}

/** `path` has no `$`, and may have a query. */
export function withFixedPath(path: string, pass: Token): Token {
  return render({ encoded: false, pattern: literal('^'), replacement: literal(path), pass });
}

export function withRewrite({ route, context }: Place, rewrite: Rewrite, pass: Token): Token {
  const { prefix, path = '' } = rewrite;
  if (!targetOf(rewrite)) return withFixedPath(path, pass);
  const change = prefix === undefined ? fillGroups(route.spec, path) : replacePrefix(route.spec.path, prefix);
  const encoded = renderEncodedTarget(change, [variable('is_args'), variable('args')], context);
  return render({ encoded, pattern: change.decoded, replacement: literal(change.replacement), pass });
}
