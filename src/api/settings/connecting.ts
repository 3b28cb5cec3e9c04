import { z } from 'zod';
import { duration } from '../fields.js';
import { HTTP_PROTOCOLS, onlyFor } from '../protocols.js';

export const keepAliveSchema = z.strictObject({
  enabled: z.boolean().default(true).describe('Whether connections to members are used again.'),
  connections: z
    .int()
    .min(1)
    .max(10_000)
    .default(128)
    .describe('The most idle connections that each nginx worker keeps.'),
  requests: z.int().min(1).max(100_000_000).default(10_000).describe('Requests after which a connection is closed.'),
  timeout: duration
    .default('4s')
    .describe("How long a connection may idle. Keep it below the backend's own limit, which is often 5s."),
});

/** The pool settings that decide how nginx talks to the chosen member. */
export const connectingSettings = {
  keepAlive: onlyFor(HTTP_PROTOCOLS, keepAliveSchema)
    .optional()
    .describe('Reuse of connections to members. On unless turned off.'),
};
