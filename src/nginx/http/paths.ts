/** Making a new path from the one that a route matched. nginx matches the decoded path, where `%2F` is lost. */
import type { RouteSpec } from '../../api/settings/routes.js';
import { escapeRegex, literal, type Token } from '../quote.js';
import { sharedVariable } from './variables.js';

/** The path as the client wrote it. */
export const rawPath = sharedVariable(import.meta.url, 'raw-path');

export interface Substitution {
  /** For the decoded path. It matches every request of the route. Neither pattern matches empty text. */
  decoded: Token;
  /** For `rawPath`, with the same groups. It may miss. */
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
  const pattern = literal(`(?!\\A\\z)(?:${path})`);
  return { decoded: pattern, raw: pattern, replacement };
}
