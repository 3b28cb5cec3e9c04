import { z } from 'zod';
import { lifetime, materialName, port } from '../fields.js';
import { onlyFor } from '../protocols.js';
import { withRules } from '../rules.js';
import { toMilliseconds } from '../units.js';

const redirectSchema = z.strictObject({
  port: port.default(80).describe('The plain HTTP port to listen on.'),
  code: z.literal([301, 302, 307, 308]).default(308).describe('The status of the redirect.'),
  toPort: port
    .optional()
    .describe("The port in the new URL, where clients reach HTTPS on another than the Balancer's."),
});

const hstsSchema = withRules(
  z.strictObject({
    maxAge: lifetime.default('365d').describe('How long browsers remember it. 0s makes them forget.'),
    includeSubdomains: z.boolean().default(false).describe('Whether it holds for all names below these too.'),
    preload: z.boolean().default(false).describe("Whether browsers' built-in lists may take the name."),
  }),
  [
    {
      holds: ({ preload, includeSubdomains, maxAge }) =>
        !preload || (includeSubdomains && toMilliseconds(maxAge) >= toMilliseconds('365d')),
      message: 'preload needs includeSubdomains and a maxAge of at least 365d',
      path: ['preload'],
    },
  ],
);

const clientCertificatesSchema = z.strictObject({
  secretName: materialName('authority').describe('A Secret with the authorities to trust in ca.crt.'),
  mode: z
    .enum(['Required', 'Optional'])
    .default('Required')
    .describe('Optional also lets in clients that show none. One that does not verify is always refused.'),
  depth: z.int().min(1).max(10).default(3).describe('The most intermediate authorities in a chain.'),
  forwardCertificate: onlyFor(['HTTPS'], z.boolean())
    .default(false)
    .describe('Whether backends get the whole certificate in X-Client-Certificate, as percent-encoded PEM.'),
});

export type ClientCertificates = z.output<typeof clientCertificatesSchema>;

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
    hsts: onlyFor(['HTTPS'], hstsSchema)
      .optional()
      .describe('Tells browsers to use only HTTPS. {} takes the defaults.'),
    clientCertificates: clientCertificatesSchema.optional().describe('Has clients prove who they are.'),
  })
  .describe('The certificate and TLS settings. HTTP/2 is on.');

export type TlsSpec = z.output<typeof tlsSchema>;
