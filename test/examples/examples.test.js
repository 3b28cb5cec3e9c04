import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { parseAllDocuments } from 'yaml';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request, tally } from '../support/client.js';
import { ClusterEvenkeel } from '../support/cluster-evenkeel.js';
import { endpointSlice, service } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { run } from '../support/process.js';
import { EVENKEEL, ROOT } from '../support/tools.js';

// The examples are applied as they stand, ports 80 and 443 included, so they get an address of their own.
const address = '10.99.80.1';
const EXAMPLES = join(ROOT, 'examples');

let cluster;
let hosts = 0;

beforeAll(async () => {
  cluster = await startCluster();
  await new ClusterEvenkeel(cluster.kubeconfig, { args: ['--bind', address], localBackends: false }).start();
});

/** A Service whose pods are named after it and their number. */
async function deploy(name, pods) {
  const port = await freePort();
  const backends = await Promise.all(
    Array.from({ length: pods }, (_, pod) => startBackend(`${name}-${pod}`, { host: `10.99.81.${++hosts}`, port })),
  );
  const slice = endpointSlice(
    name,
    name,
    [{ name: 'http', port }],
    backends.map(({ host }) => host),
  );
  await cluster.write(service(name, [{ name: 'http', port: 80 }]), slice);
}

async function apply(file) {
  await cluster.kubectl(['apply', '-f', join(EXAMPLES, file)]);
  await cluster.kubectl(['wait', '--for=condition=Ready', '--timeout=60s', '-f', join(EXAMPLES, file)]);
}

test('every example passes the offline check and the API server', async () => {
  const files = readdirSync(EXAMPLES).filter((name) => name.endsWith('.yaml'));
  for (const file of files.map((name) => join(EXAMPLES, name))) {
    expect(parseAllDocuments(readFileSync(file, 'utf8')).map((document) => document.get('kind'))).toContain('Balancer');
    expect(await run(process.execPath, [EVENKEEL, 'check', file])).toMatchObject({ code: 0 });
  }
  await cluster.kubectl(['apply', '--dry-run=server', '-f', EXAMPLES]);
});

test('https.yaml', async () => {
  const pair = makeCertificate(['www.example.com']);
  await Promise.all([deploy('web', 1), deploy('api', 1), cluster.write(tlsSecret('www-tls', pair))]);
  await apply('https.yaml');
  const get = (path) => request(443, { address, host: 'www.example.com', path, tls: { ca: pair.cert } });
  expect([(await get('/')).backend, (await get('/api/orders')).backend]).toEqual(['web-0', 'api-0']);
  expect((await request(80, { address, host: 'www.example.com' })).headers.location).toBe('https://www.example.com/');
});

test('canary.yaml', async () => {
  await Promise.all([deploy('shop-stable', 1), deploy('shop-canary', 2)]);
  await apply('canary.yaml');
  expect(await tally(200, 80, { address, host: 'shop.example.com' })).toEqual({
    'shop-stable-0': 180,
    'shop-canary-0': 10,
    'shop-canary-1': 10,
  });
});

test('sticky-sessions.yaml', async () => {
  await deploy('cart', 3);
  await apply('sticky-sessions.yaml');
  const options = { address, host: 'cart.example.com' };
  const first = await request(80, options);
  const cookie = first.headers['set-cookie'][0].split(';')[0];
  expect(await tally(12, 80, { ...options, headers: { cookie } })).toEqual({ [first.backend]: 12 });
  expect(Object.keys(await tally(12, 80, options))).toHaveLength(3);
});
