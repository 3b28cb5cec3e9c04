import { z } from 'zod';
import { size } from '../fields.js';

export const bufferingSchema = z.strictObject({
  enabled: z
    .boolean()
    .default(true)
    .describe('Whether responses are read ahead of the client. Turn it off for event streams and long polls.'),
  requests: z
    .boolean()
    .default(true)
    .describe('Whether a body is read whole before a member is chosen. If not, a begun request is never retried.'),
  headerSize: size('1Ki', '256Ki').optional().describe('The room for the headers of a response. 4Ki unless set.'),
  buffers: z
    .strictObject({
      count: z.int().min(2).max(256).default(8).describe('How many.'),
      size: size('1Ki', '256Ki').default('4Ki').describe('How large each is.'),
    })
    .optional()
    .describe('The memory for the body of one response.'),
  maxTempFileSize: size('0', '1Gi')
    .optional()
    .describe('The most of one response that is kept on disk once the buffers are full. 1Gi unless set; 0 for none.'),
});

export type Buffering = z.output<typeof bufferingSchema>;
