import { existsSync } from 'node:fs';
import { expect } from 'vitest';
import { run, startProcess } from '../support/process.js';
import { nginx } from '../support/tools.js';
import { eventually } from '../support/wait.js';

export function nginxFlags(release) {
  const { path, modules } = nginx(release);
  return ['--nginx', path, '--nginx-modules', modules];
}

/** Starts the demo and waits for what it prints. */
export async function startDemo(command, args, options) {
  const demo = startProcess(command, args, options);
  await eventually(() => expect(demo.output).toContain('Ctrl-C'), { timeout: 90_000 });
  const printed = (pattern) => pattern.exec(demo.output)[1];
  return Object.assign(demo, {
    curl: printed(/^ +(curl .*)$/m),
    console: printed(/^Console: +(\S+)/m),
    dir: printed(/^Manifests: +(\S+)/m),
  });
}

/** Runs the printed line in a shell, and gives the names of the backends that answered. */
export async function answers(demo) {
  const { stdout } = await run('sh', ['-c', demo.curl], { env: { PATH: process.env.PATH } });
  return [...stdout.matchAll(/^Hello from (\w+)$/gm)].map(([, name]) => name).join(' ');
}

export async function expectAlternationAndCleanStop(demo) {
  expect(['blue green blue green', 'green blue green blue']).toContain(await answers(demo));
  expect(await demo.stop('SIGINT')).toBe(0);
  expect(await answers(demo)).toBe('');
  expect(existsSync(demo.dir)).toBe(false);
}
