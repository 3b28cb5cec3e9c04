import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { applyPatch, patchBetween } from '../../src/api/merge-patch.ts';
import { rewriteFile } from '../../src/sources/folder/editor-documents.ts';
import { readManifests } from '../../src/sources/folder/manifests.ts';
import { backendServer, balancer } from '../support/manifests.js';

const FILE = `# Licence: all of this file.
apiVersion: evenkeel.dev/v1
kind: Balancer
metadata: { name: shop }   # flow, with padding
spec:
    port: 8080   # the usual one
    hostnames:
    # most traffic
    - "shop.example.com"
    - old.example.com # going away
    - 'www.example.com' # für alle
    routes:
      - path: /api   # the API
        pool: api

      # assets
      - {path: /assets, pool: files}
    # the end of spec
---
# The canary.
apiVersion: evenkeel.dev/v1
kind: BackendServer
metadata:
  name: canary
spec:
  balancerRef: {name: shop}
  address: 10.0.0.5:80
  weight: 1 # keep it low
--- # somebody else's
kind:   Deployment
apiVersion: apps/v1
`;

function edit(content, name, patch) {
  const bytes = Buffer.from(content);
  const { kind, key, lineOf } = readManifests(bytes).manifests.find(({ metadata }) => metadata.name === name);
  return rewriteFile(bytes, { kind, key, line: lineOf([]) }, (object) => patch && applyPatch(object, patch));
}

const edited = (...args) => edit(...args)?.toString();
const specsIn = (content) => readManifests(Buffer.from(content)).manifests.map(({ object }) => object.spec);

describe('a change touches only the text that it is about', () => {
  const routes = [
    { path: '/api', pool: 'api' },
    { path: '/assets', pool: 'files' },
  ];
  test.each([
    ['a value', 'canary', { weight: 5 }, 'weight: 1 #', 'weight: 5 #'],
    ['a new field', 'canary', { route: 'no' }, 'keep it low\n', 'keep it low\n  route: "no"\n'],
    ['a field that goes', 'canary', { weight: null }, '  weight: 1 # keep it low\n', ''],
    [
      'a value in a flow mapping',
      'canary',
      { balancerRef: { name: 'blog' } },
      'Ref: {name: shop}',
      'Ref: {name: blog}',
    ],
    ['a new mapping', 'shop', { tls: { secretName: 'a' } }, 'files}\n', 'files}\n    tls:\n      secretName: a\n'],
    [
      'an item that goes',
      'shop',
      { hostnames: ['shop.example.com', 'www.example.com'] },
      '    - old.example.com # going away\n',
      '',
    ],
    ['a quoted item', 'shop', { hostnames: ['shop.example.com', 'old.example.com', 'w.example.com'] }, "'www.", "'w."],
    ['a new first item', 'shop', { routes: [{ path: '/a' }, ...routes] }, 'routes:\n', 'routes:\n      - path: /a\n'],
    ['a field of an item', 'shop', { routes: [{ ...routes[0], pool: 'v2' }, routes[1]] }, 'pool: api', 'pool: v2'],
    [
      'a new field in flow',
      'shop',
      { routes: [routes[0], { ...routes[1], cache: {} }] },
      'files}',
      'files, cache: {}}',
    ],
  ])('%s', (_title, name, spec, before, after) => {
    expect(FILE).toContain(before);
    expect(edited(FILE, name, { spec })).toBe(FILE.replace(before, after));
  });
});

describe('comments stay with what they are about', () => {
  const head = 'apiVersion: evenkeel.dev/v1\nkind: Balancer\nmetadata: {name: shop}\nspec:\n';
  const flow = (...lines) => `  hostnames: [\n${lines.map((line) => `    ${line}\n`).join('')}  ]\n`;
  const both = flow('a, # main', 'b # old');
  test.each([
    [
      'one route goes and the next changes',
      '  routes:\n    - path: /old # deprecated\n      pool: old\n    - path: /pay # PCI\n      pool: pay # ticket\n',
      { routes: [{ path: '/pay', pool: 'pay2' }] },
      '  routes:\n    - path: /pay # PCI\n      pool: pay2 # ticket\n',
    ],
    ['the last of a flow list goes', both, { hostnames: ['a'] }, flow('a # main')],
    ['the first of a flow list goes', both, { hostnames: ['b'] }, flow('b # old')],
    ['a flow list grows', both, { hostnames: ['a', 'b', 'c'] }, flow('a, # main', 'b, # old', 'c')],
    ['a flow list ends in a comma', flow('a, # main', 'b, # old'), { hostnames: ['a'] }, flow('a, # main')],
    [
      'the item before the bracket goes',
      '  hostnames: [a, # main\n    b]\n',
      { hostnames: ['a'] },
      '  hostnames: [a, # main\n    ]\n',
    ],
    [
      'a field has no value',
      '  port: 80\n  healthCheck: # off for now\n',
      { port: 81 },
      '  port: 81\n  healthCheck: # off for now\n',
    ],
  ])('%s', (_title, before, spec, after) => {
    const [old] = specsIn(head + before);
    expect(edited(head + before, 'shop', { spec: patchBetween(old, spec) })).toBe(head + after);
  });
});

describe('encoding and line ends stay', () => {
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  const crlf = (text) => text.replaceAll('\n', '\r\n');
  test.each([
    ['CRLF', crlf],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['files that were joined with their marks', (text) => crlf(`\ufeff${text.replace('---\n', '\ufeff---\n')}`)],
    ['mixed line ends', (text) => text.replace('port: 8080   # the usual one\n', 'port: 8080\r\n')],
    ['UTF-16LE', (text) => utf16(`\ufeff${crlf(text)}`)],
    ['UTF-16BE without a mark', (text) => utf16(text).swap16()],
    ['no final line end', (text) => text.slice(0, text.indexOf('\n--- #'))],
  ])('%s', (_title, saved) => {
    const wanted = FILE.replace('1 # keep it low\n', '20 # keep it low\n  pool: api\n');
    expect(edit(saved(FILE), 'canary', { spec: { weight: 20, pool: 'api' } })).toEqual(Buffer.from(saved(wanted)));
  });
});

test('a removal keeps the neighbours and the comments around the document', () => {
  const [first, second, third] = FILE.split(/^(?=---)/m);
  expect(edited(FILE, 'canary')).toBe(`${first}---\n# The canary.\n${third}`);
  expect(edited(FILE, 'shop')).toBe(`# Licence: all of this file.\n    # the end of spec\n${second}${third}`);
  expect(edited(FILE.replace('# The canary.\n', ''), 'canary')).toBe(first + third);
});

test('a file with nothing left in it goes', () => {
  const resource = balancer('shop', { port: 80 });
  for (const text of [stringify(resource), `---\n${stringify(resource)}---\n`, JSON.stringify([resource], null, 2)])
    expect(edit(text, 'shop')).toBeUndefined();
});

test('JSON stays JSON, in a List too', () => {
  const items = [balancer('shop', { port: 80 }), backendServer('one', 'shop', { address: 'a:1' })];
  const json = (value) => JSON.stringify({ apiVersion: 'v1', kind: 'List', items: value }, null, 2);
  const changed = applyPatch(items[1], { spec: { address: 'b:2', pool: 'api' } });
  expect(edited(json(items), 'one', changed)).toBe(json([items[0], changed]));
  expect(edited(json(items), 'one')).toBe(json([items[0]]));
  expect(edited(json(items), 'shop')).toBe(json([items[1]]));
});

describe('anchors', () => {
  const head = (name) => `- apiVersion: evenkeel.dev/v1\n  kind: Balancer\n  metadata: {name: ${name}}\n`;
  const shared = `${head('a')}  spec: &usual\n    port: 80\n${head('b')}  spec:\n    <<: *usual\n${head('c')}  spec: *usual\n`;

  test('a user of an anchor changes alone', () => {
    expect(specsIn(edit(shared, 'b', { spec: { port: 81 } }))).toEqual([{ port: 80 }, { port: 81 }, { port: 80 }]);
    expect(specsIn(edit(shared, 'c', { spec: { port: 81 } }))).toEqual([{ port: 80 }, { port: 80 }, { port: 81 }]);
  });

  test('a change that would reach another object is refused', () => {
    expect(() => edit(shared, 'a', { spec: { port: 81 } })).toThrow(/anchor/);
    expect(() => edit(shared, 'a')).toThrow(/anchor/);
  });
});

test('any spec can become any other, in any style, with the neighbours as they were', () => {
  const text = fc.oneof(fc.string(), fc.constantFrom('no', '010', '1e3', 'a: b', '# x', 'two\nlines\n', '*a', '', '~'));
  const names = fc.constantFrom('a', 'b', 'c', 'on', 'x y');
  const { mapping } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.nat(2),
      text,
      fc.boolean(),
      fc.array(tie('value'), { maxLength: 4 }),
      tie('mapping'),
    ),
    mapping: fc.dictionary(names, tie('value'), { noNullPrototype: true }),
  }));
  const yaml = (options) => (value) => stringify(value, { compat: 'yaml-1.1', ...options });
  const styles = [yaml(), yaml({ indent: 4, indentSeq: false }), yaml({ collectionStyle: 'flow', lineWidth: 30 })];
  styles.push(
    (value) => `${JSON.stringify(value)}\n`,
    (value) => `${JSON.stringify(value, null, '  ')}\n`,
  );
  const [above, below] = ['# above\nkind: Other\n---\n', '---\nkind:  Other # below\n'];
  fc.assert(
    fc.property(mapping, mapping, fc.constantFrom(...styles), (before, after, style) => {
      const result = edited(above + style(balancer('shop', before)) + below, 'shop', {
        spec: patchBetween(before, after),
      });
      expect(specsIn(result)).toEqual([after]);
      expect([result.startsWith(above), result.endsWith(below)]).toEqual([true, true]);
    }),
    { seed: 7, numRuns: 400 },
  );
});
