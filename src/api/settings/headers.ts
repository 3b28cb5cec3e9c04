import { z } from 'zod';
import { headerName, text } from '../fields.js';
import { listOf, withRules } from '../rules.js';

const FRAMING = ['Connection', 'Content-Length', 'Transfer-Encoding', 'Upgrade'];

function nameOtherThan(reserved: readonly string[]): z.ZodString {
  return headerName.refine(
    (name) => !reserved.some((other) => other.toLowerCase() === name.toLowerCase()),
    `must not be ${listOf(reserved, 'or')}, which nginx writes itself`,
  );
}

/** Evenkeel's own headers end loops and say whose queue a request is in, so a Balancer could use them against another. */
export const requestHeaderName = nameOtherThan(FRAMING).refine(
  (name) => !/^x[-_]evenkeel[-_]/i.test(name),
  'must not start with "X-Evenkeel-", which Evenkeel keeps for itself',
);

function changesSchema(name: z.ZodString) {
  const header = z.strictObject({
    name: name.describe('The name of the header.'),
    value: text(3500).min(1).describe('Its value, as literal text.'),
  });
  return withRules(
    z.strictObject({
      set: z.array(header).max(64).default([]).describe('Headers to add, in place of any of the same name.'),
      remove: z.array(name).max(64).default([]).describe('Headers to take away.'),
    }),
    [
      {
        holds: ({ set, remove }) => {
          const names = [...set.map((each) => each.name), ...remove].map((each) => each.toLowerCase());
          return new Set(names).size === names.length;
        },
        message: 'name each header once, in set or in remove',
      },
    ],
  );
}

export const headersSchema = z.strictObject({
  request: changesSchema(requestHeaderName).optional().describe('Changes to what the backend gets.'),
  response: changesSchema(nameOtherThan([...FRAMING, 'Content-Encoding', 'Content-Type', 'Date', 'Server']))
    .optional()
    .describe('Changes to what the client gets, whatever the status.'),
});
