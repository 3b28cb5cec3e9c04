import { z } from 'zod';
import { hostname } from '../../api/fields.js';
import { path } from './core.js';

export const adminOptions = z.object({
  token: z
    .string()
    .optional()
    .describe('With --dir, the token that the console and the admin API ask of everyone. Needed off loopback.'),
  tokenFile: path.optional().describe('A file with the token, which keeps it out of the process list.'),
  adminHost: z
    .array(hostname)
    .default([])
    .describe('Names by which the admin port is reached, as through a proxy. Requests for other names are refused.'),
});
