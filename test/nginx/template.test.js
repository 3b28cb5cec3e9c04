import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { has, parseCapabilities, requireModule } from '../../src/nginx/capabilities.ts';
import { descriptorLimit, usableCpus } from '../../src/nginx/driver/allowance.ts';
import { reloadGap } from '../../src/nginx/driver/pace.ts';
import { literal, value, variable, word } from '../../src/nginx/quote.ts';
import { template } from '../../src/nginx/template.ts';
import { scratchFolder } from '../support/cleanup.js';

function templateOf(source) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 't.mustache'), source);
  return template(pathToFileURL(join(folder, 't.js')).href, 't');
}

test('a template prints tokens as they are, and nothing else', () => {
  expect(String(templateOf('{{a}} {{b}}')({ a: literal('<a&b>'), b: 0 }))).toBe('"<a&b>" 0');
  expect(() => templateOf('{{a}}')({ a: 'plain' })).toThrow('quoting module');
  expect(() => templateOf('{{{a}}}')).toThrow('bypasses');
});

test('a missing key is an error, also where the parent has it', () => {
  expect(() => templateOf('{{a}}')({})).toThrow('"a"');
  expect(() => templateOf('{{#list}}{{a}}{{/list}}')({ a: 1, list: [{}] })).toThrow('"a"');
});

test('quoting', () => {
  expect(String(value('a"\\$b', variable('host')))).toBe('"a\\"\\\\${ek_d}b${host}"');
  expect(() => word('a;')).toThrow('not a plain word');
  expect(() => variable('a}')).toThrow('not a variable name');
  expect(() => value('$'.repeat(1000))).toThrow('shorten it');
});

test('capabilities come from nginx -V', () => {
  const found = parseCapabilities(
    'nginx version: nginx/1.27.10\nconfigure arguments: --prefix=/p --with-stream=dynamic --with-http_ssl_module',
  );
  expect([has(found, 'resolve'), has(found, 'sticky')]).toEqual([true, false]);
  expect(Object.fromEntries(found.modules)).toEqual({ stream: 'dynamic', http_ssl: 'static' });
  expect(found.modulesPath).toBe('/p/modules');
  expect(() => requireModule(found, 'http_v2', [])).toThrow('http_v2');
  expect(() => parseCapabilities('nginx version: nginx/1.18.0')).toThrow('too old');
});

test('reloads slow down as old workers pile up, to a pace that bounds them', () => {
  expect([0, 4, 5, 8, 50].map((generations) => reloadGap(generations, 600_000))).toEqual([200, 200, 400, 3200, 30_000]);
});

test("workers follow the container's CPU limit", () => {
  const cgroup = scratchFolder();
  const unlimited = usableCpus(cgroup);
  writeFileSync(join(cgroup, 'cpu.max'), '50000 100000\n');
  expect(usableCpus(cgroup)).toBe(1);
  writeFileSync(join(cgroup, 'cpu.max'), 'max 100000\n');
  expect(usableCpus(cgroup)).toBe(unlimited);
});

test('the limit on descriptors is the hard one', () => {
  const limits = join(scratchFolder(), 'limits');
  writeFileSync(limits, 'Max processes  10  20  processes\nMax open files  1024  20000  files\n');
  expect([descriptorLimit(limits), descriptorLimit(`${limits}-absent`)]).toEqual([20_000, Infinity]);
});
