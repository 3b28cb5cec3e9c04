import type { z } from 'zod';
import { lifetime, size } from '../fields.js';
import { HTTP_PROTOCOLS, onlyFor } from '../protocols.js';
import { accessSchema, connectionLimitSchema } from './access.js';
import { authSchema } from './auth.js';
import { compressionSchema } from './compression.js';
import { corsSchema } from './cors.js';
import { errorPagesSchema } from './error-pages.js';
import { headersSchema } from './headers.js';
import { hotlinkSchema } from './hotlink.js';
import { passingSettings } from './passing.js';
import { rateLimitSchema } from './rate-limit.js';

function httpOnly<Schema extends z.ZodType>(schema: Schema, description: string): z.ZodOptional<Schema> {
  return onlyFor(HTTP_PROTOCOLS, schema).optional().describe(description);
}

/** The settings that stand on a Balancer and on a route. Each is optional and has no default of its own. */
export const httpSettings = {
  access: accessSchema.optional().describe("Who gets in, by address. A route's list holds on top of the Balancer's."),
  connectionLimit: connectionLimitSchema
    .optional()
    .describe("Limits each client's connections. A route's limit holds on top of the Balancer's."),
  rateLimit: httpOnly(
    rateLimitSchema,
    "Answers 429 to a client that asks too often. A route's limit holds on top of the Balancer's.",
  ),
  auth: httpOnly(
    authSchema,
    "Who gets in, by identity. A route's basic or external replaces the Balancer's of the same kind.",
  ),
  hotlink: httpOnly(hotlinkSchema, "Answers 403 when another site's page is the Referer. {} allows only this site."),
  maxBodySize: httpOnly(
    size('0', '1024Gi'),
    'The largest request body: 1Mi unless set, and any size for gRPC. 0 is no limit.',
  ),
  headers: httpOnly(headersSchema, "Sets and removes headers. A route's changes are made after the Balancer's."),
  cors: httpOnly(corsSchema, "Answers preflights and writes the Access-Control headers, in place of the backend's."),
  expires: httpOnly(
    lifetime,
    'How long browsers may keep a successful response, whatever the backend says. 0s makes them ask each time.',
  ),
  compression: httpOnly(compressionSchema, 'Compresses responses with gzip. {} takes the defaults.'),
  errorPages: httpOnly(
    errorPagesSchema,
    "Own pages for error statuses. A route's page replaces the Balancer's for the same status.",
  ),
  ...passingSettings,
};

export type HttpSettings = z.output<z.ZodObject<typeof httpSettings>>;

export type HttpSettingName = keyof HttpSettings;

export const HTTP_SETTING_NAMES = Object.keys(httpSettings) as HttpSettingName[];
