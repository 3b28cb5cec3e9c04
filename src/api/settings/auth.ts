import { z } from 'zod';
import { matching, materialName, parameterName, poolName } from '../fields.js';
import { eitherOrBoth, withRules } from '../rules.js';
import { requestHeaderName } from './headers.js';
import { highestCapture, url } from './url.js';

const basicSchema = z.strictObject({
  secretName: materialName('passwords').describe('A Secret with an htpasswd file in the key auth.'),
  realm: matching(/^[ !#-\x5b\x5d-~]+$/, 128, 'printable ASCII without quotes and backslashes')
    .refine((realm) => realm !== 'off', 'must not be "off", which nginx reads as no authentication')
    .default('Restricted')
    .describe('The name that browsers keep the password under.'),
});

const signInSchema = z.strictObject({
  url: url.refine((value) => highestCapture(value) === 0, 'must have "$" written as %24').describe('The sign-in page.'),
  returnParameter: parameterName
    .optional()
    .describe('A query parameter, such as "rd", that tells the page which URL was asked for.'),
});

const externalSchema = z.strictObject({
  pool: poolName.describe('The pool that judges each request: 2xx admits, 401 and 403 refuse, all else is a 500.'),
  path: matching(
    /^\/[\w.~!&'()*+,;=:@/-]*(\?[\w.~!&'()*+,;=:@/%-]+)?$/,
    1024,
    'a path such as "/oauth2/auth", with an optional query',
  )
    .default('/')
    .describe("What to GET there, with the request's headers and without its body."),
  responseHeaders: z
    .array(requestHeaderName)
    .max(16)
    .default([])
    .describe("Headers of its answer that the backend gets. A client's own are removed on every route."),
  signIn: signInSchema.optional().describe('Where to send those who get 401.'),
});

export const authSchema = withRules(
  z.strictObject({
    basic: basicSchema.optional().describe('Asks for a name and a password.'),
    external: externalSchema.optional().describe('Asks a service.'),
  }),
  [eitherOrBoth('basic', 'external')],
);

export type Auth = z.output<typeof authSchema>;
export type BasicAuth = z.output<typeof basicSchema>;
export type ExternalAuth = z.output<typeof externalSchema>;
