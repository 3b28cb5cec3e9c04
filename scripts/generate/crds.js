import { stringify } from 'yaml';
import { customResourceDefinition, KINDS } from '../../dist/api/crd.js';

const HEADER = '# Generated from src/api by "npm run generate".\n';

/** The text of each CRD, by its path in the repository. */
export function crdFiles() {
  return Object.fromEntries(
    KINDS.map((kind) => [
      `crds/${kind.kind.toLowerCase()}s.yaml`,
      HEADER +
        stringify(customResourceDefinition(kind), { version: '1.1', lineWidth: 0, aliasDuplicateObjects: false }),
    ]),
  );
}
