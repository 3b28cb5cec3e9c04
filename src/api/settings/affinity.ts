import { z } from 'zod';
import { duration, lifetime, matching, parameterName } from '../fields.js';
import { eitherOrBoth, exactlyOneOf, withRules } from '../rules.js';
import { toMilliseconds } from '../units.js';

const cookie = withRules(
  z.strictObject({
    name: parameterName.default('evenkeel').describe('The name of the cookie.'),
    expires: lifetime
      .refine((value) => toMilliseconds(value) > 0, 'must be above zero; leave it out for a session cookie')
      .optional()
      .describe('How long the cookie lasts after each response. Until the browser closes, unless set.'),
    domain: matching(/^\.?[A-Za-z0-9]([A-Za-z0-9.-]*[A-Za-z0-9])?$/, 254, 'a domain such as "example.com"')
      .optional()
      .describe('The Domain attribute. Without it the cookie goes to one host only.'),
    path: matching(/^\/[A-Za-z0-9_.~%/-]*$/, 256, 'a path such as "/app", of letters, digits and "_.~%/-"')
      .default('/')
      .describe('The Path attribute.'),
    httpOnly: z.boolean().default(true).describe('Hide the cookie from scripts.'),
    secure: z.boolean().default(false).describe('Have browsers send the cookie over HTTPS only.'),
    sameSite: z.enum(['Strict', 'Lax', 'None']).optional().describe('The SameSite attribute.'),
  }),
  [
    {
      cel: "!has(self.sameSite) || self.sameSite != 'None' || (has(self.secure) && self.secure)",
      holds: ({ sameSite, secure }) => sameSite !== 'None' || secure,
      message: 'browsers drop a cookie with sameSite None unless it is secure; set secure to true',
      path: ['secure'],
    },
  ],
);

const route = withRules(
  z.strictObject({
    cookie: parameterName.optional().describe('The cookie that carries the route, such as JSESSIONID.'),
    parameter: parameterName
      .optional()
      .describe('The query or ;path parameter that carries the route, such as jsessionid. The cookie comes first.'),
  }),
  [eitherOrBoth('cookie', 'parameter')],
);

const learn = z.strictObject({
  cookie: parameterName.describe("The name of the application's session cookie."),
  timeout: duration.default('1h').describe('How long an unused session is remembered.'),
  maxSessions: z
    .int()
    .min(1000)
    .max(1_000_000)
    .default(50_000)
    .describe('Sessions to make room for. When there is no more room, the least recently used is forgotten.'),
});

export const affinitySchema = withRules(
  z.strictObject({
    cookie: cookie.optional().describe('Evenkeel sets a cookie that names the member.'),
    route: route
      .optional()
      .describe("The application's session id is, or ends in a dot and, the route of a BackendServer."),
    learn: learn.optional().describe("Each replica remembers which member set the application's session cookie."),
  }),
  [exactlyOneOf('cookie', 'route', 'learn')],
);

export type Affinity = z.output<typeof affinitySchema>;
