import { z } from 'zod';
import { materialName } from '../fields.js';
import { exactlyOneOf, withRules } from '../rules.js';
import { bodyText, isReservedStatus, mediaType, RESERVED_STATUS } from './respond.js';
import { fileName } from './static.js';

const code = z
  .int()
  .min(400)
  .max(599)
  .refine((status) => !isReservedStatus(status), RESERVED_STATUS);

const pageSchema = withRules(
  z.strictObject({
    codes: z.array(code).min(1).max(64).describe('The statuses that get this page. The status itself is kept.'),
    body: bodyText.min(1).optional().describe('The page.'),
    configMap: z
      .strictObject({
        name: materialName('files', 'key').describe('The name of the ConfigMap.'),
        key: fileName.describe("The key. While it is missing, nginx's own page stands in."),
      })
      .optional()
      .describe('Where the page is.'),
    contentType: mediaType.default('text/html').describe('The type of the page.'),
  }),
  [exactlyOneOf('body', 'configMap')],
);

export const errorPagesSchema = withRules(
  z.strictObject({
    pages: z.array(pageSchema).max(32).default([]).describe('The pages.'),
    interceptBackends: z
      .boolean()
      .optional()
      .describe("Whether a backend's own responses with these statuses are replaced too. They are unless set."),
  }),
  [
    {
      holds: ({ pages }) => {
        const codes = pages.flatMap((page) => page.codes);
        return new Set(codes).size === codes.length;
      },
      message: 'give each status once',
      path: ['pages'],
    },
  ],
);

export type ErrorPage = z.output<typeof pageSchema>;
