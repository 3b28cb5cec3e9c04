import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { run } from '../support/process.js';
import { EVENKEEL } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { answers, expectAlternationAndCleanStop, nginxFlags, startDemo } from './demo.js';

test('two demos run side by side, on either nginx, and each follows edits of its own copy', async () => {
  const first = await startDemo(EVENKEEL, ['demo', ...nginxFlags('current')]);
  const second = await startDemo(EVENKEEL, ['demo', ...nginxFlags('older')]);
  expect(second.console).not.toBe(first.console);
  expect((await fetch(`${second.console}api/balancers`)).status).toBe(200);

  const file = join(first.dir, 'servers.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('  weight: 1', '  availability: Unavailable'));
  await eventually(async () => expect(await answers(first)).toBe('green green green green'));
  await expectAlternationAndCleanStop(second);
});

test('a port that was asked for does not give way', async () => {
  const { port } = await startBackend('squatter');
  const { code, stderr } = await run(EVENKEEL, ['demo', '--port', `${port}`, ...nginxFlags()]);
  expect(code).toBe(1);
  expect(stderr).toContain(`cannot use --port ${port}`);
});
