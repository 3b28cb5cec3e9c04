import { expect, test } from 'vitest';
import { expectAlternationAndCleanStop, nginxFlags, startDemo } from '../cli/demo.js';
import { scratchFolder } from '../support/cleanup.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { tool } from '../support/tools.js';
import { install } from './install.js';

test.each(['pack', 'git'])(
  'installed from %s, the demo works and says how to get nginx',
  { timeout: 400_000 },
  async (from) => {
    const cwd = scratchFolder();
    const bin = await install(from, cwd, { cache: tool('npm'), offline: true });
    const ports = ['--port', `${await freePort()}`];
    ports.push('--admin', `127.0.0.1:${await freePort()}`, '--probes', `127.0.0.1:${await freePort()}`);
    await expectAlternationAndCleanStop(await startDemo(bin, ['demo', ...ports, ...nginxFlags()], { cwd }));

    const { code, stderr } = await run(bin, ['demo', ...ports, '--nginx', 'absent-nginx'], { cwd });
    expect(code).toBe(1);
    expect(stderr).toMatch(/^evenkeel: Evenkeel needs nginx.*apt-get install nginx.*brew install nginx.*--nginx\.\n$/);
  },
);
