// Compiles src/ into dist/ and copies what is read at run time beside it: templates and console assets.
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, existsSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const COMPILER = 'node_modules/typescript/bin/tsc';

function run(program, args) {
  try {
    execFileSync(program, args, { stdio: 'inherit' });
  } catch {
    process.exit(1);
  }
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!existsSync(COMPILER)) {
  // Under --global, npm installs no development dependencies for the build of a git URL or a folder.
  if (process.env.npm_config_global === 'true') {
    console.error('Pack Evenkeel first: npm install --global "./$(npm pack --silent GIT-URL-OR-FOLDER)"');
    process.exit(1);
  }
  run('npm', ['ci', '--silent', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--dry-run=false']);
}
rmSync('dist', { recursive: true, force: true });
run(process.execPath, [COMPILER]);
cpSync('src', 'dist', { recursive: true, filter: (path) => !path.endsWith('.ts') });
chmodSync('dist/cli/main.js', 0o755);
