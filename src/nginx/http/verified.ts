/** Request headers whose value a backend gets from nginx, whatever the client sent under their name. */
import { type Variable, variable } from '../quote.js';
import type { Place } from './content.js';
import { forwardedFor } from './forwarded.js';

export const CLIENT_CERTIFICATE_HEADERS = {
  'X-Client-Verify': variable('ssl_client_verify'),
  'X-Client-Subject': variable('ssl_client_s_dn'),
  'X-Client-Issuer': variable('ssl_client_i_dn'),
  'X-Client-Certificate': variable('ssl_client_escaped_cert'),
};

/** Holds one of `responseHeaders` from the answer of an external service. */
export function identityVariable(index: number): Variable {
  return variable(`ek_auth_${index}`);
}

export function verifiedHeader({ plan, settings, context }: Place, name: string): Variable | undefined {
  const identities = settings.auth?.external?.responseHeaders ?? [];
  const headers: (readonly [string, Variable])[] = [
    ['X-Real-IP', variable('remote_addr')],
    ['X-Forwarded-For', forwardedFor(context.environment)],
    ...(plan.spec.tls?.clientCertificates ? Object.entries(CLIENT_CERTIFICATE_HEADERS) : []),
    ...identities.map((header, index) => [header, identityVariable(index)] as const),
  ];
  return headers.findLast(([header]) => header.toLowerCase() === name.toLowerCase())?.[1];
}
