import { z } from 'zod';
import { requestPartSchema } from './request-part.js';

const count = z.int().min(1).max(1_000_000);

export const rateLimitSchema = z.strictObject({
  requests: count.describe('How many requests a client may make in each period, on each replica.'),
  per: z.enum(['Second', 'Minute']).default('Second').describe('The period.'),
  burst: count.optional().describe('How many may come at once after a pause. As many as requests unless set.'),
  key: z
    .array(requestPartSchema)
    .min(1)
    .max(4)
    .optional()
    .describe('What tells clients apart: their address unless set. Requests that lack the key count as one client.'),
});

export type RateLimit = z.output<typeof rateLimitSchema>;
