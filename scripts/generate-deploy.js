// Writes what is derived in charts/ and deploy/: the chart's CRDs, values, schema and reference, and the plain manifests.
// Run after a build. With --check it writes nothing, and fails if any of them is stale.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseAllDocuments, stringify } from 'yaml';
import { z } from 'zod';
import { valuesSchema } from './chart-values.js';

const ROOT = new URL('..', import.meta.url).pathname;
const CHART = 'charts/evenkeel';
const REFERENCE_HEADING = '## Values\n';
const NOTICE = 'Made by "npm run generate". Do not edit.';

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

/** Every value that has a default, as `[path, schema]`. */
function leaves(schema, path = []) {
  if ('default' in schema) return [[path, schema]];
  return Object.entries(schema.properties).flatMap(([name, child]) => leaves(child, [...path, name]));
}

function valuesText({ properties }) {
  const entry = ([name, child]) =>
    'default' in child
      ? `# ${child.description}\n${stringify({ [name]: child.default }, { version: '1.1' })}`
      : `${name}:\n${valuesText(child).replace(/^(?=.)/gm, '  ')}`;
  return Object.entries(properties).map(entry).join('\n');
}

function readme(schema) {
  const rows = leaves(schema).map(([path, leaf]) => {
    const initial = JSON.stringify(leaf.default);
    return `| \`${path.join('.')}\` | ${initial.length > 40 ? 'see values.yaml' : `\`${initial}\``} | ${leaf.description} |\n`;
  });
  const [introduction] = read(`${CHART}/README.md`).split(REFERENCE_HEADING);
  const table = `<!-- prettier-ignore -->\n| Value | Default | Meaning |\n| --- | --- | --- |\n${rows.join('')}`;
  return `${introduction}${REFERENCE_HEADING}\n<!-- ${NOTICE} -->\n\n${table}`;
}

/** Nothing is required, since Helm drops a value that is set to null. */
function chartFiles() {
  const override = ({ jsonSchema }) => delete jsonSchema.required;
  const schema = z.toJSONSchema(valuesSchema, { target: 'draft-7', io: 'input', override });
  const crds = readdirSync(join(ROOT, 'crds')).filter((name) => name !== 'kustomization.yaml');
  return {
    'values.yaml': `# ${NOTICE}\n\n${valuesText(schema)}`,
    'values.schema.json': `${JSON.stringify(schema, undefined, 2)}\n`,
    'README.md': readme(schema),
    ...Object.fromEntries(crds.map((name) => [`files/crds/${name}`, read(`crds/${name}`)])),
  };
}

function write(folder, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), content);
  }
}

function helm(args) {
  const built = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'evenkeel/cluster/helm');
  try {
    return execFileSync(existsSync(built) ? built : 'helm', args, { encoding: 'utf8', maxBuffer: Infinity });
  } catch (error) {
    throw error.code === 'ENOENT' ? new Error('deploy/ is made with Helm: run "sh test/tools/cluster.sh"') : error;
  }
}

/** The chart with its defaults, as it renders once `generated` is in it. */
function render(generated) {
  const copy = mkdtempSync(join(tmpdir(), 'evenkeel-chart-'));
  try {
    cpSync(join(ROOT, CHART), copy, { recursive: true });
    write(copy, generated);
    const rendered = helm(['template', 'evenkeel', copy, '--namespace=evenkeel', '--kube-version=1.34.0']);
    return parseAllDocuments(rendered.replace(/^ *app\.kubernetes\.io\/managed-by: Helm\n|^# Source: .*\n/gm, ''));
  } finally {
    rmSync(copy, { recursive: true });
  }
}

function deployFiles(generated) {
  const documents = render(generated).filter((document) => document.has('kind'));
  const isCrd = (document) => document.get('kind') === 'CustomResourceDefinition';
  const file = (chosen) => {
    const texts = chosen.map((document) => document.toString({ directives: false, lineWidth: 0 }));
    return `# ${NOTICE}\n${texts.join('---\n')}`;
  };
  return {
    'crds.yaml': file(documents.filter(isCrd)),
    'evenkeel.yaml': file(documents.filter((document) => !isCrd(document))),
  };
}

const chart = chartFiles();
for (const [folder, files] of Object.entries({ [CHART]: chart, deploy: deployFiles(chart) })) {
  if (!process.argv.includes('--check')) write(join(ROOT, folder), files);
  for (const [name, content] of Object.entries(files)) {
    const path = `${folder}/${name}`;
    if (existsSync(join(ROOT, path)) && read(path) === content) continue;
    console.error(`${path} is stale: run "npm run generate"`);
    process.exitCode = 1;
  }
}
