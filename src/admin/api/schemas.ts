/** What the admin API takes and gives. */
import { z } from 'zod';
import { backendServerSpecSchema } from '../../api/backend-server.js';
import { balancerSpecSchema } from '../../api/balancer.js';
import { duration, label, objectName } from '../../api/fields.js';
import { API_VERSION } from '../../api/resources.js';
import { backendServerStatusSchema, balancerStatusSchema } from '../../api/status.js';
import { toMilliseconds } from '../../api/units.js';
import { purgeRequestSchema, purgeResultSchema } from '../../controller/purge/purger.js';
import { metadataSchema } from '../manifest.js';
import { poolsSchema, trafficSchema } from '../overview.js';

function resource(kind: string, spec: z.ZodType, status: z.ZodType): z.ZodType {
  return z.object({
    apiVersion: z.literal(API_VERSION).optional(),
    kind: z.literal(kind).optional(),
    metadata: metadataSchema,
    spec,
    status: status.optional(),
  });
}

export const SCHEMAS = {
  Balancer: resource('Balancer', balancerSpecSchema, balancerStatusSchema),
  BackendServer: resource('BackendServer', backendServerSpecSchema, backendServerStatusSchema),
  MergePatch: z
    .looseObject({ metadata: z.looseObject({}).optional(), spec: z.looseObject({}).optional() })
    .describe('The fields to change (RFC 7386). null removes one, and a list is replaced as a whole.'),
  Pools: poolsSchema,
  Traffic: trafficSchema,
  KeyPair: z.strictObject({
    certificate: z.string().describe('The chain as PEM, leaf first.'),
    key: z.string().describe('Its private key as PEM, without a passphrase. No route gives it back.'),
  }),
  Certificate: balancerStatusSchema.shape.certificate.unwrap(),
  PurgeRequest: purgeRequestSchema,
  PurgeResult: purgeResultSchema,
  Error: z.object({
    message: z.string().describe('What is wrong, and the fix.'),
    faults: z
      .array(z.object({ field: z.string(), message: z.string() }))
      .optional()
      .describe('The same, field by field.'),
  }),
};

/** The lists hold references to their kind, so they are made with the document. */
export type SchemaName = keyof typeof SCHEMAS | 'BalancerList' | 'BackendServerList';

export const PARAMETERS = {
  namespace: { in: 'path', schema: label },
  name: { in: 'path', schema: objectName },
  balancer: { in: 'query', schema: objectName.describe("Only this Balancer's BackendServers.") },
  wait: {
    in: 'query',
    schema: duration
      .refine((value) => toMilliseconds(value) <= toMilliseconds('5m'), 'must be at most 5m')
      .describe('Answer only once the resource is Ready on this replica, or with 202 after this long. At most 5m.'),
  },
  'If-Match': {
    in: 'header',
    schema: z.string().describe('The ETag of an earlier answer: act only on that version. "*" stands for any.'),
  },
};

export type Parameter = keyof typeof PARAMETERS;
