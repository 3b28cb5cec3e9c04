// Installs the working tree as users would. Run as a script, it fills the npm cache from which the tests install.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

async function output(cwd, command, args, settings) {
  // Under "npm test" these variables describe the checkout, and under a hook those of git do.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|config_local_prefix)|GIT_)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), ...settings };
  return (await promisify(execFile)(command, args, { cwd, env })).stdout.trim();
}

/** A git repository with one commit. Building there leaves alone the dist/ that other tests are running. */
async function copyCheckout(folder) {
  const copy = join(folder, 'checkout');
  const files = await output(ROOT, 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && file !== 'node_modules' && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(copy, file));
  }
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const args of [
    ['init', '-q'],
    ['add', '.'],
    [...identity, 'commit', '-qm', 'Test'],
  ])
    await output(copy, 'git', args);
  return copy;
}

/** `from` is `pack` or `git`. Gives the path of the `evenkeel` bin. */
export async function install(from, folder, { cache, offline }) {
  const settings = {
    npm_config_cache: cache,
    npm_config_offline: String(offline),
    npm_config_update_notifier: 'false',
  };
  const copy = await copyCheckout(folder);
  const prefix = join(folder, 'installed');
  mkdirSync(prefix);
  let source = [`git+file://${copy}`];
  if (from === 'pack') {
    symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
    source = ['--global', join(copy, (await output(copy, 'npm', ['pack', '--silent'], settings)).split('\n').at(-1))];
  }
  await output(prefix, 'npm', ['install', '--prefix', prefix, '--no-audit', '--no-fund', ...source], settings);
  rmSync(copy, { recursive: true });
  return join(prefix, from === 'pack' ? 'bin/evenkeel' : 'node_modules/.bin/evenkeel');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const from of ['pack', 'git']) {
    const folder = mkdtempSync(join(tmpdir(), 'ek-'));
    await install(from, folder, { cache: process.argv[2], offline: false }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  }
}
