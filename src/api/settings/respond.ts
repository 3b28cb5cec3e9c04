import { z } from 'zod';
import { matching } from '../fields.js';

// oxlint-disable-next-line no-control-regex
export const bodyText = matching(/^[^\x00-\x08\x0b\x0c\x0e-\x1f\x7f]*$/, 16_384, 'text without control characters');

export const mediaType = matching(
  /^[a-z]+\/[A-Za-z0-9][\w.+-]*$/,
  128,
  'a media type such as "text/html", without parameters',
);

/** nginx closes the connection on these, or sends another status. */
export function isReservedStatus(status: number): boolean {
  return status === 408 || status === 444 || (status >= 494 && status <= 499);
}

export const RESERVED_STATUS = 'must not be 408, 444 or 494 to 499, which nginx keeps for itself';

export const respondSchema = z.strictObject({
  status: z
    .int()
    .min(200)
    .max(599)
    .refine((status) => status < 300 || status >= 400, 'must not be from 300 to 399; use redirect')
    .refine((status) => !isReservedStatus(status), RESERVED_STATUS)
    .default(200)
    .describe('The status.'),
  body: bodyText.optional().describe('The body, sent as UTF-8. An error status without one gets its error page.'),
  contentType: mediaType.default('text/plain').describe('The type of the body.'),
});

export type Respond = z.output<typeof respondSchema>;
