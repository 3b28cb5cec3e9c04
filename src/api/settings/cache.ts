import { z } from 'zod';
import { cidr, duration, lifetime, size } from '../fields.js';
import { toMilliseconds } from '../units.js';
import { requestPartSchema } from './request-part.js';

const validSchema = z.strictObject({
  codes: z.array(z.int().min(200).max(599)).min(1).max(32).default([200, 301, 302]).describe('The statuses.'),
  for: lifetime.describe('How long they stay fresh.'),
});

const conditions = z.array(requestPartSchema).max(16).optional();

export const cacheSchema = z.strictObject({
  enabled: z.boolean().default(true).describe("Whether to cache. false exempts a route from the Balancer's cache."),
  valid: z
    .array(validSchema)
    .max(16)
    .optional()
    .describe('Lifetimes for responses that state none in Cache-Control or Expires. Others of those are not stored.'),
  ignoreCacheControl: z
    .boolean()
    .default(false)
    .describe('Whether valid overrides Cache-Control and Expires, even "private" and "no-store".'),
  key: z
    .array(requestPartSchema)
    .max(8)
    .optional()
    .describe(
      'What tells responses apart beside scheme, host and path. The whole query does too, unless Path or QueryParameter is listed without URI.',
    ),
  methods: z
    .array(z.enum(['GET', 'HEAD', 'POST']))
    .max(3)
    .optional()
    .describe('GET and HEAD are always cached. With POST, the body is part of the key.'),
  minUses: z.int().min(1).max(1000).default(1).describe('The requests for a key after which its response is stored.'),
  bypass: conditions.describe(
    'A request in which any of these is neither empty nor "0" is not answered from the cache.',
  ),
  noStore: conditions.describe(
    'The response to a request in which any of these is neither empty nor "0" is not stored.',
  ),
  shareAuthorized: z
    .boolean()
    .default(false)
    .describe('Whether requests with Authorization, a client certificate or external auth use the cache too.'),
  stripSetCookie: z
    .boolean()
    .default(false)
    .describe('Whether Set-Cookie is removed from responses, so that they can be stored.'),
  size: size('1Mi', '16384Gi')
    .optional()
    .describe("The most disk space for the Balancer's one cache. 256Mi unless set, within the operator's limit."),
  inactive: lifetime
    .refine((value) => toMilliseconds(value) > 0, 'must be above zero')
    .optional()
    .describe("How long the Balancer's one cache keeps what nobody asks for. 1h or the longest of valid, unless set."),
  staleOnError: z
    .boolean()
    .default(false)
    .describe('Whether an expired response is served when the pool fails or answers 500, 502, 503 or 504.'),
  staleWhileUpdating: z
    .boolean()
    .default(false)
    .describe(
      'Whether an expired response is served at once while a fresh one is fetched. With slice, the request that fetches it waits.',
    ),
  lock: z.boolean().default(false).describe('Whether simultaneous misses of one key wait for a single request.'),
  lockTimeout: duration.default('5s').describe('How long they wait before they ask the pool themselves.'),
  slice: size('4Ki', '1Gi')
    .optional()
    .describe('Fetches and stores large files in byte ranges of this size. The backend must support Range.'),
  purge: z
    .strictObject({ allow: z.array(cidr).min(1).max(256).describe('The clients that may purge.') })
    .optional()
    .describe('Lets the method PURGE remove one URL, or all below a path that ends in "*".'),
});

export type Cache = z.output<typeof cacheSchema>;
