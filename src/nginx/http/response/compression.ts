import type { Compression } from '../../../api/settings/compression.js';
import { requireModule } from '../../capabilities.js';
import { bytes, list, type Token, word } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';
import { pathOfSetting } from '../fields.js';

interface CompressionView {
  gzip: { level: number; minLength: Token; types: Token | false } | false;
  proxied: Token;
  gunzip: boolean;
}

const render = template<CompressionView>(import.meta.url, 'compression');

const CONDITIONS: Record<Compression['proxied'][number], string> = {
  Any: 'any',
  Expired: 'expired',
  NoCache: 'no-cache',
  NoStore: 'no-store',
  Private: 'private',
  NoLastModified: 'no_last_modified',
  NoETag: 'no_etag',
  Auth: 'auth',
};

export function renderCompression(place: Place, compression: Compression): Token {
  const { gzip, level, minLength, gunzip } = compression;
  if (gunzip) requireModule(place.context.environment.capabilities, 'http_gunzip', pathOfSetting(place, 'compression'));
  const types = [...new Set(compression.types)].filter((type) => type !== 'text/html').map(word);
  const proxied = [...new Set(compression.proxied)].map((condition) => word(CONDITIONS[condition]));
  return render({
    gzip: gzip && { level, minLength: bytes(minLength), types: types.length > 0 && list(types) },
    proxied: proxied.length > 0 ? list(proxied) : word('off'),
    gunzip,
  });
}
