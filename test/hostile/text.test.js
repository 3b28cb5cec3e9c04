/**
 * Hostile text goes into every string field that the schemas have. Each file in samples/ is a set of valid resources,
 * and the first test fails until a new field stands in one of them. A Secret or ConfigMap named `sample` exists.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { KINDS } from '../../src/api/crd.ts';
import { formatPath } from '../../src/api/fault.ts';
import { outlineOf, walk } from '../../src/api/outline.ts';
import { offlineMembers } from '../../src/backends/offline.ts';
import { parseCapabilities } from '../../src/nginx/capabilities.ts';
import { renderStandalone } from '../../src/nginx/standalone.ts';
import { tuningSchema } from '../../src/nginx/tuning.ts';
import { planAll } from '../../src/plan/plan.ts';
import { decodeData } from '../../src/sources/objects.ts';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { run } from '../support/process.js';
import { OPEN_POLICY, snapshotOf } from '../support/snapshot.js';
import { nginx } from '../support/tools.js';
import { structureOf } from './structure.js';

// An unknown variable fails `nginx -t`, which is how an expanded "$" shows.
const PIECES = [
  '"',
  "'",
  '\\',
  ';',
  '{',
  '}',
  '#',
  '$',
  '$no_such',
  '${no_such}',
  ' ',
  '\n',
  '\r',
  '\0',
  '\t',
  '{{a}}',
  '";}',
  '\\"',
  'é',
];
const hostileText = fc
  .array(fc.constantFrom(...PIECES, 'a'), { minLength: 2, maxLength: 5 })
  .map((pieces) => pieces.join(''));

const outlines = Object.fromEntries(KINDS.map(({ kind, spec }) => [kind, outlineOf(spec)]));
const takesText = (outline) =>
  [outline, ...(outline.anyOf ?? [])].some((choice) => choice.type === 'string' && !choice.enum);

/** A setting of a route or pool is the same schema and the same view as on the Balancer. */
function fieldName(kind, path) {
  const steps = path.map((step) => (typeof step === 'number' ? 0 : step));
  const inherited = ['routes', 'pools'].includes(steps[0]) && steps[2] in outlines.Balancer.properties;
  return `${kind}.${formatPath(inherited ? steps.slice(2) : steps)}`;
}

function textFields(outline, path = []) {
  if (takesText(outline) || outline.additionalProperties?.type) return [path];
  const children = outline.items ? [[0, outline.items]] : Object.entries(outline.properties ?? {});
  return children.flatMap(([step, child]) => textFields(child, [...path, step]));
}

const folder = new URL('samples/', import.meta.url);
const places = readdirSync(folder).flatMap((file) => {
  const resources = parseAllDocuments(readFileSync(new URL(file, folder), 'utf8')).map((document) => document.toJS());
  return resources.flatMap(({ kind, spec }, index) => {
    const found = [];
    const add = (path, name, isKey) =>
      found.push({ file, resources, index, path, isKey, name: fieldName(kind, name), at: formatPath(path) });
    walk(outlines[kind], spec, (outline, value, path) => {
      if (!outline.additionalProperties?.type) return takesText(outline) && add(path, path);
      return add([...path, Object.keys(value)[0]], path, true);
    });
    return found;
  });
});

let materials, capabilities, prefix;

beforeAll(async () => {
  const { cert, key } = makeCertificate(['sample.test']);
  const data = { 'tls.crt': cert, 'tls.key': key, 'ca.crt': cert, auth: 'user:{PLAIN}word\n' };
  materials = { Secret: decodeData('Secret', { stringData: data }), ConfigMap: { 'index.html': Buffer.from('page') } };
  prefix = scratchFolder();
  for (const [name, content] of Object.entries(data)) save(`secrets/default/sample/${name}`, content);
  capabilities = parseCapabilities((await run(nginx().path, ['-V'])).stderr, nginx().modules);
});

function save(name, content) {
  mkdirSync(dirname(join(prefix, name)), { recursive: true });
  writeFileSync(join(prefix, name), content);
}

const balancerOf = ({ metadata, spec }) => spec.balancerRef?.name ?? metadata.name;

function withText({ resources, index, path, isKey }, text) {
  const changed = structuredClone(resources[index]);
  const parent = path.slice(0, -1).reduce((value, step) => value[step], changed.spec);
  const last = path.at(-1);
  if (isKey) {
    const value = parent[last];
    delete parent[last];
    parent[`${last}${text}`] = value;
  } else if (text) {
    parent[last] = `${parent[last]}${text}`;
  }
  const related = resources.filter((other, at) => at !== index && balancerOf(other) === balancerOf(resources[index]));
  return [changed, ...related];
}

function render(resources) {
  const snapshot = {
    ...snapshotOf(resources),
    data: ({ kind, key }) => (key === 'default/sample' ? materials[kind] : undefined),
  };
  const { revision, balancers, servers, obstacles } = planAll(snapshot, OPEN_POLICY);
  const problems = [...balancers.values(), ...servers.values()].flatMap(
    ({ invalid, unresolved }) => invalid ?? unresolved ?? [],
  );
  const tuning = tuningSchema.parse({ workers: 1, workerConnections: 1024, staticRoots: ['/srv'] });
  const membersOf = offlineMembers(snapshot, OPEN_POLICY);
  const { refusals, ...rendered } = renderStandalone({
    revision,
    membersOf,
    tuning,
    capabilities,
    secretsFolder: join(prefix, 'secrets'),
  });
  const faults = [
    ...[...problems, ...obstacles.values()].flatMap((problem) => problem.faults),
    ...refusals.map(({ fault }) => fault),
  ];
  return { ...rendered, faults };
}

const accepted = new Set();

async function nginxComplaint({ config, files }) {
  if (accepted.has(config)) return '';
  save('nginx.conf', config);
  for (const [name, content] of files) save(`files/${name}`, content);
  const { code, stderr } = await run(nginx().path, [
    '-t',
    '-q',
    '-e',
    'stderr',
    '-p',
    prefix,
    '-c',
    join(prefix, 'nginx.conf'),
  ]);
  if (code === 0) accepted.add(config);
  return code === 0 ? '' : stderr;
}

test('every string field stands in a sample', () => {
  const covered = new Set(places.map(({ name }) => name));
  const all = Object.entries(outlines).flatMap(([kind, outline]) =>
    textFields(outline).map((path) => fieldName(kind, path)),
  );
  expect(all.length).toBeGreaterThan(10);
  expect([...new Set(all)].filter((name) => !covered.has(name))).toEqual([]);
});

test.each([...new Map(places.map((place) => [place.file, place])).values()])(
  '$file is valid as it stands',
  async ({ resources }) => {
    const rendered = render(resources);
    expect(rendered.faults).toEqual([]);
    expect(await nginxComplaint(rendered)).toBe('');
  },
);

test('the structure shows an injected directive', () => {
  expect(structureOf('a "x\\";b" \'}\';')).toEqual(['a/3;']);
  expect(structureOf('a "x"; b "";')).toEqual(['a/2;', 'b/2;']);
});

test.each(places)('$file $at is refused by name, or stays text', async (place) => {
  const baseline = ['x', ''].map((text) => render(withText(place, text))).find(({ faults }) => faults.length === 0);
  const harmless = structureOf(baseline.config);
  const passed = [];
  const property = fc.property(hostileText, (text) => {
    const rendered = render(withText(place, text));
    const named = rendered.faults.every(({ path }) => formatPath(path).startsWith(`spec.${place.path[0]}`));
    expect(named, JSON.stringify(rendered.faults)).toBe(true);
    if (rendered.faults.length > 0) return;
    expect(structureOf(rendered.config)).toEqual(harmless);
    passed.push({ text, rendered });
  });
  fc.assert(property, { seed: 3, numRuns: PIECES.length + 6, examples: PIECES.map((piece) => [piece]) });

  // Starting nginx is what takes the time, so it first sees all the texts in one value.
  const together = render(withText(place, passed.map(({ text }) => text).join('')));
  if (together.faults.length === 0 && (await nginxComplaint(together)) === '') return;
  // A pattern that only PCRE can judge is refused by nginx, for its Balancer alone.
  for (const { rendered } of passed) expect(await nginxComplaint(rendered)).toMatch(/^$|pcre2?_compile\(\) failed/);
  expect(together.faults.length > 0 || /pcre2?_compile/.test(await nginxComplaint(together))).toBe(true);
});
