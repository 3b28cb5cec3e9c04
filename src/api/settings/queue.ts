import { z } from 'zod';
import { duration } from '../fields.js';
import { toMilliseconds } from '../units.js';

export const queueSchema = z.strictObject({
  size: z.int().min(1).max(1000).default(100).describe('The most requests that wait on each replica. More get 503.'),
  timeout: duration
    .refine((value) => toMilliseconds(value) <= toMilliseconds('10m'), 'must be at most 10m')
    .default('60s')
    .describe('How long a request may wait before it gets 503.'),
});

export type Queue = z.output<typeof queueSchema>;
