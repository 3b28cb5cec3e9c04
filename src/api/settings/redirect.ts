import { z } from 'zod';
import { url } from './url.js';

export const redirectSchema = z.strictObject({
  url: url.describe('Where to: a URL or a path. On a Regex route, $1 to $9 stand for its groups.'),
  code: z.literal([301, 302, 303, 307, 308]).default(302).describe('The status.'),
  keepPath: z.boolean().default(false).describe("Appends what follows a Prefix route's path."),
  keepQuery: z.boolean().default(true).describe("Appends the request's query."),
});

export type Redirect = z.output<typeof redirectSchema>;
