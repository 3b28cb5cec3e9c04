/** The guards that go by the client's address. They hold for streams as they do for HTTP. */
import { z } from 'zod';
import { cidr } from '../fields.js';
import { eitherOrBoth, withRules } from '../rules.js';

const ranges = z.array(cidr).min(1).max(4096);

export const accessSchema = withRules(
  z.strictObject({
    allow: ranges.optional().describe('The only addresses and ranges that get in. Everyone unless set.'),
    deny: ranges.optional().describe('Addresses and ranges that never get in, even if allow has them.'),
  }),
  [eitherOrBoth('allow', 'deny')],
);

export type Access = z.output<typeof accessSchema>;

export const connectionLimitSchema = z.strictObject({
  connections: z
    .int()
    .min(1)
    .max(65_535)
    .describe('The most that one client address may have open on each replica. HTTP counts requests in progress.'),
});

export type ConnectionLimit = z.output<typeof connectionLimitSchema>;
