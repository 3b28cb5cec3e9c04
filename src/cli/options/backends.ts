import { isIP } from 'node:net';
import { z } from 'zod';
import { parseAddress } from '../../api/address.js';
import { duration } from '../../api/fields.js';

const server = z
  .string()
  .refine(
    (text) => isIP(text) !== 0 || parseAddress(text)?.kind === 'ip',
    'must be an IP address with an optional port, such as "10.0.0.2" or "[2001:db8::2]:5353"',
  );

export const backendsOptions = z.object({
  resolver: z
    .array(server)
    .default([])
    .describe("The DNS servers for backends' names. Those in /etc/resolv.conf unless set."),
  resolverValid: duration.optional().describe('How long an answer is used, in place of its TTL.'),
  resolverIpv4Only: z.boolean().default(false).describe("Ignore the IPv6 addresses of backends' names."),
});
