import { z } from 'zod';
import { materialName, port } from '../fields.js';
import { onlyFor } from '../protocols.js';

const redirectSchema = z.strictObject({
  port: port.default(80).describe('The plain HTTP port to listen on.'),
  code: z.literal([301, 302, 307, 308]).default(308).describe('The status of the redirect.'),
  toPort: port
    .optional()
    .describe("The port in the new URL, where clients reach HTTPS on another than the Balancer's."),
});

export const tlsSchema = z
  .strictObject({
    secretName: materialName('certificate').describe(
      'A Secret with the certificate chain in tls.crt and its key in tls.key. A renewal is picked up by itself.',
    ),
    profile: z
      .enum(['Modern', 'Recommended', 'Legacy'])
      .default('Recommended')
      .describe(
        'Modern is TLS 1.3 only. Recommended adds TLS 1.2 with forward-secret AEAD ciphers. Legacy adds TLS 1.0, 1.1 and CBC ciphers.',
      ),
    redirect: onlyFor(['HTTPS'], redirectSchema)
      .optional()
      .describe('Redirects plain HTTP for the same hostnames to HTTPS. {} takes the defaults.'),
  })
  .describe('The certificate and TLS settings. HTTP/2 is on.');

export type TlsSpec = z.output<typeof tlsSchema>;
