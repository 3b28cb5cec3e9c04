import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { request, tally } from '../support/client.js';
import { pathOf } from '../support/cluster-api.js';
import { ClusterEvenkeel, installChart } from '../support/cluster-evenkeel.js';
import { endpointSlice, object, service } from '../support/cluster-manifests.js';
import { startCluster } from '../support/cluster.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { backendServer, balancer, edited, secret, tlsSecret } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { eventually } from '../support/wait.js';

let cluster, install, backend;

async function site(name, spec) {
  const server = backendServer(name, name.split('/').at(-1), { address: backend.address });
  return [balancer(name, { port: await freePort(), ...spec }), server];
}

beforeAll(async () => {
  cluster = await startCluster({ audit: true });
  install = await installChart(cluster);
  backend = await startBackend('a', { host: '10.99.6.1' });
});

describe("under the chart's account", () => {
  let evenkeel, link;

  beforeAll(async () => {
    link = await cluster.link();
    evenkeel = await install.startReplica({ host: '10.99.6.2', link });
  });

  afterAll(() => install.stopReplica(evenkeel));

  const at = (options) => ({ address: evenkeel.host, ...options });

  test('the same manifests give the same traffic and conditions as from a folder', async () => {
    const [heavy, api] = [await startBackend('heavy'), await startBackend('api', { host: '10.99.6.3' })];
    const [port, certificate] = [await freePort(), makeCertificate(['same.test'])];
    const routes = [{ path: '/api', pool: 'api' }];
    const manifests = [
      tlsSecret('same', certificate),
      service('api', [{ name: 'http', port: 80 }]),
      endpointSlice('api', 'api', [{ name: 'http', port: api.port }], [api.host]),
      balancer('same', { port, protocol: 'HTTPS', hostnames: ['same.test'], tls: { secretName: 'same' }, routes }),
      backendServer('same-light', 'same', { address: backend.address }),
      backendServer('same-heavy', 'same', { address: heavy.address, weight: 5 }),
      backendServer('same-api', 'same', { pool: 'api', service: { name: 'api', port: 'http' } }),
    ];
    const folder = await startEvenkeel({ resources: manifests, args: ['--bind', '10.99.6.4'] });
    await Promise.all([cluster.apply(...manifests), folder.ready(...manifests)]);

    for (const address of [evenkeel.host, '10.99.6.4']) {
      const options = (index) => ({
        address,
        host: 'same.test',
        tls: { ca: certificate.cert },
        path: ['/', '/api'][index % 2],
      });
      await eventually(async () => expect(await tally(24, port, options)).toEqual({ a: 2, heavy: 10, api: 12 }));
    }
    const findings = ({ status }) => status.conditions.map(({ type, reason, message }) => [type, reason, message]);
    for (const resource of manifests.slice(3)) {
      expect(findings(await cluster.get(resource))).toEqual(findings(await folder.get(resource)));
    }
  });

  test('a Secret is followed through renewal, a wrong key, deletion and return', async () => {
    const [first, second] = [makeCertificate(['a.test']), makeCertificate(['a.test', 'b.test'])];
    const [secure, server] = await site('secure', { protocol: 'HTTPS', tls: { secretName: 'secure' } });
    const serves = ({ cert }) => request(secure.spec.port, at({ host: 'a.test', tls: { ca: cert } }));
    await cluster.apply(tlsSecret('secure', first), secure, server);
    expect((await serves(first)).status).toBe(200);

    await cluster.write(tlsSecret('secure', second));
    const summary = { dnsNames: ['a.test', 'b.test'], fingerprint: new X509Certificate(second.cert).fingerprint256 };
    await eventually(async () => expect((await cluster.get(secure)).status.certificate).toMatchObject(summary));
    expect((await serves(second)).status).toBe(200);

    await cluster.write(tlsSecret('secure', { cert: first.cert, key: second.key }));
    await cluster.condition(secure, 'ResolvedRefs', 'False', 'InvalidSecret');
    expect((await serves(second)).status).toBe(200);

    await cluster.remove(tlsSecret('secure', first));
    await cluster.condition(secure, 'Ready', 'False', 'SecretNotFound');
    await eventually(() => expect(serves(second)).rejects.toThrow(/EPROTO|ECONNRE/));

    await cluster.apply(tlsSecret('secure', first), secure);
    expect((await serves(first)).status).toBe(200);
    expect(evenkeel.output).not.toContain(first.key.split('\n')[1]);
  });

  test('only Secrets that are referred to are read, and only while they are', async () => {
    const reads = (name) => cluster.requests().filter((asked) => asked.resource === 'secrets' && asked.name === name);
    const [named, server] = await site('named', { protocol: 'HTTPS', tls: { secretName: 'named' } });
    const certificate = makeCertificate(['a.test']);
    await cluster.apply(secret('unrelated', { password: 'hunter2' }), tlsSecret('named', certificate), named, server);
    await cluster.apply(edited(named, { protocol: 'HTTP', tls: undefined }));
    const before = reads('named');

    await cluster.write(tlsSecret('named', makeCertificate(['b.test'])));
    await cluster.apply(tlsSecret('later', certificate), edited(named, { tls: { secretName: 'later' } }));
    expect(before).not.toEqual([]);
    expect([reads('named'), reads('unrelated')]).toEqual([before, []]);
    const kept = readdirSync(evenkeel.stateDir, { recursive: true, withFileTypes: true }).filter((entry) =>
      entry.isFile(),
    );
    for (const { parentPath, name } of kept)
      expect(readFileSync(join(parentPath, name), 'utf8')).not.toContain('hunter2');
  });

  test('Events tell what happened, count repeats and stop when a resource flaps', async () => {
    const [good, server] = await site('flapping');
    const broken = edited(good, { hostnames: ['a..b'] });
    await cluster.apply(server, good);
    await cluster.write(broken);
    const { message } = await cluster.condition(broken, 'Ready', 'False');
    await eventually(async () => {
      expect(await cluster.kubectl(['describe', 'balancer', 'flapping'])).toMatch(/Warning +InvalidSpec .* evenkeel /);
    });
    expect(await cluster.events(good)).toContainEqual(expect.objectContaining({ type: 'Warning', message }));

    for (let round = 0; round < 12; round++) {
      await cluster.apply(good);
      await cluster.write(broken);
      await cluster.condition(broken, 'Ready', 'False');
    }
    const events = await cluster.events(good);
    expect(events.find(({ reason }) => reason === 'Ready').count).toBeGreaterThan(1);
    expect(events.reduce((sum, { count }) => sum + count, 0)).toBeLessThanOrEqual(12);
  });

  test('status that somebody else overwrites is put right', async () => {
    const [shop, server] = await site('overwritten');
    await cluster.apply(shop, server);
    await cluster.call(
      'PATCH',
      `${pathOf(shop)}/status`,
      { status: { conditions: [] } },
      'application/merge-patch+json',
    );
    expect(await cluster.condition(shop, 'Ready', 'True')).toMatchObject({ message: 'Serving' });
  });

  test('a Balancer of another class is left alone', async () => {
    const [theirs, ours] = [await site('theirs', { className: 'other' }), await site('ours')];
    await cluster.write(theirs[0]);
    await cluster.apply(...ours);
    await cluster.write(theirs[1]);
    await cluster.apply(edited(ours[1], { weight: 2 }));
    for (const resource of theirs) expect((await cluster.get(resource)).status).toEqual({ observedGeneration: -1 });
  });

  test('hundreds of status writes share a few connections', async () => {
    const [many] = await site('many');
    const servers = Array.from({ length: 200 }, (_, index) =>
      backendServer(`many-${index}`, 'many', { address: `10.99.7.${index + 1}` }),
    );
    const before = link.connections;
    await cluster.apply(many, ...servers);
    expect(link.connections - before).toBeLessThan(15);
    await cluster.remove(many, ...servers);
  });
});

test('an idle controller makes no API writes and no reloads, across a restart too', async () => {
  const args = ['--watch-timeout', '4s', '--bind', '10.99.6.2'];
  const evenkeel = await new ClusterEvenkeel(await install.kubeconfig(), { args }).start();
  const asked = (...verbs) => cluster.requests().filter(({ verb }) => verbs.includes(verb)).length;
  const idle = async (watches) => {
    const start = asked('watch');
    await eventually(() => expect(asked('watch') - start).toBeGreaterThan(watches), { interval: 250 });
  };
  await cluster.apply(...(await site('idle')));
  await idle(6);
  const activity = () => [asked('create', 'update', 'patch', 'delete'), evenkeel.workers()];
  const before = activity();

  await idle(12);
  await evenkeel.restart('SIGKILL');
  await idle(12);
  expect(activity()).toEqual(before);
  expect(await evenkeel.metric('evenkeel_watch_failures_total')).toBe(0);
});

test('lists are read to their last page', async () => {
  const fillers = Array.from({ length: 520 }, (_, index) => endpointSlice(`filler-${index}`, 'filler', [], []));
  const [paged] = await site('paged');
  await cluster.write(
    ...fillers,
    paged,
    service('zebra', [{ port: 80 }]),
    endpointSlice('zebra', 'zebra', [{ port: backend.port }], [backend.host]),
    backendServer('paged', 'paged', { service: { name: 'zebra', port: 80 } }),
  );
  await install.startReplica();
  expect((await request(paged.spec.port)).backend).toBe('a');
});

test('given namespaces, it serves those under Roles alone, and refuses local backends', async () => {
  for (const namespace of ['red', 'green', 'blue']) await cluster.createNamespace(namespace);
  const narrow = await installChart(cluster, { namespace: 'narrow', values: { watchNamespaces: ['red', 'green'] } });
  const [red, green, blue] = [await site('red/shop'), await site('green/shop'), await site('blue/shop')];
  const local = object('evenkeel.dev/v1', 'BackendServer', 'red/local', {
    spec: { ...red[1].spec, address: '127.0.0.1:81' },
  });
  await cluster.write(...blue, ...red, local);
  await narrow.startReplica({ localBackends: false });
  await cluster.apply(...red, ...green);

  for (const [{ spec }] of [red, green]) expect((await request(spec.port)).status).toBe(200);
  await expect(request(blue[0].spec.port)).rejects.toThrow('ECONNREFUSED');
  expect((await cluster.condition(local, 'Ready', 'False')).message).toContain('--allow-local-backends');
  expect(cluster.requests().filter(({ code }) => code === 403)).toEqual([]);
});
