import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { stringify } from 'yaml';
import { readManifests } from '../../src/sources/folder/manifests.ts';
import { backendServer, balancer, toYaml } from '../support/manifests.js';

const resources = [
  balancer('shop', { port: 8080, hostnames: ['bücher.example'], routes: [{ path: '/a' }, { path: '/b' }] }),
  backendServer('web', 'shop', { address: '10.99.0.2:80' }),
];
const clean = toYaml(resources);
const HEAD = 'apiVersion: evenkeel.dev/v1\nkind: Balancer\nmetadata: {name: shop}\n';
const SECRET = 'apiVersion: v1\nkind: Secret\nmetadata: {name: tls}\n';

const read = (content) => readManifests(Buffer.from(content));
const objects = (content) => read(content).manifests.map(({ object }) => object);
const problems = (content) => read(content).problems.map(({ line, message }) => `${line}: ${message}`);
const utf16 = (text) => Buffer.from(text, 'utf16le');

const unrelated = [
  { apiVersion: 'apps/v1', kind: 'Deployment', metadata: { name: 'x' } },
  { apiVersion: 'v1', kind: 'ServiceAccount', metadata: { name: 'x' } },
  { apiVersion: 'serving.knative.dev/v1', kind: 'Service', metadata: { name: 'x' } },
  { apiVersion: 'balancer.x-k8s.io/v1alpha1', kind: 'Balancer', metadata: { name: 'x' } },
  { resources: ['a.yaml'] },
];

test.each([
  ['a BOM', `\ufeff${clean}`],
  ['joined files that each had a BOM', `\ufeff${clean.replace('---\n', '---\n\ufeff')}`],
  ['UTF-16LE', utf16(`\ufeff${clean}`)],
  ['UTF-16BE', utf16(`\ufeff${clean}`).swap16()],
  ['UTF-16 with no BOM', utf16(clean)],
  ['CRLF', clean.replaceAll('\n', '\r\n')],
  ['CR', clean.replaceAll('\n', '\r')],
  ['no final newline', clean.trimEnd()],
  ['empty documents', `---\n# nothing\n---\n${clean}...\n---\n---`],
  ['a directive', `%YAML 1.1\n---\n${clean}`],
  ['a List', stringify({ apiVersion: 'v1', kind: 'List', items: resources })],
  ['JSON with tabs', JSON.stringify({ apiVersion: 'v1', kind: 'List', items: resources }, null, '\t')],
  ['a JSON array', JSON.stringify(resources)],
  ['unrelated kinds', toYaml([...unrelated, ...resources])],
])('%s reads like the clean file', (_, content) => {
  expect(problems(content)).toEqual([]);
  expect(objects(content)).toEqual(resources);
});

test('scalars, anchors and merges mean what they mean to kubectl', () => {
  const spec = 'spec: {a: &a {x: off, z: 010}, b: {z: 1, <<: *a}, c: [Yes, "no", e2, 1:30, 2025-01-01], __proto__: 1}';
  expect(JSON.stringify(objects(HEAD + spec)[0].spec)).toBe(
    '{"a":{"x":false,"z":8},"b":{"z":1,"x":false},"c":[true,"no","e2","1:30","2025-01-01"],"__proto__":1}',
  );
});

test('a field has its line, and an absent one that of the nearest field around it', () => {
  const [shop, web] = read(clean).manifests;
  const lineOf = (text) => clean.split('\n').findIndex((line) => line.includes(text)) + 1;
  expect(shop.lineOf(['spec', 'routes', 1, 'path'])).toBe(lineOf('/b'));
  expect(shop.lineOf(['spec', 'routes', 5, 'path'])).toBe(lineOf('routes'));
  expect(web.lineOf(['spec', 'address'])).toBe(lineOf('address'));
  const [, item] = read(
    `kind: List\nitems:\n${resources.map((one) => `- ${JSON.stringify(one)}\n`).join('')}`,
  ).manifests;
  expect(item.lineOf(['spec'])).toBe(4);
});

test.each([
  [HEAD.replace('Balancer', 'Backendserver'), /^2: kind: .*did you mean "BackendServer"/],
  [HEAD.replace('kind', 'Kind'), /^2: Kind: .*did you mean "kind"/],
  [HEAD.replace('apiVersion', 'apiversion'), /^1: Balancer shop: apiversion: .*did you mean "apiVersion"/],
  [HEAD.replace('evenkeel.dev', 'evenkel.io'), /^1: .*apiVersion: must be "evenkeel.dev\/v1"/],
  [HEAD.replace('/v1', '/v1beta1'), /^1: .*apiVersion: must be "evenkeel.dev\/v1"/],
  [`${HEAD}sepc: {}`, /^4: .*sepc: .*did you mean "spec"/],
  [`${HEAD}spec:\nhostnames: []`, /^5: .*hostnames: .*indentation/],
  [`${HEAD.replace('shop', '../Shop')}spec: {}`, /^3: metadata.name: must be a Kubernetes name/],
  [`${HEAD.replace('shop', 'a, namepsace: b')}spec: {}`, /^3: .*did you mean "namespace"/],
  [`${HEAD.replace('shop', 'a, labels: {v: 1}')}spec: {}`, /^3: .*labels.v: must be text/],
  [`${HEAD.replace('shop', 'a, creationTimestamp: now')}spec: {}`, /^3: .*must be a time/],
  [`${HEAD}spec:\n  port: 1\n  port: 2`, /^6: this field is given twice/],
  [`${HEAD}spec:\n  hostnames:\n  - *.example.com`, /^6: .*"\*" needs quotes/],
  [`${HEAD}spec:\n  port: {{ .Values.port }}`, /^5: .*template/],
  [HEAD.replace('kind: ', 'kind:\u00a0'), /^2: has a no-break space/],
  [Buffer.from(`${HEAD}# caf\xe9\n`, 'latin1'), /^4: is not UTF-8/],
  [SECRET.replace('Secret', 'Secrets'), /^2: kind: .*did you mean "Secret"/],
  [`${SECRET}stringdata: {}`, /^4: .*did you mean "stringData"/],
  [`${SECRET}data:\n  tls.key: not base64!`, /^5: Secret tls: data.tls.key: must be base64/],
  [
    'apiVersion: v1\nkind: Service\nmetadata: {name: a}\nspec:\n  ports: [{port: "80"}]',
    /^5: .*port: must be a number/,
  ],
])('a mistake is refused with its line and its fix: %#', (content, message) => {
  expect(read(content).manifests).toEqual([]);
  expect(problems(content)).toEqual([expect.stringMatching(message)]);
});

describe('limits', () => {
  const bomb = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]\n`).join('');
  test.each([
    ['size', () => Buffer.alloc(32 * 2 ** 20 + 1, ' '), /larger than 32 MiB/],
    ['aliases', () => `a0: &a0 x\n${bomb}`, /aliases repeat/],
    ['an alias of itself', () => 'a: &a [*a]', /anchor before it/],
    ['depth', () => '['.repeat(100_000), /nested more than 64/],
    ['tokens', () => `[${'1,'.repeat(170_000)}]`, /more than 500000 YAML tokens/],
    ['a Secret', () => `${SECRET}stringData: {a: ${'x'.repeat(2 ** 20 + 1)}}`, /at most 1 MiB/],
  ])('%s', (_, make, message) => {
    expect(problems(make())).toEqual([expect.stringMatching(message)]);
  });
});

describe('fuzz', () => {
  const pieces = [
    ...'\n\t\r\0 "\'\\:-#&*!|>%@`[]{},?'.split(''),
    '---\n',
    '...\n',
    ': ',
    '<<: ',
    '!!binary ',
    '\ufeff',
    '\ud800',
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom('', ...pieces)), { minLength: 1, maxLength: 4 });
  const damage = (text, changes, from = 0) =>
    changes.reduce((result, [at, cut, piece]) => {
      const start = from + (at % (result.length - from + 1));
      return result.slice(0, start) + piece + result.slice(start + cut);
    }, text);

  test('damaged manifests and random bytes give JSON or a problem on a line of the file', () => {
    const content = fc.oneof(
      { weight: 4, arbitrary: edits.map((changes) => Buffer.from(damage(clean, changes))) },
      { weight: 1, arbitrary: fc.uint8Array({ maxLength: 60 }).map((bytes) => Buffer.from(bytes)) },
    );
    const holds = (bytes) => {
      const found = readManifests(bytes);
      for (const { object } of found.manifests) expect(JSON.parse(JSON.stringify(object))).toEqual(object);
      for (const { line = 1, message } of found.problems) {
        // That wording is for an error that the parser did not foresee.
        expect(message).not.toContain('cannot be read');
        expect(line).toBeGreaterThanOrEqual(1);
        expect(line).toBeLessThanOrEqual(bytes.toString('latin1').split(/[\r\n]/).length);
      }
    };
    fc.assert(fc.property(content, holds), { seed: 20_251, numRuns: 3000 });
  });

  test("no damage brings a Secret's text into a message", () => {
    const value = 'ZQZQ'.repeat(16);
    const text = `${SECRET}data:\n  a: ${value}\nstringData:\n  b: |\n    ${value}\n    ${value}\n  c: "${value}"\n  d: ZQZQ\n`;
    const holds = (changes) => {
      expect(problems(damage(text, changes, SECRET.length)).join()).not.toContain('ZQ');
    };
    fc.assert(fc.property(edits, holds), { seed: 20_252, numRuns: 3000 });
  });

  test('any JSON spec comes back as it was written', () => {
    const holds = (value) => {
      const spec = JSON.parse(JSON.stringify({ value }));
      expect(objects(JSON.stringify(balancer('shop', spec)))[0].spec).toEqual(spec);
    };
    fc.assert(fc.property(fc.jsonValue({ maxDepth: 4, stringUnit: 'binary' }), holds), { seed: 20_253, numRuns: 500 });
  });
});
