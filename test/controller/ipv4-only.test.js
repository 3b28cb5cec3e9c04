import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cleanup.js';
import { backendServer, balancer, toYaml } from '../support/manifests.js';
import { run, startProcess } from '../support/process.js';
import { EVENKEEL, nginx } from '../support/tools.js';
import { eventually } from '../support/wait.js';

const WITHOUT_IPV6 =
  'PATH=$PATH:/usr/sbin:/sbin; echo 1 >/proc/sys/net/ipv6/conf/lo/disable_ipv6 && ip link set lo up && exec "$@"';

test('on a machine with IPv6 off it serves, and an IPv6 backend costs no request', async () => {
  const [dir, state] = ['manifests', 'state'].map((name) => join(scratchFolder(), name));
  mkdirSync(dir);
  const resources = [
    balancer('origin', { port: 8081, routes: [{ path: '/', respond: { body: 'over IPv4' } }] }),
    balancer('front', { port: 8080 }),
    backendServer('four', 'front', { address: '127.0.0.1:8081' }),
    backendServer('six', 'front', { address: '[::1]:8081' }),
  ];
  writeFileSync(join(dir, 'all.yaml'), toYaml(resources));
  const command = [process.execPath, EVENKEEL, 'run', '--dir', dir, '--state-dir', state, '--nginx', nginx().path];
  const evenkeel = startProcess('unshare', ['--net', 'sh', '-c', WITHOUT_IPV6, 'sh', ...command]);
  await eventually(() => expect(evenkeel.output).toContain('"msg":"ready"'));

  const urls = Array.from({ length: 4 }, () => 'http://127.0.0.1:8080/');
  const { stdout } = await run('nsenter', [
    '--net',
    '-t',
    String(evenkeel.pid),
    'curl',
    '-sS',
    '--noproxy',
    '*',
    ...urls,
  ]);
  expect(stdout).toBe('over IPv4'.repeat(4));
  expect(readFileSync(join(state, 'nginx/nginx.conf'), 'utf8')).not.toContain('listen [');
});
