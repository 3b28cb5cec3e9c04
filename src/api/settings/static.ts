import { z } from 'zod';
import { matching, materialName } from '../fields.js';
import { exactlyOneOf, withRules } from '../rules.js';

export const fileName = matching(/^\w[\w.-]*$/, 253, 'a file name such as "index.html"');

export const staticSchema = withRules(
  z.strictObject({
    configMapName: materialName('files', 'fallback').optional().describe('A ConfigMap whose keys are the files.'),
    folder: matching(/^(\/\.?[\w@+-][\w.@+-]*)+$/, 1024, 'an absolute path such as "/srv/www/shop", without ".."')
      .optional()
      .describe("A folder at or below one of the operator's --static-roots."),
    index: fileName.default('index.html').describe('The file that stands for a folder.'),
    fallback: fileName
      .optional()
      .describe('The file that answers for all that do not exist, as a single-page application needs.'),
  }),
  [exactlyOneOf('configMapName', 'folder')],
);

export type Static = z.output<typeof staticSchema>;
