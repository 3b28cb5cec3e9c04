import { z } from 'zod';
import { requestPartSchema } from './request-part.js';

/** The pool settings that decide which member gets a request. */
export const choosingSettings = {
  algorithm: z
    .enum(['RoundRobin', 'LeastConnections', 'SourceIP', 'Hash', 'Random', 'RandomTwo'])
    .optional()
    .describe('How a member is chosen. RoundRobin unless set. Every algorithm honours weights.'),
  hash: z
    .strictObject({
      key: z.array(requestPartSchema).min(1).max(8).describe('The parts of the request that are hashed together.'),
    })
    .optional()
    .describe('The key of algorithm Hash. Hashing is consistent: a change of members moves few keys.'),
};
