// No systemd runs here. The units are checked by systemd-analyze, and their commands are run by a stand-in.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { optionsSchema } from '../../src/cli/options/options.ts';
import { resolveOptions } from '../../src/cli/options/resolve.ts';
import { layoutOf } from '../../src/nginx/layout.ts';
import { startBackend } from '../support/backend.js';
import { cleanUp, scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { isAlive, run } from '../support/process.js';
import { EVENKEEL, nginx, ROOT, tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';

const EXAMPLES = join(ROOT, 'examples/systemd');
const example = (name) => readFileSync(join(EXAMPLES, name), 'utf8');

/** The example units with this test's paths, and a systemctl on the PATH. */
function installUnits(script) {
  const folder = scratchFolder();
  const stateDir = join(folder, 'state');
  const units = ['evenkeel-nginx.service', 'evenkeel.service'].map((name) => {
    const text = example(name).replaceAll('/var/lib/evenkeel', stateDir).replace('/usr/sbin/nginx', nginx().path);
    writeFileSync(join(folder, name), text.replace('/usr/local/bin/evenkeel', EVENKEEL));
    return join(folder, name);
  });
  script ??= `exec "${process.execPath}" "${ROOT}/test/cli/systemctl.js" "${units[0]}" "$@"`;
  writeFileSync(join(folder, 'systemctl'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return {
    units,
    options: { stateDir, args: ['--reload', 'systemd'], env: { PATH: `${folder}:${process.env.PATH}` } },
  };
}

function polkitAllows(user, unit, verb) {
  let rule;
  runInNewContext(example('evenkeel.rules'), { polkit: { addRule: (added) => (rule = added), Result: { YES: true } } });
  return (
    rule({ id: 'org.freedesktop.systemd1.manage-units', lookup: (key) => ({ unit, verb })[key] }, { user }) === true
  );
}

test('systemd accepts the units, and they agree with the config file', async () => {
  const env = { SYSTEMD_UNIT_PATH: tool('systemd/root/lib/systemd/system') };
  const verdict = await run(tool('systemd/bin/systemd-analyze'), ['verify', ...installUnits().units], { env });
  expect(verdict).toEqual({ code: 0, stdout: '', stderr: '' });

  const options = resolveOptions(optionsSchema, { config: join(EXAMPLES, 'evenkeel.toml') }, {});
  const { root, config, pid, sockets } = layoutOf(options.stateDir);
  for (const text of [`=${options.nginx} -p ${root} -c ${config} `, `PIDFile=${pid}\n`, `${sockets}/*.sock`]) {
    expect(example(options.systemdUnit)).toContain(text);
  }
});

test("the unit's commands start and reload nginx, which serves on while Evenkeel is stopped", async () => {
  const { units, options } = installUnits();
  const [backend, port, next] = [await startBackend('a'), await freePort(), await freePort()];
  const shop = balancer('shop', { port });
  const evenkeel = await startEvenkeel(options);
  const master = evenkeel.master();
  cleanUp(() => isAlive(master) && process.kill(master));
  await evenkeel.apply(shop, backendServer('a', 'shop', { address: backend.address }));
  expect(await evenkeel.stop()).toBe(0);
  expect((await request(port)).backend).toBe('a');

  await evenkeel.start();
  await evenkeel.apply(edited(shop, { port: next }));
  expect((await request(next)).backend).toBe('a');
  expect(evenkeel.master()).toBe(master);

  const words = readFileSync(`${units[0]}.calls`, 'utf8').split('\n')[0].split(' ');
  expect(polkitAllows('evenkeel', words.at(-1), words[0])).toBe(true);
  expect(polkitAllows('evenkeel', 'ssh.service', words[0])).toBe(false);
  expect(polkitAllows('nobody', words.at(-1), words[0])).toBe(false);
});

test('a systemctl that refuses is reported with the fix, and the controller stays up', async () => {
  const { options } = installUnits('echo "Access denied" >&2; exit 4');
  const evenkeel = await startEvenkeel({ ...options, wait: false });
  await eventually(() => expect(evenkeel.output).toMatch(/Access denied.*polkit rule/));
  expect((await request(evenkeel.probesPort, { path: '/healthz' })).status).toBe(200);
  expect((await request(evenkeel.probesPort, { path: '/readyz' })).status).toBe(503);
});
