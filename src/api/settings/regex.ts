import { messageOf } from '../fault.js';

/** Throws on a pattern that is not valid. Inline flags, atomic groups and possessive quantifiers are PCRE's own. */
function portable(pattern: string): RegExp {
  return new RegExp(
    pattern
      .replace(/\(\?[imsx]+\)/g, '')
      .replace(/\(\?([imsx]+:|>)/g, '(?:')
      .replace(/([*+?}])\+/g, '$1'),
  );
}

/** Catches the usual mistakes offline. nginx's PCRE has the last word. */
export function regexFault(pattern: string): string | undefined {
  if (/\(\?(P?<(?![=!])|')/.test(pattern)) return 'must not have named groups, which nginx turns into variables';
  if (pattern.includes('(*')) return 'must not have PCRE verbs such as "(*UTF8)"';
  try {
    portable(pattern);
    return undefined;
  } catch (error) {
    return `must be a valid regular expression (${messageOf(error).split(': ').at(-1)?.toLowerCase()})`;
  }
}

/** Counted from the text: a user's pattern is never run in this process. */
export function groupCount(pattern: string): number {
  return pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, '_').match(/\((?!\?)/g)?.length ?? 0;
}
