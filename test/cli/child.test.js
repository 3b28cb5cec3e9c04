import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { pino } from 'pino';
import { expect, test } from 'vitest';
import { layoutOf } from '../../src/nginx/layout.ts';
import { ChildNginx } from '../../src/nginx/process/child.ts';
import { processes, rowsFromPs } from '../../src/nginx/process/table.ts';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { freePort } from '../support/ports.js';
import { nginx } from '../support/tools.js';
import { eventually } from '../support/wait.js';

async function setUp(binary = nginx().path) {
  const layout = layoutOf(scratchFolder());
  mkdirSync(layout.root);
  const [port, messages] = [await freePort(), []];
  const log = pino({}, { write: (line) => messages.push(JSON.parse(line).msg) });
  const child = new ChildNginx({ binary, layout, log });
  cleanUp(() => child.stop());
  const temp = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path temp;`).join(' ');
  const configure = (directive) => {
    const http = `${temp} access_log off; server { listen 127.0.0.1:${port}; ${directive}; }`;
    writeFileSync(layout.candidate, `pid nginx.pid; error_log /dev/null; events {} http { ${http} }`);
    renameSync(layout.candidate, layout.config);
  };
  const answers = (text) => eventually(async () => expect((await request(port)).text).toBe(text));
  return { layout, child, messages, configure, answers };
}

test('a load at any moment of the start neither kills nginx nor gets lost', async () => {
  for (let turns = 0; turns < 24; turns += 2) {
    const { child, messages, configure, answers } = await setUp();
    configure('return 200 first');
    await child.load();
    // This steps through the start; it waits for nothing.
    await new Promise((resolve) => setTimeout(resolve, turns));
    configure('return 200 second');
    await child.load();
    await answers('second');
    expect(messages).toEqual([]);
    await child.stop();
  }
});

test('an nginx that cannot start is tried ever more slowly, and at once with a new config', async () => {
  const { layout, child, messages, configure, answers } = await setUp();
  configure('nonsense');
  expect(await child.test(layout.config)).toContain('unknown directive "nonsense"');
  await child.load();
  await eventually(() => expect(messages.length).toBeGreaterThanOrEqual(3));
  expect(messages.slice(0, 3).map((message) => /again in (\d+)/.exec(message)[1])).toEqual(['50', '100', '200']);
  configure('return 200 mended');
  expect(await child.test(layout.config)).toBeUndefined();
  await child.load();
  await answers('mended');
  expect(await child.countWorkers()).toBe(1);
});

test('a script around nginx that does not exec it works too', async () => {
  const script = `${scratchFolder()}/nginx`;
  writeFileSync(script, `#!/bin/sh\n"${nginx().path}" "$@"\nexit\n`, { mode: 0o755 });
  const { child, messages, configure, answers } = await setUp(script);
  for (const text of ['first', 'second']) {
    configure(`return 200 ${text}`);
    await child.load();
    await answers(text);
  }
  expect(messages).toEqual([]);
});

test('ps, which systems without /proc use, sees the master as /proc does', async () => {
  const { layout, child, configure, answers } = await setUp();
  configure('return 200 up');
  await child.load();
  await answers('up');
  const pid = Number(readFileSync(layout.pid, 'utf8'));
  const [row] = await processes(pid);
  expect(await rowsFromPs(pid)).toEqual([{ ...row, title: row.title.trim() }]);
  expect((await rowsFromPs()).filter(({ parent }) => parent === pid)).toMatchObject([
    { group: pid, title: expect.stringContaining('nginx: worker process') },
  ]);
});
