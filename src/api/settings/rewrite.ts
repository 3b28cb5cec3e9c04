import { z } from 'zod';
import { matching } from '../fields.js';
import { exactlyOneOf, withRules } from '../rules.js';

const path = matching(
  /^\/([\w.~!&'()*+,;=:@/-]|\$[1-9])*$/,
  1024,
  'a path such as "/v2", with no query and no character that needs percent-encoding',
);

export const rewriteSchema = withRules(
  z.strictObject({
    prefix: path.optional().describe('Replaces the path of a Prefix route and keeps what follows. "/" strips it.'),
    path: path.optional().describe('Replaces the whole path. On a Regex route, $1 to $9 stand for its groups.'),
  }),
  [exactlyOneOf('prefix', 'path')],
);

export type Rewrite = z.output<typeof rewriteSchema>;
