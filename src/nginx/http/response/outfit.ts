/** What a route's responses have in common, whichever of its locations sends them. */
import { bytes, lines, type Token } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';
import { renderReturn } from '../return.js';
import { renderCompression } from './compression.js';
import { CORS_HEADERS, corsHeaders, isOpenToAll, renderOrigins } from './cors.js';
import { errorPagesOf, type Page } from './error-pages.js';
import { renderExpires } from './expires.js';
import { type Header, headerChanges, lastOfEachName, REMOVED } from './headers.js';
import { hstsHeader } from './hsts.js';

const renderBodySize = template<{ size: Token }>(import.meta.url, 'body-size');

export interface Outfit {
  /** They replace a backend's, and a content's, of the same name. */
  headers: readonly Header[];
  /** They stand beside any others of the same name. */
  furtherHeaders: readonly Header[];
  /** They go first in a location, since they set what the headers read. */
  directives: Token;
  expires?: Token;
  pages: readonly Page[];
}

export const NO_OUTFIT: Outfit = { headers: [], furtherHeaders: [], directives: lines([]), pages: [] };

/** 0 is no limit. */
export function renderMaxBodySize(size: string | number): Token {
  return renderBodySize({ size: bytes(size) });
}

/** nginx refuses a long body before a location can `set` anything. A browser hides that 413 unless a page adds CORS. */
const TOO_LARGE: Page = { statuses: [413], directives: renderReturn(413) };

/** A gRPC stream is one body, however long it lasts. */
function maxBodySizeOf({ plan, route, settings }: Place): string | number | undefined {
  const protocol = plan.pools.find(({ name }) => name === route.pool)?.settings.backendProtocol;
  return settings.maxBodySize ?? (protocol?.startsWith('GRPC') ? 0 : undefined);
}

export function outfitOf(place: Place): Outfit {
  const { cors, compression, expires } = place.settings;
  const hsts = place.plan.spec.tls?.hsts;
  const maxBodySize = maxBodySizeOf(place);
  const forCors = cors ? corsHeaders(cors, place.context) : [];
  return {
    headers: lastOfEachName([
      ...(hsts ? [hstsHeader(hsts)] : []),
      ...forCors.filter(([name]) => name !== 'Vary'),
      ...headerChanges(place, 'response'),
    ]),
    furtherHeaders: forCors.filter(([name]) => name === 'Vary'),
    directives: lines([
      cors && renderOrigins(cors),
      compression && renderCompression(place, compression),
      maxBodySize !== undefined && renderMaxBodySize(maxBodySize),
    ]),
    expires: expires === undefined ? undefined : renderExpires(expires),
    pages: [...errorPagesOf(place), ...(cors && !isOpenToAll(cors) ? [TOO_LARGE] : [])],
  };
}

/** The headers of a backend's response that must not reach the client. */
export function hiddenHeadersOf({ settings }: Place, outfit: Outfit): string[] {
  const ofCors = settings.cors ? CORS_HEADERS.map((name): Header => [name, REMOVED]) : [];
  return lastOfEachName([...ofCors, ...outfit.headers]).map(([name]) => name);
}
