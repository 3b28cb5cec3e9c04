// Writes the files that are derived from the schemas. With --check, fails if one of them is stale instead.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { crdFiles } from './generate/crds.js';
import { referenceFiles } from './generate/reference.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const files = Object.entries({ ...crdFiles(), ...referenceFiles() });
const stale = files.filter(([path, text]) => !existsSync(path) || readFileSync(path, 'utf8') !== text);

for (const [path, text] of stale) {
  if (process.argv.includes('--check')) {
    console.error(`${path} is stale: run "npm run generate"`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}
