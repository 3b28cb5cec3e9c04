import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, tally } from '../support/client.js';
import { backendServer, balancer, tlsSecret, toYaml } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run, startProcess } from '../support/process.js';
import { EVENKEEL, nginx, ROOT } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { nginxFlags } from './demo.js';

/** Runs the command in a folder that holds `files`. */
async function evenkeel(args, files = {}, input) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), Array.isArray(content) ? toYaml(content) : content);
  }
  const result = await run(EVENKEEL, args, { cwd, input });
  return { ...result, cwd, lines: result.stdout.trimEnd().split('\n') };
}

const shop = balancer('shop', { port: 8080 });
const web = backendServer('web', 'shop', { address: '127.0.0.1:9001' });
const secure = balancer('shop', { protocol: 'HTTPS', tls: { secretName: 'tls' } });
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe('check', () => {
  test('passes the demo, also when a file is named twice', async () => {
    const demo = join(ROOT, 'examples/demo');
    expect(await evenkeel(['check', demo, join(demo, 'servers.yaml')])).toMatchObject({
      code: 0,
      lines: ['Checked 1 Balancer and 2 BackendServers: no faults.'],
    });
  });

  test('gives file, line, field and fix for every fault in folders, files and standard input', async () => {
    const files = {
      'm/a.yaml': [
        balancer('shop', { algorithm: 'LeastConections', routes: [{ path: '/a' }, { pth: '/b', path: '/b' }] }),
      ],
      'm/sub/b.yml': 'a: 1\n\tb: 2\n',
      'm/.hidden.yaml': '[',
      'manifest.txt': [web, web],
    };
    const input = toYaml([backendServer('api', 'shop', { address: 'api:80', weight: '5' })]);
    const { code, lines } = await evenkeel(['check', 'm', 'manifest.txt', '-', 'absent.yaml'], files, input);
    expect(lines).toEqual(
      matching(
        /^\(standard input\):10: BackendServer default\/api: spec.weight: must be a number/,
        /^absent.yaml: does not exist/,
        /^m\/a.yaml:7: Balancer default\/shop: spec.algorithm: .*did you mean "LeastConnections"/,
        /^m\/a.yaml:10: Balancer default\/shop: spec.routes\[1\].pth: .*did you mean "path"/,
        /^m\/sub\/b.yml:2: is not valid YAML/,
        /^manifest.txt:11: BackendServer default\/web is also defined at manifest.txt:1/,
        /: 6 faults\.$/,
      ),
    );
    expect(code).toBe(1);
  });

  test('what may be in the cluster is a note', async () => {
    const service = backendServer('web', 'blog', { service: { name: 'web', port: 80 } });
    const resources = [secure, balancer('blog', {}), service, backendServer('lost', 'other', { address: 'a:1' })];
    const { code, lines } = await evenkeel(['check', 'a.yaml'], { 'a.yaml': resources });
    expect(lines).toEqual(
      matching(
        /:9: note: .*Secret default\/tls is not among/,
        /note: .*Service default\/web/,
        /note: .*Balancer default\/other/,
        /no faults/,
      ),
    );
    expect(code).toBe(0);
  });

  test('finds clashes, a wrong key and a wrong Service port among the files', async () => {
    const [one, other] = [makeCertificate(['a.test']), makeCertificate(['a.test'])];
    const aged = (name, year) => ({ ...shop, metadata: { name, creationTimestamp: `${year}-01-01T00:00:00Z` } });
    const { code, stdout } = await evenkeel(['check', '.'], {
      'a.yaml': [secure, tlsSecret('tls', { cert: one.cert, key: other.key })],
      'b.yaml': [aged('newer', 2021), aged('older', 2020)],
      'c.yaml': [
        backendServer('web', 'older', { service: { name: 'web', port: 'htp' } }),
        { apiVersion: 'v1', kind: 'Service', metadata: { name: 'web' }, spec: { ports: [{ name: 'http', port: 80 }] } },
      ],
    });
    expect(stdout).toMatch(/^a.yaml:9: Balancer default\/shop: spec.tls.secretName: Secret default\/tls: .*key/m);
    expect(stdout).toMatch(/^b.yaml:\d+: Balancer default\/newer: .*default\/older/m);
    expect(stdout).toMatch(/^c.yaml:11: .*spec.service.port: .*use one of http/m);
    expect(stdout).toContain('3 faults');
    expect(code).toBe(1);
  });

  test("applies a cluster's rule for local backends on request", async () => {
    const { code, stdout } = await evenkeel(['check', '--no-allow-local-backends', '-'], {}, toYaml([shop, web]));
    expect(stdout).toContain('127.0.0.1 is a loopback address');
    expect(code).toBe(1);
  });

  test('fails when there is nothing to check, as after a failed command in a pipe, or no end to it', async () => {
    expect(await evenkeel(['check', '-'], {}, '')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('found no'),
    });
    expect((await evenkeel(['check', '/dev/zero'])).stdout).toContain('larger than 32 MiB');
  });
});

describe('render', () => {
  function startNginx(release, prefix) {
    const directives = `daemon off; ${process.getuid() === 0 ? 'user root;' : ''}`;
    startProcess(nginx(release).path, ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr', '-g', directives]);
  }

  test.each(['current', 'older'])('prints a config with which the %s nginx balances by itself', async (release) => {
    const [a, b, port] = [await startBackend('a'), await startBackend('b'), await freePort()];
    const resources = [
      balancer('shop', { port }),
      backendServer('a', 'shop', { address: a.address, weight: 3 }),
      backendServer('b', 'shop', { address: b.address }),
    ];
    const flags = release === 'older' ? nginxFlags(release) : [];
    const { code, stdout, stderr, cwd } = await evenkeel(
      ['render', '--workers', '1', ...flags, '-'],
      {},
      toYaml(resources),
    );
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    writeFileSync(join(cwd, 'nginx.conf'), stdout);
    startNginx(release, cwd);
    await eventually(() => request(port));
    expect(await tally(40, port)).toEqual({ a: 30, b: 10 });
  });

  test('never prints a key, and with --out writes a folder that serves HTTPS', async () => {
    const [backend, port, pair] = [await startBackend('a'), await freePort(), makeCertificate(['shop.test'])];
    const resources = [
      balancer('shop', { ...secure.spec, port }),
      tlsSecret('tls', pair),
      backendServer('a', 'shop', { address: backend.address }),
    ];
    const printed = await evenkeel(['render', 'a.yaml'], { 'a.yaml': resources });
    expect(printed.stdout).toContain('/etc/evenkeel/secrets/default/tls/tls.key');
    expect(printed.stdout + printed.stderr).not.toContain(pair.key.split('\n')[1]);

    const { cwd } = await evenkeel(['render', '--out', 'out', '--workers', '1', 'a.yaml'], { 'a.yaml': resources });
    expect(statSync(join(cwd, 'out/secrets/default/tls/tls.key')).mode & 0o077).toBe(0);
    expect(readFileSync(join(cwd, 'out/nginx.conf'), 'utf8')).not.toContain('PRIVATE');
    startNginx('current', join(cwd, 'out'));
    const response = await eventually(() => request(port, { host: 'shop.test', tls: { ca: pair.cert } }));
    expect(response.backend).toBe('a');
  });

  test('gives the same bytes in any order, and leaves out only what has a fault', async () => {
    const clean = await evenkeel(['render', '-'], {}, toYaml([shop, web]));
    const mixed = await evenkeel(['render', '-'], {}, toYaml([web, balancer('bad', { port: 0 }), shop]));
    expect(clean.stdout).toContain('127.0.0.1:9001');
    expect(mixed).toMatchObject({
      code: 1,
      stdout: clean.stdout,
      stderr: expect.stringContaining('default/bad: spec.port'),
    });
  });
});
