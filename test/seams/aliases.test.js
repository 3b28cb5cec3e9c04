import { expect, test } from 'vitest';
import { parseYaml } from '../../src/sources/folder/yaml.ts';

/** Each field wraps the one before it in 20 more lists. */
function chain(links) {
  const wrapped = (_link, at) => `f${at + 1}: &a${at + 1} ${'['.repeat(20)}*a${at}${']'.repeat(20)}\n`;
  return { text: `f0: &a0 end\n${Array.from({ length: links }, wrapped).join('')}`, line: 1 };
}

test('aliases cannot nest a value more deeply than it could be written', () => {
  expect(parseYaml(chain(3))[0].value.f3.flat(Infinity)).toEqual(['end']);
  expect(() => parseYaml(chain(4))).toThrow('is nested more than 64 levels deep');
});
