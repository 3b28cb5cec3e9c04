import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, tally } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, secret, toYaml } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';
import { adminClient, BALANCERS, postForm, SERVERS } from './support.js';

let evenkeel, call, blue, green;

beforeAll(async () => {
  [blue, green] = [await startBackend('blue'), await startBackend('green')];
  evenkeel = await startEvenkeel({ workers: 1, args: ['--namespace', 'default,team'] });
  call = adminClient(evenkeel);
});

async function site(name, spec) {
  const port = await freePort();
  await evenkeel.apply(
    balancer(name, { port, ...spec }),
    backendServer(`${name}-blue`, name, { address: blue.address }),
  );
  return port;
}

test('a deploy script adds, reweights, drains and removes a server, and nginx never reloads', async () => {
  const port = await site('deploy');
  const workers = await evenkeel.settledWorkers();
  const server = {
    metadata: { name: 'deploy-green' },
    spec: { balancerRef: { name: 'deploy' }, address: green.address },
  };
  const path = `${SERVERS}/deploy-green`;
  const expectSplit = (split) => eventually(async () => expect(await tally(8, port)).toEqual(split));

  expect((await call('POST', `${SERVERS}?wait=30s`, server)).status).toBe(201);
  await expectSplit({ blue: 4, green: 4 });
  const listed = (await call('GET', `${SERVERS}?balancer=deploy`)).json().items;
  expect(listed.map(({ metadata }) => metadata.name).sort()).toEqual(['deploy-blue', 'deploy-green']);

  expect((await call('PATCH', path, { spec: { weight: 3 } })).json().spec).toEqual({ ...server.spec, weight: 3 });
  await expectSplit({ blue: 2, green: 6 });
  await eventually(async () => {
    const [pool] = (await call('GET', `${BALANCERS}/deploy/pools`)).json().items;
    expect(pool.servers[1]).toMatchObject({
      name: 'deploy-green',
      weight: 3,
      members: [{ address: green.address, state: 'Ready' }],
    });
    expect(pool.servers[1].lastMinute.requests).toBeGreaterThanOrEqual(10);
  });

  expect((await call('PATCH', `${SERVERS}/deploy-blue?wait=30s`, { spec: { availability: 'Draining' } })).status).toBe(
    200,
  );
  await expectSplit({ green: 8 });
  expect((await call('DELETE', `${SERVERS}/deploy-blue`)).status).toBe(204);
  expect((await call('GET', `${SERVERS}/deploy-blue`)).status).toBe(404);
  expect(readdirSync(evenkeel.dir).filter((name) => name.includes('deploy-'))).toEqual([
    'deploy-green.backendserver.yaml',
  ]);
  expect(evenkeel.workers()).toEqual(workers);
});

test('a write that is not Ready in time gives 202 and the reason', async () => {
  const response = await call(
    'POST',
    `${SERVERS}?wait=200ms`,
    backendServer('stray', 'nobody', { address: blue.address }),
  );
  expect(response.status).toBe(202);
  expect(response.text).toContain('BalancerNotFound');
});

test('an edit goes through a link into the file, which keeps its comments, neighbours and mode', async () => {
  const file = join(scratchFolder(), 'site.yaml');
  const resources = [
    balancer('kept', { port: await freePort() }),
    backendServer('kept-1', 'kept', { address: blue.address, weight: 1 }),
  ];
  const text = `# Ours.\n${toYaml(resources).replace('weight: 1', 'weight: 1 # for now')}`.replaceAll('\n', '\r\n');
  writeFileSync(file, text);
  chmodSync(file, 0o640);
  symlinkSync(file, join(evenkeel.dir, 'kept.yml'));
  await evenkeel.ready(...resources);
  const { ino } = statSync(file);
  expect((await call('PATCH', `${SERVERS}/kept-1`, { spec: { weight: 7 } })).status).toBe(200);
  expect(readFileSync(file, 'utf8')).toBe(text.replace('weight: 1', 'weight: 7'));
  expect(statSync(file).mode & 0o777).toBe(0o640);
  expect(statSync(file).ino).not.toBe(ino);
  expect(lstatSync(join(evenkeel.dir, 'kept.yml')).isSymbolicLink()).toBe(true);
  expect(readdirSync(join(file, '..'))).toEqual(['site.yaml']);
});

test('simultaneous changes to one file all arrive, and of those to one version only one does', async () => {
  const servers = Array.from({ length: 10 }, (_, at) => backendServer(`many-${at}`, 'none', { address: blue.address }));
  evenkeel.writeFile(join(evenkeel.dir, 'many.yaml'), ...servers);
  await evenkeel.condition(servers[9], 'Accepted', 'True');
  await Promise.all(servers.map((_, at) => call('PATCH', `${SERVERS}/many-${at}`, { spec: { weight: at + 2 } })));
  const weights = readFileSync(join(evenkeel.dir, 'many.yaml'), 'utf8').match(/(?<=weight: )\d+/g);
  expect(weights.map(Number)).toEqual(servers.map((_, at) => at + 2));

  const headers = { 'if-match': (await call('GET', `${SERVERS}/many-0`)).headers.etag };
  const racing = await Promise.all(
    [20, 30, 40].map((weight) => call('PATCH', `${SERVERS}/many-0`, { spec: { weight } }, { headers })),
  );
  expect(racing.map(({ status }) => status).sort((a, b) => a - b)).toEqual([200, 409, 409]);
  expect((await call('DELETE', `${SERVERS}/many-0`, undefined, { headers })).status).toBe(409);
});

test('PUT replaces only the version that it names, also right after an edit of the file', async () => {
  await site('put');
  const path = `${SERVERS}/put-blue`;
  const read = (await call('GET', path)).json();
  evenkeel.write(backendServer('put-blue', 'put', { address: green.address }));
  expect((await call('PUT', path, read)).status).toBe(409);
  expect((await call('PUT', path, { spec: read.spec })).status).toBe(428);
  const fresh = (await call('GET', path)).json();
  expect(fresh.spec.address).toBe(green.address);
  expect((await call('PUT', path, { ...fresh, spec: read.spec })).json().spec).toEqual(read.spec);
});

test('DELETE honours the version in its body', async () => {
  await site('stale');
  const path = `${SERVERS}/stale-blue`;
  const read = (await call('GET', path)).json();
  const changed = (await call('PATCH', path, { spec: { weight: 5 } })).json();
  // Node frames the body of a DELETE only if it is told the length.
  const remove = (body) =>
    call('DELETE', path, body, { headers: { 'content-length': Buffer.byteLength(JSON.stringify(body)) } });
  expect((await remove(read)).status).toBe(409);
  expect((await remove(changed)).status).toBe(204);
});

test('a file that cannot be read is left alone', async () => {
  const server = backendServer('torn', 'none', { address: blue.address });
  evenkeel.write(server);
  await evenkeel.condition(server, 'Accepted', 'True');
  const torn = `${toYaml([server])}  weight: [`;
  writeFileSync(evenkeel.fileOf(server), torn);
  const response = await call('PATCH', `${SERVERS}/torn`, { spec: { weight: 2 } });
  expect([response.status, response.json().message]).toEqual([409, expect.stringMatching(/torn\.yaml:\d+/)]);
  expect(readFileSync(evenkeel.fileOf(server), 'utf8')).toBe(torn);
});

test('a deletion waits until the other documents of its file are mended', async () => {
  const [server, other] = ['beside', 'typo'].map((name) => backendServer(name, 'none', { address: blue.address }));
  const [file, mended] = [evenkeel.fileOf(server), toYaml([server, other])];
  const faulty = `${toYaml([server])}---\n${toYaml([other]).replace('metadata', 'metdata')}`;
  writeFileSync(file, faulty);
  await evenkeel.condition(server, 'Accepted', 'True');
  const response = await call('DELETE', `${SERVERS}/beside`);
  expect([response.status, response.json().message]).toEqual([
    409,
    expect.stringMatching(/^mend the file first: .*beside\.yaml:\d+/),
  ]);
  expect(readFileSync(file, 'utf8')).toBe(faulty);

  writeFileSync(file, mended);
  expect((await call('DELETE', `${SERVERS}/beside`)).status).toBe(204);
  expect((await call('GET', `${SERVERS}/beside`)).status).toBe(404);
});

const YAML = { 'content-type': 'application/yaml' };
const named = (name, spec = {}, metadata = {}) => ({ metadata: { name, ...metadata }, spec });

test.each([
  ['a misspelt field', named('bad', { algoritm: 'Hash' }), 422, /spec\.algoritm.*did you mean "algorithm"/],
  ['a name that is a path', named('../bad'), 422, /metadata\.name/],
  ['another namespace than the path', named('bad', {}, { namespace: 'team' }), 422, /metadata\.namespace/],
  ['another kind', { ...named('bad'), kind: 'Secret' }, 422, /kind/],
  ['another class', named('bad', { className: 'other' }), 422, /spec\.className/],
  ['a list', [], 422, /mapping/],
  ['broken JSON', '{"a":', 400, /not valid JSON/],
  ['deep nesting', `${'['.repeat(50_000)}${']'.repeat(50_000)}`, 400, /nested/],
  ['broken YAML', 'a: [\nb: 1', 400, /line \d/, YAML],
  ['two documents', 'a: 1\n---\nb: 2\n', 400, /one manifest/, YAML],
  ['a form', 'a=b', 415, /Content-Type/, { 'content-type': 'application/x-www-form-urlencoded' }],
  ['a namespace that is not served', named('bad'), 422, /only default and team/, {}, '/api/namespaces/x/balancers'],
  ['a wait that is no duration', named('bad'), 422, /wait/, {}, `${BALANCERS}?wait=soon`],
])('%s is refused, and nothing is written', async (_title, body, status, message, headers, path = BALANCERS) => {
  const before = readdirSync(evenkeel.dir);
  const response = await call('POST', path, body, { headers });
  expect([response.status, response.json().message]).toEqual([status, expect.stringMatching(message)]);
  expect(readdirSync(evenkeel.dir)).toEqual(before);
});

test('a manifest can be sent as YAML, once', async () => {
  const send = async () =>
    call('POST', '/api/namespaces/team/balancers', `metadata: {name: yaml}\nspec: {port: ${await freePort()}}`, {
      headers: YAML,
    });
  expect((await send()).json().metadata).toMatchObject({ namespace: 'team', name: 'yaml' });
  expect((await send()).json().faults).toEqual([
    { field: 'metadata.name', message: expect.stringContaining('exists') },
  ]);
});

test('a certificate is stored, served and renewed, and its key comes back nowhere', async () => {
  const [first, second] = [makeCertificate(['tls.example.com']), makeCertificate(['tls.example.com'])];
  const put = (name, certificate, key) =>
    call('PUT', `/api/namespaces/default/certificates/${name}`, { certificate, key });
  const answers = [
    await put('site', first.cert, second.key),
    await put('site', first.key, first.cert),
    await put('site', first.cert, first.key),
  ];
  expect(answers.map(({ status }) => status)).toEqual([422, 422, 200]);
  expect(answers[0].json().faults).toEqual([{ field: 'key', message: expect.stringContaining('does not match') }]);
  expect(statSync(join(evenkeel.dir, 'site.secret.yaml')).mode & 0o777).toBe(0o600);

  const port = await site('tls', { protocol: 'HTTPS', tls: { secretName: 'site' } });
  const served = async () => (await request(port, { host: 'tls.example.com', tls: true })).certificate.fingerprint256;
  expect(await served()).toBe(answers[2].json().fingerprint);
  const renewed = (await put('site', second.cert, second.key)).json();
  await eventually(async () => expect(await served()).toBe(renewed.fingerprint));

  for (const part of ['', '/pools', '/traffic', '/config']) answers.push(await call('GET', `${BALANCERS}/tls${part}`));
  for (const page of ['', '/edit', '/yaml']) answers.push(await call('GET', `/balancers/default/tls${page}`));
  expect(answers.slice(3).map(({ status }) => status)).toEqual(Array(7).fill(200));
  const seen = answers.map(({ text }) => text).join('') + evenkeel.output;
  for (const { key } of [first, second]) {
    expect(seen).not.toContain(key.split('\n')[2]);
    expect(seen).not.toContain(Buffer.from(key).toString('base64').slice(80, 140));
  }

  const shared = secret('shared', { 'ca.crt': 'kept' });
  evenkeel.write(shared, balancer('marker', { port: await freePort() }));
  await eventually(async () => expect((await call('GET', `${BALANCERS}/marker`)).status).toBe(200));
  expect((await put('shared', first.cert, first.key)).status).toBe(200);
  expect(readFileSync(evenkeel.fileOf(shared), 'utf8')).toMatch(/ca\.crt: a2VwdA==\n {2}tls\.crt: /);
});

test('a private key in the wrong place is refused, and no part of it comes back', async () => {
  const { cert, key } = makeCertificate(['stray.example.com']);
  await site('pasted', { cache: {} });
  const page = '/balancers/default/pasted';
  const version = JSON.parse((await call('GET', `${BALANCERS}/pasted`)).headers.etag);
  const form = (path, fields) => postForm(call, path, { version, ...fields });
  const yaml = toYaml([balancer('pasted', { hostnames: [key] })]);
  const refusal = /must not hold a private key/i;
  const beside = (name) => new RegExp(`id="${name}-note"[^>]*>\\s*<p class="error">Must not hold a private key`);
  const answers = [
    [await form(`${page}/edit`, { 'spec.hostnames': key, certificate: cert }), 422, beside('spec.hostnames')],
    [await form(`${page}/edit`, { 'spec.algorithm': key }), 422, beside('spec.algorithm')],
    [await form('/balancers/new', { 'metadata.name': 'new', servers: key }), 422, beside('servers')],
    [await form(`${page}/servers/new`, { 'spec.address': key }), 422, beside('spec.address')],
    [await form(`${page}/yaml`, { yaml }), 422, refusal],
    [await form(`${page}/purge`, { url: key }), 400, refusal],
    [await form('/balancers/certificate', { 'spec.hostnames': key, certificate: cert }), 200, /stray\.example/],
    [await call('PATCH', `${BALANCERS}/pasted`, { spec: { hostnames: [key] } }), 422, /hostnames\[0\]: must not hold/],
    [await call('PATCH', `${BALANCERS}/pasted`, { spec: { [key]: 1 } }), 422, /spec: must not hold/],
    [await call('POST', `${BALANCERS}/pasted/purge`, { url: key }), 422, refusal],
    [await call('POST', BALANCERS, yaml, { headers: YAML }), 422, refusal],
    [await call('POST', BALANCERS, `spec: {}\n${key}`, { headers: YAML }), 400, /cannot be parsed/],
  ];
  const parts = key.match(/[A-Za-z0-9]{12}/g);
  for (const [{ status, text }, wanted, message] of answers) {
    expect([status, text]).toEqual([wanted, expect.stringMatching(message)]);
    expect(parts.filter((part) => text.includes(part) && !cert.includes(part))).toEqual([]);
  }
});

test('a write to a resource that a tool manages says so', async () => {
  const annotations = { 'meta.helm.sh/release-name': 'shop' };
  await call('POST', BALANCERS, named('charted', { port: await freePort() }, { annotations }));
  const response = await call('PATCH', `${BALANCERS}/charted`, { metadata: { labels: { team: 'web' } } });
  expect(response.headers.warning).toContain('Managed by Helm');
  expect(response.json().metadata).toMatchObject({ annotations, labels: { team: 'web' } });
});
