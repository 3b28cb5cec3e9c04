/** Making a new path from the one that a route matched. nginx matches the decoded path, where `%2F` is lost. */
import type { RouteSpec } from '../../api/settings/routes.js';
import type { RenderContext } from '../context.js';
import { escapeRegex, literal, type Token, value, type Variable, variable } from '../quote.js';
import { template } from '../template.js';
import { sharedVariable } from './variables.js';

const renderGroup = template<{ name: Variable; number: number }>(import.meta.url, 'group');
const renderEncoded = template<{ source: Variable; pattern: Token; target: Token }>(import.meta.url, 'encoded');

/** The path as the client wrote it. */
export const rawPath = sharedVariable(import.meta.url, 'raw-path');

export interface Substitution {
  /** For the decoded path. It matches every request of the route. */
  decoded: Token;
  /** For `rawPath`, with the same groups. It may miss, and never matches empty text. */
  raw: Token;
  /** Has no `$` but those of captures, which the schemas see to. */
  replacement: string;
}

function encodePath(path: string): string {
  return path.replace(/[^\w.~!$&'()*+,;=:@/-]/gu, (character) =>
    Buffer.from(character).toString('hex').toUpperCase().replace(/../g, '%$&'),
  );
}

/** Puts `replacement` in place of a Prefix, with exactly one slash before what follows. */
export function replacePrefix(prefix: string, replacement: string): Substitution {
  const rest = replacement.endsWith('/') ? '(?:/|\\z)(.*)' : '(/.*|\\z)';
  const pattern = (path: string): Token => literal(`(?s)^(?=/)${path === '/' ? '' : escapeRegex(path)}${rest}`);
  return { decoded: pattern(prefix), raw: pattern(encodePath(prefix)), replacement: `${replacement}$1` };
}

/** Fills the groups of a Regex route into `replacement`. */
export function fillGroups({ path }: RouteSpec, replacement: string): Substitution {
  return { decoded: literal(path), raw: literal(`(?!\\A\\z)(?:${path})`), replacement };
}

/** A group of the last match, untouched. `set` would percent-encode `$1` a second time. */
function group(number: number, context: RenderContext): Variable {
  const name = variable(`ek_group_${number}`);
  context.share('http', name.name, renderGroup({ name, number }));
  return name;
}

/** Sets `$ek_target` to the new path, encoded as the client wrote it, and `ending`. Leaves it alone if `raw` misses. */
export function renderEncodedTarget(
  { raw, replacement }: Substitution,
  ending: readonly Variable[],
  context: RenderContext,
): Token {
  const parts = replacement.split(/\$([1-9])/).map((part, index) => (index % 2 ? group(Number(part), context) : part));
  return renderEncoded({ source: rawPath(context), pattern: raw, target: value(...parts, ...ending) });
}
