import { Resolver } from 'node:dns/promises';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request } from '../support/client.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run, startProcess } from '../support/process.js';
import { ROOT, tool } from '../support/tools.js';
import { eventually } from '../support/wait.js';
import { count, open, startPeer } from './support.js';

const INSIDE = '10.99.0.1';

let evenkeel;

beforeAll(async () => {
  evenkeel = await startEvenkeel();
});

/** Applies an example on a free port, with these peers for its addresses, and gives the port. */
async function applyExample(file, addresses) {
  const port = await freePort();
  const documents = parseAllDocuments(readFileSync(join(ROOT, 'examples', file), 'utf8'));
  const resources = documents.map((document) => {
    const { metadata, spec, ...rest } = document.toJS();
    const changes = spec.address ? { address: addresses[spec.address.split('.')[0]] } : { port };
    return { ...rest, metadata: { namespace: 'default', ...metadata }, spec: { ...spec, ...changes } };
  });
  await evenkeel.apply(...resources);
  return port;
}

/** PostgreSQL refuses to run as root, so it is shown another user id. */
function unprivileged(program, args) {
  const path = tool(`postgres/bin/${program}`);
  return process.getuid() === 0 ? ['unshare', ['--map-user=65534', path, ...args]] : [path, args];
}

async function succeed(program, ...args) {
  const { code, stdout, stderr } = await run(...unprivileged(program, args));
  if (code !== 0) throw new Error(`${program}: ${stderr}`);
  return stdout.trim();
}

const query = (host, port, sql) => succeed('psql', '-XAt', '-h', host, '-p', port, '-U', 'app', '-c', sql, 'postgres');

async function startPostgres(folder) {
  const port = await freePort();
  const args = ['-D', folder, '-p', port, '-h', '127.0.0.1', '-k', '', '-F', '-c', 'shared_buffers=1MB'];
  const server = startProcess(...unprivileged('postgres', args), { name: 'postgres' });
  await eventually(() => query('127.0.0.1', port, 'select 1'));
  return { port, address: `127.0.0.1:${port}`, stop: () => server.stop('SIGINT') };
}

test('postgres.yaml: the standby answers only while the primary is down', async () => {
  const [first, second] = [join(scratchFolder(), 'data'), scratchFolder()];
  chmodSync(second, 0o700);
  await succeed('initdb', '-D', first, '-U', 'app', '-A', 'trust', '--no-sync', '--no-locale');
  const primary = await startPostgres(first);
  await query('127.0.0.1', primary.port, 'create table orders as select 42 as id');
  await succeed('pg_basebackup', '-D', second, '-RN', '-cfast', '-h127.0.0.1', `-p${primary.port}`, '-Uapp');
  const standby = await startPostgres(second);
  const port = await applyExample('postgres.yaml', { primary: primary.address, standby: standby.address });

  const ask = (host = INSIDE) => query(host, port, 'select id, pg_is_in_recovery() from orders');
  expect(await count(4, () => ask())).toEqual({ '42|f': 4 });
  await expect(ask('127.0.0.1')).rejects.toThrow(/closed the connection|Connection reset/);
  await primary.stop();
  expect(await count(4, () => ask())).toEqual({ '42|t': 4 });
});

function resolverAt(address) {
  const resolver = new Resolver({ timeout: 5000, tries: 1 });
  resolver.setServers([address]);
  return resolver;
}

/** More than a datagram holds, so that the resolver asks again over TCP. */
const LONG_TEXT = Array.from({ length: 8 }, (_, index) => String(index).repeat(200));

async function startDns(answer) {
  const port = await freePort();
  const args = [
    '-d',
    '-C/dev/null',
    `-p${port}`,
    '-a127.0.0.1',
    '-z',
    '-R',
    '-h',
    `--host-record=who.test,${answer},0`,
  ];
  const server = startProcess(tool('stream-peers/bin/dnsmasq'), [
    ...args,
    ...LONG_TEXT.map((text) => `--txt-record=long.test,${text}`),
  ]);
  const address = `127.0.0.1:${port}`;
  await eventually(() => resolverAt(address).resolve4('who.test'));
  return { address, stop: () => server.stop() };
}

test('dns.yaml: queries alternate, long answers come over TCP, and a stopped server gets none', async () => {
  const [ns1, ns2] = [await startDns('10.0.0.1'), await startDns('10.0.0.2')];
  const port = await applyExample('dns.yaml', { ns1: ns1.address, ns2: ns2.address });
  const ask = () => resolverAt(`${INSIDE}:${port}`).resolve4('who.test');
  expect(await count(10, ask)).toEqual({ '10.0.0.1': 5, '10.0.0.2': 5 });
  expect((await resolverAt(`${INSIDE}:${port}`).resolveTxt('long.test')).flat().sort()).toEqual(LONG_TEXT);
  await ns1.stop();
  await eventually(async () => expect(await count(10, ask)).toEqual({ '10.0.0.2': 10 }));
});

test('passthrough.yaml: one name keeps its own certificate, and the other gets that of the Secret', async () => {
  const [own, ours] = [makeCertificate(['vault.example.com']), makeCertificate(['www.example.com'])];
  const [vault, www] = [await startPeer('vault', { secure: own }), await startBackend('www')];
  evenkeel.write(tlsSecret('www-tls', ours));
  const port = await applyExample('passthrough.yaml', { vault: vault.address, www: www.address });
  const secure = { ca: own.cert, rejectUnauthorized: true };
  const { say } = await open(port, { name: 'vault.example.com', secure, from: INSIDE });
  expect(await say('hello')).toBe('vault hello');
  expect((await request(port, { host: 'www.example.com', tls: { ca: ours.cert } })).backend).toBe('www');
});
