import { z } from 'zod';
import { headerName, lifetime, matching } from '../fields.js';
import { withRules } from '../rules.js';

const origin = matching(
  /^(\*|[a-z][a-z0-9+.-]*:\/\/((\*\.)?[a-z0-9_]([a-z0-9_.-]*[a-z0-9])?|\[[0-9a-f:]+\])(:[0-9]{1,5})?)$/,
  270,
  '"*", or a lower-case origin such as "https://app.example.com" or "https://*.example.com", with no final slash',
);

const method = matching(/^[A-Z][A-Z-]*$/, 32, 'a method in capitals, such as "PUT"');

export const corsSchema = withRules(
  z.strictObject({
    allowOrigins: z.array(origin).min(1).max(128).describe('The sites whose scripts may read responses.'),
    allowMethods: z
      .array(method)
      .min(1)
      .max(32)
      .default(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'])
      .describe('The methods that they may use.'),
    allowHeaders: z
      .array(headerName)
      .max(64)
      .optional()
      .describe('The request headers that they may send. Any unless set.'),
    exposeHeaders: z.array(headerName).max(64).default([]).describe('Further response headers that they may read.'),
    allowCredentials: z.boolean().default(false).describe('Whether they may send cookies and passwords.'),
    maxAge: lifetime.default('10m').describe('How long a browser may remember a preflight.'),
  }),
  [
    {
      holds: ({ allowOrigins, allowCredentials }) => !allowCredentials || !allowOrigins.includes('*'),
      message: 'with allowCredentials, "*" would let every site act as your users; list the origins',
      path: ['allowOrigins'],
    },
  ],
);

export type Cors = z.output<typeof corsSchema>;
