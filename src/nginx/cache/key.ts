/**
 * A cache key has one part to a line: the host, the URI, and then whatever else tells responses apart. Only the body,
 * which comes last, can hold a line break, so no request can spell the key of another.
 */
import type { Cache } from '../../api/settings/cache.js';
import type { StoredUrl } from '../../plan/purge-target.js';
import type { RenderContext } from '../context.js';
import { clientScheme } from '../http/forwarded.js';
import type { Module } from '../pass/modules.js';
import { type Token, value, type Variable, variable } from '../quote.js';
import { requestVariable } from '../request-part.js';

/** Follows a path whose query is left out. nginx accepts no URI with a space. */
const ANY_QUERY = ' ?';

/** What precedes the key in a cache file. */
const KEY_MARK = '\nKEY: ';

function uriLine({ key = [] }: Cache, context: RenderContext): (string | Variable)[] {
  const lists = (type: string): boolean => key.some((part) => part.type === type);
  const whole = lists('URI') || !(lists('Path') || lists('QueryParameter'));
  return whole ? [variable('request_uri')] : [requestVariable(context, { type: 'Path' }), ANY_QUERY];
}

/** A backend builds links from the port and the forwarded host, so one client's must not be served to another. */
function siteParts({ environment }: RenderContext): Variable[] {
  const forwarded = environment.tuning.trustedProxies.length > 0 ? ['ek_forwarded_host', 'ek_forwarded_port'] : [];
  return [clientScheme(environment), ...['http_host', ...forwarded].map(variable)];
}

export function cacheKey(cache: Cache, module: Module, context: RenderContext): Token {
  const posts = cache.methods?.includes('POST') === true;
  const chosen = (cache.key ?? []).filter(({ type }) => !['URI', 'Path', 'Host'].includes(type));
  const rest = [
    ...siteParts(context),
    // Only `proxy` asks with GET in place of HEAD. The others would store an empty body for both.
    ...(posts || module !== 'proxy' ? [variable('request_method')] : []),
    ...(cache.slice === undefined ? [] : [variable('slice_range')]),
    ...chosen.map((part) => requestVariable(context, part)),
    ...(posts ? [variable('content_type'), variable('request_body')] : []),
  ];
  return value(variable('host'), '\n', ...uriLine(cache, context), ...rest.flatMap((part) => ['\n', part]));
}

/** Reads the start of a cache file. Undefined if that does not hold the URL. */
export function storedUrlIn(start: Buffer): StoredUrl | undefined {
  const mark = start.indexOf(KEY_MARK);
  if (mark < 0) return undefined;
  const [host = '', line = '', next] = start.toString('latin1', mark + KEY_MARK.length).split('\n', 3);
  if (next === undefined) return undefined;
  const anyQuery = line.endsWith(ANY_QUERY);
  return { host, uri: anyQuery ? line.slice(0, -ANY_QUERY.length) : line, anyQuery };
}
