import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, test } from 'vitest';
import { backendServerSpecSchema } from '../../src/api/backend-server.ts';
import { balancerSpecSchema } from '../../src/api/balancer.ts';
import { formatPath } from '../../src/api/fault.ts';
import { duration, lifetime } from '../../src/api/fields.ts';
import { outlineOf } from '../../src/api/outline.ts';
import { parse } from '../../src/api/parse.ts';
import { toBytes } from '../../src/api/units.ts';
import { PurgeBatches } from '../../src/controller/purge/batches.ts';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, configMap, edited, secret, toYaml } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { BOUNDS, fieldsOf, specWith } from './bounds.js';

const MiB = 2 ** 20;
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

describe.each([
  ['Balancer', balancerSpecSchema, 400],
  ['BackendServer', backendServerSpecSchema, 10],
])('the schema of a %s', (_kind, schema, fewest) => {
  const fields = [...fieldsOf(outlineOf(schema))];
  const saidOf = (path, value) =>
    (parse(schema, specWith(path, value), []).faults ?? [])
      .filter((fault) => formatPath(fault.path) === formatPath(path))
      .map(({ message }) => message)
      .join('; ');

  test('refuses one past each bound by the name of the field', () => {
    const bounds = fields.flatMap((field) =>
      Object.keys(BOUNDS).flatMap((keyword) => (keyword in field.outline ? [{ ...field, keyword }] : [])),
    );
    expect(bounds.length).toBeGreaterThan(fewest);
    for (const { outline, path, union, keyword } of bounds) {
      const [step, valueOf] = BOUNDS[keyword];
      const bound = outline[keyword];
      const name = `${formatPath(path)} ${keyword}`;
      const refusal = `at ${step > 0 ? 'most' : 'least'} ${bound}`;
      expect.soft(saidOf(path, valueOf(bound + step)), name).toContain(union ? 'must' : refusal);
      expect.soft(saidOf(path, valueOf(bound)), name).not.toContain(refusal);
    }
  });

  test('leaves no text or list without a bound', () => {
    const open = ({ type, maxLength, maxItems, enum: choices }) =>
      (type === 'string' || type === 'array') && (maxLength ?? maxItems ?? choices) === undefined;
    expect(fields.filter(({ outline }) => open(outline)).map(({ path }) => formatPath(path))).toEqual([]);
  });

  test('refuses one past each duration and size', () => {
    const like = (kind) => fields.filter(({ outline }) => outline.pattern === outlineOf(kind).pattern);
    const edges = [
      ...like(duration).map(({ path }) => [path, '24d1ms', 'must be at most 24d']),
      ...like(lifetime).map(({ path }) => [path, '3650d1s', 'must be at most 3650d']),
    ];
    for (const { path } of fields.filter(({ outline }) => outline.pattern?.includes('Mi'))) {
      const [range, least, most] = /must be from (\w+) to (\w+)/.exec(saidOf(path, '999999Gi'));
      expect.soft([saidOf(path, least), saidOf(path, most)], formatPath(path)).toEqual(['', '']);
      edges.push([path, toBytes(most) + 1, range], [path, toBytes(least) - 1, 'must']);
    }
    expect(edges.length).toBeGreaterThan(0);
    for (const [path, value, refusal] of edges) expect.soft(saidOf(path, value), formatPath(path)).toContain(refusal);
  });
});

// In a running controller, a scan of a small cache ends before so many can gather.
test('a purge is refused while 1,000 wait', async () => {
  const batches = new PurgeBatches(async () => {});
  const purges = await Promise.allSettled(times(1001, (n) => batches.remove('a/a', { uri: `/${n}`, prefix: false })));
  expect(purges.flatMap(({ reason }) => reason?.message ?? [])).toEqual(['1000 purges are waiting; use a prefix']);
});

describe('with a heap of 192 MiB', () => {
  let evenkeel, port, backend;

  beforeAll(async () => {
    [port, backend] = [await freePort(), await startBackend('neighbour')];
    evenkeel = await startEvenkeel({
      args: ['--worker-connections', '16384'],
      env: { NODE_OPTIONS: '--max-old-space-size=192' },
    });
    await evenkeel.apply(...site('neighbour', { port, cache: {} }, { default: backend }));
  });

  async function expectUnharmed() {
    expect((await request(port, { host: 'neighbour.test' })).backend).toBe('neighbour');
    expect((await request(evenkeel.probesPort, { path: '/readyz' })).status).toBe(200);
  }

  afterEach(expectUnharmed);

  /** The file goes when the test ends. */
  function save(name, text) {
    writeFileSync(join(evenkeel.dir, '.draft'), text);
    renameSync(join(evenkeel.dir, '.draft'), join(evenkeel.dir, name));
    cleanUp(() => rmSync(join(evenkeel.dir, name), { force: true }));
  }

  const problemOf = (file) =>
    eventually(async () => {
      const { problems = [] } = (await request(evenkeel.adminPort, { path: '/api/balancers' })).json();
      const problem = problems.find((each) => each.startsWith(`${file}:`));
      expect(problem).toBeDefined();
      return problem;
    });

  const answering = (name, spec) =>
    balancer(name, { port, hostnames: [`${name}.test`], routes: [{ path: '/', respond: { body: name } }], ...spec });

  /** A Service whose endpoints are addresses of the tests' own network namespace. */
  function serviceOf(name, count, target) {
    const addresses = times(count, (n) => `10.99.${1 + Math.floor(n / 250)}.${1 + (n % 250)}`);
    const slices = times(Math.ceil(count / 1000), (n) => ({
      apiVersion: 'discovery.k8s.io/v1',
      kind: 'EndpointSlice',
      metadata: { name: `${name}-${n}`, labels: { 'kubernetes.io/service-name': name } },
      addressType: 'IPv4',
      ports: [{ port: target }],
      endpoints: addresses.slice(n * 1000, (n + 1) * 1000).map((address) => ({ addresses: [address] })),
    }));
    return [{ apiVersion: 'v1', kind: 'Service', metadata: { name }, spec: { ports: [{ port: 80 }] } }, ...slices];
  }

  /** Takes connections on every address and never answers. */
  async function startSilent() {
    const silent = { port: await freePort(), open: new Set() };
    const server = createServer((socket) => {
      silent.open.add(socket.on('error', () => {}).on('close', () => silent.open.delete(socket)));
      socket.resume();
    });
    await once(server.listen({ port: silent.port, backlog: 4096 }), 'listening');
    cleanUp(() => {
      server.close();
      for (const socket of silent.open) socket.destroy();
    });
    return silent;
  }

  describe('the folder', () => {
    test.each([
      ['size', () => Buffer.alloc(32 * MiB + 1, '#'), 'is larger than 32 MiB; split it'],
      ['documents', () => '---\n'.repeat(100_001), 'has more than 100000 documents; split it'],
      ['tokens', () => `[${'1,'.repeat(166_666)}]`, 'has more than 500000 YAML tokens; split it'],
      ['depth', () => '['.repeat(65) + ']'.repeat(65), 'is nested more than 64 levels deep'],
      ['aliases', () => `a: &a ${'x'.repeat(9900)}\nb: [${'*a,'.repeat(101)}]`, 'aliases repeat more than 1000000'],
      [
        'secret',
        () => toYaml([secret('big', { a: 'x'.repeat(MiB), b: 'x' })]),
        'Secret big: data: must hold at most 1 MiB',
      ],
      [
        'map',
        () => toYaml([configMap('big', { a: 'x'.repeat(MiB + 1) })]),
        'ConfigMap big: data: must hold at most 1 MiB',
      ],
    ])('refuses a file just past the limit: %s', async (name, make, message) => {
      save(`${name}.yaml`, make());
      expect(await problemOf(`${name}.yaml`)).toContain(message);
    });

    test('reads a file of exactly 32 MiB', async () => {
      const resource = answering('largest');
      save('largest.yaml', toYaml([resource]).padEnd(32 * MiB, `---\n${'#'.repeat(MiB)}\n`));
      await evenkeel.ready(resource);
      expect((await request(port, { host: 'largest.test' })).text).toBe('largest');
    });

    test('refuses a subfolder that brings it past 100,000 files', async () => {
      // So many files take seconds to make on a disk.
      const [crowd, link] = [mkdtempSync('/dev/shm/ek-'), join(evenkeel.dir, 'crowd')];
      cleanUp(() => execFileSync('rm', ['-rf', link, crowd]));
      for (let n = 0; n < 100_000; n++) writeFileSync(join(crowd, `${n}.yaml`), '');
      symlinkSync(crowd, link);
      expect(await problemOf('crowd')).toContain('brings the folder past 100000 files');
    });
  });

  describe('a Balancer', () => {
    const refusalOf = async (resource, reason) =>
      (await evenkeel.condition(resource, 'Ready', 'False', reason)).message;

    test('may trust 500 certificates', async () => {
      const { cert } = makeCertificate(['authority']);
      const trusting = answering('pem', { backendProtocol: 'HTTPS', backendTLS: { caSecretName: 'roots' } });
      await evenkeel.apply(secret('roots', { 'ca.crt': cert.repeat(500) }), trusting);
      evenkeel.write(secret('roots', { 'ca.crt': cert.repeat(501) }));
      expect(await refusalOf(trusting, 'InvalidSecret')).toContain('ca.crt has more than 500 certificates');
    });

    test('may have a value of 4,000 bytes in the config', async () => {
      const value = `${'$'.repeat(571)}a`;
      const setting = (text) => answering('value', { headers: { response: { set: [{ name: 'A', value: text }] } } });
      await evenkeel.apply(setting(value));
      evenkeel.write(setting(`${value}a`));
      expect(await refusalOf(setting(`${value}a`), 'RefusedByNginx')).toMatch(
        /^spec\.headers\.response\.set\[0\]\.value: .* over 4000 bytes once quoted/,
      );
      expect((await request(port, { host: 'value.test' })).headers.a).toBe(value);
    });

    test('may have 4 MiB of routes', async () => {
      // Each route repeats the 64 headers, in some 210 KiB, and so does what no route matches.
      const headers = { response: { set: times(64, (n) => ({ name: `A-${n}`, value: 'x'.repeat(3200) })) } };
      const routes = (count) => times(count, (n) => ({ path: `/${n}`, pathType: 'Exact', respond: {} }));
      const large = answering('large', { headers, routes: routes(18) });
      await evenkeel.apply(large);
      const larger = edited(large, { routes: routes(19) });
      evenkeel.write(larger);
      expect(await refusalOf(larger, 'UnsupportedByNginx')).toMatch(/^spec.routes: .* over 4 MiB of config/);
      await evenkeel.remove(larger);
    });

    test('may have 2,179 members in a pool', async () => {
      const full = balancer('full', { port, hostnames: ['full.test'] });
      const server = backendServer('full', 'full', { service: { name: 'full', port: 80 } });
      save('full.yaml', toYaml([full, server, ...serviceOf('full', 2180, backend.port)]));
      expect(await refusalOf(server, 'TooManyEndpoints')).toMatch(/^spec.service: the pool is full/);
      await evenkeel.ready(full);
      expect((await evenkeel.get(full)).status.members).toEqual({ ready: 2179, total: 2180 });
    });

    test("sees 64 KiB of a probe's endless reply", async () => {
      const handler = ({ url }, response) => response.write('mark'.padStart(Number(url.slice(1))) + ' '.repeat(MiB));
      const endless = await startBackend('endless', { handler });
      const checking = (name, length) =>
        site(
          name,
          { port, healthCheck: { path: `/${length}`, match: { body: { contains: 'mark' } } } },
          { default: endless },
        );
      const [within, past] = [checking('within', 65_536), checking('past', 65_537)];
      save('probed.yaml', toYaml([...within, ...past]));
      await evenkeel.ready(...within);
      expect(await refusalOf(past[1], 'Unhealthy')).toContain('the body must contain');
    });
  });

  test.each([
    ['128 for a pool', 1, 129, 128],
    ['2,048 in all', 17, 121, 2048],
  ])('probes under way stop at %s', async (_name, pools, endpoints, most) => {
    const silent = await startSilent();
    const name = `probes-${pools}`;
    const healthCheck = (n) => ({ path: `/${n}`, interval: '1s', timeout: '1m' });
    const spec = {
      port,
      hostnames: [`${name}.test`],
      pools: times(pools, (n) => ({ name: `p${n}`, healthCheck: healthCheck(n) })),
    };
    const servers = times(pools, (n) =>
      backendServer(`${name}-${n}`, name, { pool: `p${n}`, service: { name, port: 80 } }),
    );
    const probed = balancer(name, spec);
    save(`${name}.yaml`, toYaml([probed, ...servers, ...serviceOf(name, endpoints, silent.port)]));
    await eventually(() => expect(silent.open.size).toBeGreaterThanOrEqual(most));
    // An edit that is served shows that the controller has had the time to start more.
    await evenkeel.apply(answering(`after-${name}`));
    expect(silent.open.size).toBe(most);
    rmSync(join(evenkeel.dir, `${name}.yaml`));
    await eventually(() => expect(silent.open.size).toBe(0));
  });

  test('queues hold 1,000 requests of a pool, 1,500 of a Balancer and 4,000 in all', async () => {
    const silent = await startSilent();
    const spec = { port, queue: { size: 1000, timeout: '2m' }, routes: [{ path: '/other', pool: 'other' }] };
    const address = `127.0.0.1:${silent.port}`;
    const sites = ['a', 'b', 'c'].flatMap((name) => site(name, spec, { default: { address }, other: { address } }));
    await evenkeel.apply(
      ...sites.map((each) => (each.kind === 'Balancer' ? each : edited(each, { maxConnections: 1 }))),
    );
    const send = (name, path) => {
      const socket = connect(port, '127.0.0.1').on('error', () => {});
      socket.write(`GET ${path} HTTP/1.1\r\nHost: ${name}.test\r\n\r\n`);
      cleanUp(() => socket.destroy());
    };
    let waiting = 0;
    const fill = async (name, path, count) => {
      const busy = silent.open.size + 1;
      send(name, path);
      await eventually(() => expect(silent.open.size).toBe(busy));
      times(count, () => send(name, path));
      waiting += count;
      await eventually(async () => expect(await evenkeel.metric('evenkeel_queue_waiting')).toBe(waiting));
    };
    const oneMore = async (name, path) => (await request(port, { host: `${name}.test`, path })).status;
    await fill('a', '/', 1000);
    expect(await oneMore('a', '/')).toBe(503);
    await fill('a', '/other', 500);
    expect(await oneMore('a', '/other')).toBe(503);
    await fill('b', '/', 1000);
    await fill('b', '/other', 500);
    await fill('c', '/', 999);
    await fill('c', '/other', 1);
    expect(await oneMore('c', '/other')).toBe(503);
  });

  const BALANCERS = '/api/namespaces/default/balancers';

  test.each([
    ['a body', BALANCERS, () => ' '.repeat(MiB + 1), 413, 'at most 1 MiB'],
    ['depth', BALANCERS, () => `${'{"spec":'.repeat(34)}1${'}'.repeat(34)}`, 400, 'nested more than 32 levels'],
    ['tokens', BALANCERS, () => `[${'1,'.repeat(66_666)}]`, 400, 'more than 200000 YAML tokens', 'yaml'],
    ['a wait', `${BALANCERS}?wait=5m1s`, () => JSON.stringify(answering('waited')), 422, 'wait: must be at most 5m'],
    [
      'a purge',
      `${BALANCERS}/neighbour/purge`,
      () => JSON.stringify({ url: '/'.padEnd(8193, 'a') }),
      422,
      'url: must have at most 8192',
    ],
  ])('the admin API refuses just past the limit: %s', async (_name, path, make, status, message, type = 'json') => {
    const headers = { 'content-type': `application/${type}` };
    const answer = await request(evenkeel.adminPort, { method: 'POST', path, headers, body: make() });
    expect([answer.status, answer.json().message]).toEqual([status, expect.stringContaining(message)]);
  });
});
