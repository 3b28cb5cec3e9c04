/** No manifest within the limit on size may use up the heap: the controller would end, and again after each restart. */
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { readers } from '../../src/cli/admin-readers.ts';
import { decodeText } from '../../src/sources/folder/text.ts';
import { scratchFolder } from '../support/cleanup.js';
import { EVENKEEL } from '../support/tools.js';

const MIB = 2 ** 20;
const INVALID = 'is not valid YAML';
const TOO_MANY = 'more than 500000 YAML tokens';
const NO_MANIFEST = 'is not a manifest';

test.each([
  ['commas', () => `[${','.repeat(499_000)}]`, INVALID],
  ['stray brackets', () => `a: b\n${']'.repeat(499_000)}`, INVALID],
  ['bad escapes', () => `a: "${'\\q'.repeat(MIB)}"`, INVALID],
  ['mappings past the limit', () => `[${'{},'.repeat(166_000)}]`, TOO_MANY],
  ['mappings within it', () => `[1,${'{},'.repeat(99_000)}]`, NO_MANIFEST],
  ['short lines', () => '#\r\n'.repeat(10 * MIB), TOO_MANY],
  ['quoted text past the limit', () => `a: "${'x'.repeat(31 * MIB)}"`, TOO_MANY],
  ['quoted text within it', () => `"${'x'.repeat(3.75 * MIB)}"`, NO_MANIFEST],
  ['a block of lines', () => `a: |\n${' x\n'.repeat(10 * MIB)}`, TOO_MANY],
])('%s get a message within 192 MiB of heap', async (_name, make, message) => {
  const file = join(scratchFolder(), 'a.yaml');
  writeFileSync(file, make());
  const args = ['--max-old-space-size=192', EVENKEEL, 'check', file];
  const { code, stdout } = await promisify(execFile)(process.execPath, args).catch((error) => error);
  expect([code, stdout]).toEqual([1, expect.stringContaining(message)]);
});

test('the admin port takes the most hostnames, and fewer tokens than a file', () => {
  const names = Array.from({ length: 10_000 }, (_name, at) => `    - shop-${at}.customers.example.com\n`);
  expect(readers.yaml(`spec:\n  hostnames:\n${names.join('')}`)[0].spec.hostnames).toHaveLength(10_000);
  expect(() => readers.yaml(`[${'{},'.repeat(50_000)}]`)).toThrow('more than 200000 YAML tokens');
});

test.each([-2, -1, 0])('a line end stays one when it lies %i from the end of a slice', (offset) => {
  const line = 'x'.repeat(2 ** 16 + offset);
  expect(decodeText(Buffer.from(`${line}\r\r\nb\r\n`)) === `${line}\nb\n`).toBe(true);
});
