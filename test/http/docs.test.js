import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { backendServerSpecSchema } from '../../src/api/backend-server.ts';
import { balancerSpecSchema, parseBalancerSpec } from '../../src/api/balancer.ts';
import { childOf, outlineOf } from '../../src/api/outline.ts';
import { optionsSchema } from '../../src/cli/options/options.ts';
import { ROOT } from '../support/tools.js';

const page = (name) => readFileSync(join(ROOT, 'docs', name), 'utf8');

/** Whether `--flag`, `field.path` or `field.path: Value` is something that Evenkeel takes. */
function exists(name) {
  if (name.startsWith('--'))
    return name.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase()) in optionsSchema.shape;
  const [, ofServer, path, choice] = /^(BackendServer\.)?(.*?)(?:: (.*))?$/.exec(name);
  const steps = path.match(/\[\]|[^.[]+/g).map((step) => (step === '[]' ? 0 : step));
  const field = steps.reduce(childOf, outlineOf(ofServer ? backendServerSpecSchema : balancerSpecSchema));
  return field !== undefined && (choice === undefined || field.enum.includes(choice));
}

test('every field, value and flag in the migration tables exists', () => {
  const rows = page('migrating.md')
    .split('\n')
    .filter((line) => line.startsWith('|'));
  const names = rows.flatMap((row) => [...row.split('|')[2].matchAll(/`([^`]+)`/g)].map(([, name]) => name));
  expect(names.length).toBeGreaterThan(150);
  expect(names.filter((name) => !exists(name))).toEqual([]);
  expect(['--no-such', 'routes[].snippet', 'algorithm: Ewma', 'BackendServer.port'].filter(exists)).toEqual([]);
});

test('every example in the HTTP page is a valid spec', () => {
  const examples = [...page('http.md').matchAll(/```yaml\n([^`]+)```/g)].map(([, text]) => parse(text));
  expect(examples.length).toBeGreaterThan(5);
  expect(examples.flatMap((spec) => parseBalancerSpec(spec).faults ?? [])).toEqual([]);
});
