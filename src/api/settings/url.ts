import { matching } from '../fields.js';

/** A capture may stand only after the first slash, so that no request can choose the host. */
export const url = matching(
  /^(https?:\/\/[A-Za-z0-9._:\x5b\x5d-]+)?(\/([!#%-;=?-\x5b\x5d-~]|\$[1-9])*)?$/,
  2048,
  'a URL such as "https://example.com/new" or a path such as "/new", with spaces, quotes and "$" percent-encoded',
)
  .min(1)
  .refine((value) => !value.startsWith('//'), 'must start with "https://", "http://" or a single "/"')
  .refine((value) => !splitUrl(value).fragment.includes('$'), 'must not have a capture after "#"');

/** The highest of `$1` to `$9` in `text`, or 0. */
export function highestCapture(text: string): number {
  return Math.max(0, ...[...text.matchAll(/\$([1-9])/g)].map(([, digit]) => Number(digit)));
}

export interface UrlParts {
  /** All before the query. */
  base: string;
  /** Each with its `?` or `#`, or empty. */
  query: string;
  fragment: string;
}

export function splitUrl(text: string): UrlParts {
  const [, base = '', query = '', fragment = ''] = /^([^?#]*)([^#]*)(.*)$/.exec(text) ?? [];
  return { base, query, fragment };
}
