import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { usableCpus } from '../../src/nginx/driver/allowance.ts';
import { scratchFolder } from '../support/cleanup.js';
import { run } from '../support/process.js';
import { eventually } from '../support/wait.js';
import { useSites } from './support.js';

const FLAGS = {
  workers: 3,
  'worker-connections': 200,
  'worker-shutdown-timeout': '1s',
  'listen-backlog': 77,
  'trusted-proxies': '10.99.7.0/24',
  'nginx-log-level': 'info',
};

describe('with every flag set', () => {
  const world = useSites('current', () => ({
    args: [
      ...Object.entries(FLAGS).flatMap(([flag, value]) => [`--${flag}`, String(value)]),
      ...['sendfile', 'tcp-nopush', 'tcp-nodelay'].map((flag) => `--no-${flag}`),
    ],
    sites: {
      shop: { access: { allow: ['10.1.0.1'] } },
      limited: { rateLimit: { requests: 1, per: 'Minute' } },
      edited: {},
    },
  }));
  const via = (localAddress, client) => ({ localAddress, headers: { 'x-forwarded-for': client } });

  test('nginx has that many workers, with descriptors for their connections', async () => {
    await eventually(() => expect(world.evenkeel.workers()).toHaveLength(3));
    expect(readFileSync(`/proc/${world.evenkeel.workers()[0]}/limits`, 'utf8')).toMatch(/Max open files +400 /);
  });

  test('the port has that backlog', async () => {
    const { stdout } = await run('ss', ['-Hltn4', `sport = :${world.port}`]);
    expect(stdout.split(/\s+/)[2]).toBe('77');
  });

  test('nginx runs with the socket options turned off', () => {
    expect(world.evenkeel.config()).toMatch(/sendfile off;\s+tcp_nopush off;\s+tcp_nodelay off;/);
  });

  test("guards go by a trusted proxy's word on the client, and by nobody else's", async () => {
    expect(await world.status('shop', '/', via('10.99.7.1', '10.1.0.1'))).toBe(200);
    expect(await world.status('shop', '/', via('10.99.7.1', '10.1.0.1, 10.2.0.1'))).toBe(403);
    expect(await world.status('shop', '/', via('10.99.8.1', '10.1.0.1'))).toBe(403);
    const limited = (client) => world.status('limited', '/', via('10.99.7.1', client));
    expect([await limited('10.1.0.1'), await limited('10.1.0.2'), await limited('10.1.0.1')]).toEqual([200, 200, 429]);
    await eventually(() => expect(world.evenkeel.output).toContain('limiting requests'));
  });

  test('a connection from before a reload is closed when the shutdown timeout is up', async () => {
    const socket = connect(world.port, '127.0.0.1');
    const upgrade = 'Connection: upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13';
    socket.write(`GET / HTTP/1.1\r\nHost: edited.test\r\n${upgrade}\r\nSec-WebSocket-Key: ${'A'.repeat(22)}==\r\n\r\n`);
    expect(String(await once(socket, 'data'))).toContain(' 101 ');
    await world.evenkeel.apply(...world.site('edited', { expires: '1m' }));
    await eventually(() => expect(socket.destroyed).toBe(true));
  });
});

test.each([
  [{ 'cpu.max': '50000 100000\n' }, 1],
  [{ 'cpu.max': '150000 100000\n' }, Math.min(2, availableParallelism())],
  [{ 'cpu.max': 'max 100000\n' }, availableParallelism()],
  [{ 'cpu/cpu.cfs_quota_us': '100000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 1],
  [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, availableParallelism()],
  [{}, availableParallelism()],
])('workers follow the CPU limit %j', (files, workers) => {
  const cgroup = scratchFolder();
  mkdirSync(join(cgroup, 'cpu'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cgroup, name), content);
  expect(usableCpus(cgroup)).toBe(workers);
});
