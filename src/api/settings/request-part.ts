import { z } from 'zod';
import { parameterName } from '../fields.js';
import { withRules } from '../rules.js';

const NAMED = ['Header', 'Cookie', 'QueryParameter'] as const;

export const requestPartSchema = withRules(
  z.strictObject({
    type: z
      .enum(['URI', 'Path', 'Host', 'ClientAddress', ...NAMED])
      .describe('Which part of the request. URI is the path with the query.'),
    name: parameterName.optional().describe('The name of the header, cookie or query parameter.'),
  }),
  [
    {
      cel: "has(self.name) == (self.type in ['Header', 'Cookie', 'QueryParameter'])",
      holds: ({ type, name }) => (name !== undefined) === NAMED.some((named) => named === type),
      message: 'set name for type Header, Cookie or QueryParameter, and for no other type',
      path: ['name'],
    },
    {
      cel: "self.type != 'Header' || !has(self.name) || self.name.matches('^[A-Za-z0-9-]+$')",
      holds: ({ type, name = 'a' }) => type !== 'Header' || /^[A-Za-z0-9-]+$/.test(name),
      message: 'the name of a header may have only letters, digits and "-": nginx drops other request headers',
      path: ['name'],
    },
  ],
);

export type RequestPart = z.output<typeof requestPartSchema>;
