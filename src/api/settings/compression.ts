import { z } from 'zod';
import { matching, size } from '../fields.js';

const TEXT_TYPES = [
  'application/javascript',
  'application/json',
  'application/wasm',
  'application/xml',
  'image/svg+xml',
  'text/css',
  'text/javascript',
  'text/plain',
  'text/xml',
];

/** nginx's table of types has no room for a longer one. */
const MAX_TYPE_LENGTH = 46;

const type = matching(/^(\*|[a-z]+\/[a-z0-9][a-z0-9.+-]*)$/, MAX_TYPE_LENGTH, 'a type such as "text/css", or "*"');

export const compressionSchema = z.strictObject({
  gzip: z.boolean().default(true).describe('Whether responses are compressed as they are sent.'),
  types: z.array(type).max(64).default(TEXT_TYPES).describe('The types to compress beside text/html.'),
  level: z.int().min(1).max(9).default(4).describe('From 1, the fastest, to 9, the smallest.'),
  minLength: size('0', '1Gi').default('1Ki').describe('Responses known to be shorter stay as they are.'),
  proxied: z
    .array(z.enum(['Any', 'Expired', 'NoCache', 'NoStore', 'Private', 'NoLastModified', 'NoETag', 'Auth']))
    .max(8)
    .default(['Any'])
    .describe('Which responses are compressed when the request has a Via header. [] for none.'),
  precompressed: z.boolean().default(true).describe('Whether a static route sends FILE.gz in place of FILE.'),
  gunzip: z.boolean().default(false).describe("Whether a backend's gzip is unpacked for clients that do not take it."),
});

export type Compression = z.output<typeof compressionSchema>;
