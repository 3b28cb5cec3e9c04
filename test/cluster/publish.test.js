import { writeFileSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { scratchFolder } from '../support/cleanup.js';
import { request, tally } from '../support/client.js';
import { pathOf } from '../support/cluster-api.js';
import { installChart } from '../support/cluster-evenkeel.js';
import { object } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { backendServer, balancer, edited, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { startProcess } from '../support/process.js';
import { nginx } from '../support/tools.js';
import { eventually } from '../support/wait.js';

const certificate = makeCertificate(['shop.test']);
let cluster, evenkeel, configMap, shop, backends;

const published = async () => (await cluster.get(configMap)).data;
const member = (index) => backendServer(`shop-${index}`, 'shop', { address: backends[index].address });

beforeAll(async () => {
  cluster = await startCluster();
  const install = await installChart(cluster, {
    values: { publishConfigMap: 'rendered', service: { enabled: false } },
  });
  configMap = install.object('v1', 'ConfigMap', 'rendered');
  evenkeel = await install.startReplica({ host: '10.99.5.1' });
  backends = [await startBackend('a'), await startBackend('b')];
  shop = balancer('shop', { port: await freePort(), protocol: 'HTTPS', tls: { secretName: 'shop' } });
  await cluster.apply(tlsSecret('shop', certificate), shop, member(0));
});

test('keys are only referred to', async () => {
  await cluster.condition(shop, 'Published', 'True');
  const text = JSON.stringify(await cluster.get(configMap));
  expect(text).toContain('/etc/evenkeel/secrets/default/shop/tls.key');
  expect(text).not.toContain('PRIVATE KEY');
  expect(text).not.toContain(certificate.key.split('\n')[1]);
});

test('a deleted ConfigMap is made again', async () => {
  const before = await published();
  await cluster.remove(configMap);
  await eventually(async () => expect(await published()).toEqual(before));
});

/** A Balancer that serves one file, of its own ConfigMap. */
async function withFile(name, key, size) {
  const routes = [{ path: '/', static: { configMapName: name } }];
  const files = object('v1', 'ConfigMap', name, { data: { [key]: name.padEnd(size, '.') } });
  return [balancer(name, { port: await freePort(), routes }), files];
}

test('a Balancer that is too much for the ConfigMap is left out, is served here, and holds up no other', async () => {
  const label = 'x'.repeat(60);
  const hostnames = Array.from(
    { length: 4500 },
    (_, index) => `${label}.${label}.${label}.${label.slice(10)}.n${index}.test`,
  );
  const huge = balancer('huge', { port: await freePort(), hostnames });
  const wordy = await withFile('wordy', 'n'.repeat(229), 10);
  const modest = await withFile('modest', 'n'.repeat(228), 10);
  await cluster.apply(huge, backendServer('huge', 'huge', { address: backends[0].address }), ...wordy, ...modest);
  expect((await cluster.condition(huge, 'Published', 'False', 'TooLarge')).message).toContain('1 MiB');
  expect((await cluster.condition(wordy[0], 'Published', 'False', 'TooLarge')).message).toContain('over 228');
  await cluster.condition(modest[0], 'Published', 'True');
  expect((await published())['nginx.conf'].match(/(?<=# Balancer default\/).*/g)).toEqual(['modest', 'shop']);
  expect((await request(huge.spec.port, { address: evenkeel.host, host: hostnames[0] })).status).toBe(200);
  await cluster.remove(huge, ...wordy, ...modest);
});

test('when small Balancers together pass 1 MiB, the ConfigMap stays as it was and status says so', async () => {
  const large = await withFile('large', 'file', 900_000);
  await cluster.apply(...large);
  await cluster.condition(large[0], 'Published', 'True');
  await cluster.remove(...large);

  const small = [];
  for (let index = 0; index < 5; index++) small.push(await withFile(`small-${index}`, 'file', 250_000));
  // The files go first: without them, a Balancer would fit.
  await cluster.write(...small.map(([, files]) => files));
  await cluster.apply(...small.slice(0, 4).map(([owner]) => owner));
  const before = await published();
  expect(before['nginx.conf']).toContain('default/small-3');
  await cluster.apply(small[4][0]);
  for (const resource of [small[4][0], shop]) {
    expect((await cluster.condition(resource, 'Published', 'False', 'TooLarge')).message).toContain('stays as it was');
  }
  expect(await published()).toEqual(before);
  await cluster.remove(...small.flat());
  await cluster.condition(shop, 'Published', 'True');
});

test('a ConfigMap that somebody else made is never edited, and status says so until it is gone', async () => {
  const unmark = { metadata: { labels: { 'app.kubernetes.io/managed-by': 'Helm' } }, data: { 'nginx.conf': 'theirs' } };
  await cluster.call('PATCH', pathOf(configMap), unmark, 'application/merge-patch+json');
  expect((await cluster.condition(shop, 'Published', 'False', 'Refused')).message).toContain('not made by Evenkeel');
  expect(await published()).toEqual(unmark.data);
  await cluster.remove(configMap);
  await cluster.condition(shop, 'Published', 'True');
});

test('an nginx elsewhere serves from it, with the members and files of the moment', async () => {
  const logo = Buffer.from([0xff, 0xd8, 0x00]);
  const assets = object('v1', 'ConfigMap', 'assets', { binaryData: { 'our_logo.jpg': logo.toString('base64') } });
  await cluster.apply(
    assets,
    member(1),
    edited(shop, { routes: [{ path: '/our_logo.jpg', pathType: 'Exact', static: { configMapName: 'assets' } }] }),
  );
  const {
    data: { 'nginx.conf': config },
    binaryData,
  } = await cluster.get(configMap);
  await evenkeel.stop();
  await evenkeel.sidecar.stop();

  const prefix = scratchFolder();
  const secret = join(prefix, 'default/shop');
  mkdirSync(secret, { recursive: true });
  writeFileSync(join(secret, 'tls.crt'), certificate.cert);
  writeFileSync(join(secret, 'tls.key'), certificate.key);
  writeFileSync(join(prefix, 'nginx.conf'), config.replaceAll('/etc/evenkeel/secrets', prefix));
  for (const [key, content] of Object.entries(binaryData)) {
    const file = join(prefix, 'files', key.replace('_', '/'));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content, 'base64');
  }
  startProcess(nginx().path, ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr', '-g', 'daemon off; user root;']);
  const options = { host: 'shop.test', tls: { ca: certificate.cert } };
  await eventually(async () => expect(await tally(10, shop.spec.port, options)).toEqual({ a: 5, b: 5 }));
  expect((await request(shop.spec.port, { ...options, path: '/our_logo.jpg' })).bytes).toEqual(logo);
});
