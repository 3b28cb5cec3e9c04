import { z } from 'zod';
import { hostname } from '../fields.js';

export const hotlinkSchema = z.strictObject({
  referrers: z
    .array(hostname)
    .max(256)
    .default([])
    .describe('The hosts whose pages may link here, beside the host that is asked for.'),
  allowMissing: z.boolean().default(true).describe('Whether a request that names no web page as its Referer gets in.'),
});

export type Hotlink = z.output<typeof hotlinkSchema>;
