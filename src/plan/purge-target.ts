/** Which stored responses a purge is about. */
import { posix } from 'node:path';
import { normaliseName } from '../api/address.js';

export const MAX_URL_LENGTH = 8192;

export interface PurgeTarget {
  /** Undefined for every host of the Balancer. Scheme and port never matter. */
  host?: string;
  /** The path and query in canonical form. */
  uri: string;
  prefix: boolean;
}

/** What a response is stored under. */
export interface StoredUrl {
  host: string;
  /** As the client wrote it, one character to a byte. */
  uri: string;
  /** Whether the query is left out, so that the response may stand for any. */
  anyQuery: boolean;
}

function decode(text: string): string {
  return text.replace(/%([0-9a-f]{2})/gi, (_escape, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

/** Responses are stored under each spelling of a URL that clients use, and a purge must find them all. */
function canonical(uri: string): string {
  const mark = uri.includes('?') ? uri.indexOf('?') : uri.length;
  return posix.normalize(decode(uri.slice(0, mark))) + decode(uri.slice(mark));
}

/** Reads `/path?query` or `/prefix*`, alone or after `http(s)://host`. Undefined for anything else. */
export function parsePurgeTarget(url: string): PurgeTarget | undefined {
  if (url === '' || url.length > MAX_URL_LENGTH || /\p{Cc}/u.test(url)) return undefined;
  const parts = /^(?:https?:\/\/(\[[\da-f:.]+\]|[^/:?#]+)(?::\d+)?)?(\/[^#]*)?$/i.exec(url);
  if (!parts) return undefined;
  const [, name, written = '/'] = parts;
  const host = name === undefined || name.startsWith('[') ? name?.toLowerCase() : normaliseName(name);
  if (name !== undefined && host === undefined) return undefined;
  const prefix = written.endsWith('*');
  // The star stays on while the path is normalised, or "/.*" would become "/".
  const uri = canonical(Buffer.from(written).toString('latin1'));
  return { host, uri: prefix ? uri.slice(0, -1) : uri, prefix };
}

export function coveredBy(targets: readonly PurgeTarget[], stored: StoredUrl): PurgeTarget[] {
  const uri = canonical(stored.uri);
  return targets.filter((target) => {
    if (target.host !== undefined && target.host !== stored.host) return false;
    if (stored.anyQuery && target.uri.startsWith(`${uri}?`)) return true;
    return target.prefix ? uri.startsWith(target.uri) : uri === target.uri;
  });
}
