import type { TlsSpec } from '../../../api/settings/tls.js';
import { toMilliseconds } from '../../../api/units.js';
import { value } from '../../quote.js';
import type { Header } from './headers.js';

export function hstsHeader({ maxAge, includeSubdomains, preload }: NonNullable<TlsSpec['hsts']>): Header {
  const parts = [
    `max-age=${toMilliseconds(maxAge) / 1000}`,
    includeSubdomains && 'includeSubDomains',
    preload && 'preload',
  ];
  return ['Strict-Transport-Security', value(parts.filter(Boolean).join('; '))];
}
