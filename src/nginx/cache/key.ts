/**
 * A cache key has one part to a line: the host, the URI, and then whatever else tells responses apart. Only the decoded
 * path, which follows from the URI, and the body, which comes last, can hold a line break. So no request can spell the
 * key of another.
 */
import type { Cache } from '../../api/settings/cache.js';
import type { StoredUrl } from '../../plan/purge-target.js';
import type { RenderContext } from '../context.js';
import type { Place } from '../http/content.js';
import { clientScheme } from '../http/forwarded.js';
import type { Module } from '../pass/modules.js';
import { type Token, value, type Variable, variable } from '../quote.js';
import { requestVariable } from '../request-part.js';
import { template } from '../template.js';
import { partVariable } from './parts.js';

const renderMoved = template<{ both: Token; now: Token; result: Variable }>(import.meta.url, 'moved');

/** Follows a path whose query is left out. nginx accepts no URI with a space. */
const ANY_QUERY = ' ?';

/** What precedes the key in a cache file. */
const KEY_MARK = '\nKEY: ';

function hasWholeQuery({ key = [] }: Cache): boolean {
  const lists = (type: string): boolean => key.some((part) => part.type === type);
  return lists('URI') || !(lists('Path') || lists('QueryParameter'));
}

/**
 * What is fetched, where that differs from what was asked for. A backend's X-Accel-Redirect can lead one URL to another
 * file for each client.
 */
function moved(asked: Variable, whole: boolean, context: RenderContext): Variable {
  const now = (whole ? ['uri', 'is_args', 'args'] : ['uri']).map(variable);
  const result = variable(whole ? 'ek_moved_uri' : 'ek_moved_path');
  context.share('http', result.name, renderMoved({ both: value(asked, '\n', ...now), now: value(...now), result }));
  return result;
}

/** A backend builds links from the port and the forwarded host, so one client's must not be served to another. */
function siteParts({ environment }: RenderContext): Variable[] {
  const forwarded = environment.tuning.trustedProxies.length > 0 ? ['ek_forwarded_host', 'ek_forwarded_port'] : [];
  return [clientScheme(environment), ...['http_host', ...forwarded].map(variable)];
}

export function cacheKey(cache: Cache, module: Module, place: Place): Token {
  const { context } = place;
  const whole = hasWholeQuery(cache);
  const asked = requestVariable(context, { type: whole ? 'URI' : 'Path' });
  const posts = cache.methods?.includes('POST') === true;
  const chosen = (cache.key ?? []).filter(({ type }) => !['URI', 'Path', 'Host'].includes(type));
  const rest = [
    moved(asked, whole, context),
    ...siteParts(context),
    // Only `proxy` asks with GET in place of HEAD. The others would store an empty body for both.
    ...(posts || module !== 'proxy' ? [variable('request_method')] : []),
    ...(cache.slice === undefined ? [] : [variable('slice_range')]),
    ...chosen.map((part) => partVariable(place, part)),
    ...(posts ? [variable('content_type'), variable('request_body')] : []),
  ];
  return value(variable('host'), '\n', asked, whole ? '' : ANY_QUERY, ...rest.flatMap((part) => ['\n', part]));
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
