// Stands in for "systemctl reload-or-restart UNIT" by running the Exec lines of the unit file that it is given.
import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync } from 'node:fs';

const [file, ...args] = process.argv.slice(2);
const unit = readFileSync(file, 'utf8');
const setting = (name) => new RegExp(`^${name}=(.*)$`, 'm').exec(unit)[1];

function execute(name, env) {
  const { status } = spawnSync('sh', ['-c', setting(name)], { stdio: 'ignore', env: { ...process.env, ...env } });
  if (status !== 0) process.exit(1);
}

appendFileSync(`${file}.calls`, `${args.join(' ')}\n`);
const MAINPID = existsSync(setting('PIDFile')) ? readFileSync(setting('PIDFile'), 'utf8').trim() : '';
if (MAINPID === '') {
  execute('ExecStartPre');
  execute('ExecStart');
} else {
  execute('ExecReload', { MAINPID });
}
