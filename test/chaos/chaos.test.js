/**
 * Random edits and faults under load. One round of each fault by default.
 * CHAOS_MINUTES=20 goes on for that long and prints what the processes hold; CHAOS_SEED picks other edits.
 */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startBackend } from '../support/backend.js';
import { makeCertificate } from '../support/certificates.js';
import { cleanUp, pendingCleanUps, runCleanUps, scratchFolder } from '../support/cleanup.js';
import { request, startLoad, tally } from '../support/client.js';
import { ClusterEvenkeel } from '../support/cluster-evenkeel.js';
import { startCluster } from '../support/cluster.js';
import { startEvenkeel } from '../support/evenkeel.js';
import { balancer } from '../support/manifests.js';
import { freePort } from '../support/ports.js';
import { childrenOf } from '../support/process.js';
import { site } from '../support/site.js';
import { eventually } from '../support/wait.js';
import { FAULTS } from './faults.js';
import { Model, seededRandom } from './model.js';

const SEED = Number(process.env.CHAOS_SEED ?? 1);
const DURATION = Number(process.env.CHAOS_MINUTES ?? 0) * 60_000;
const TIMEOUT = DURATION + 600_000;
const FRESH = '127.0.0.2';

function mountVolume() {
  const volume = scratchFolder();
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=24m', 'state', volume]);
  cleanUp(() => execFileSync('umount', ['--lazy', volume]));
  return volume;
}

async function buildWorld() {
  const cluster = await startCluster();
  const ports = { shared: await freePort(), other: await freePort(), secure: await freePort() };
  const port = await freePort();
  const backends = await Promise.all(
    [1, 2, 3, 4].map((number) => startBackend(`backend-${number}`, { host: `10.99.1.${number}`, port })),
  );
  const random = seededRandom(SEED);
  const certificates = [makeCertificate(['one.test']), makeCertificate(['two.test'])];
  const model = new Model({ cluster, random, backends, ports, certificates });
  const [link, volume] = [await cluster.link(), mountVolume()];
  const args = ['--bind', '127.0.0.1', '--watch-timeout', '3s'];
  const evenkeel = new ClusterEvenkeel(cluster.kubeconfigFor({ link }), { stateDir: join(volume, 'state'), args });

  // Ages are kept to the second, and this one must be older than any that comes to clash with it.
  const untouched = site('untouched', { port: ports.shared }, { default: backends[0] });
  await cluster.write(...untouched);
  await evenkeel.start();
  const created = Date.parse((await cluster.get(untouched[0])).metadata.creationTimestamp);
  await eventually(() => expect(Date.now()).toBeGreaterThan(created + 1000));
  await model.fill();

  const edits = async (count) => {
    for (let done = 0; done < count; done++) await model.edit();
  };
  const forceReload = () =>
    cluster.write(balancer('extra', { port: ports.other, hostnames: [`extra-${random.below(1e9)}.test`] }));
  return { cluster, ports, backends, random, model, link, volume, evenkeel, edits, forceReload, outages: [] };
}

async function manifestsIn(cluster) {
  const kinds = {
    Balancer: 'evenkeel.dev/v1',
    BackendServer: 'evenkeel.dev/v1',
    Secret: 'v1',
    Service: 'v1',
    EndpointSlice: 'discovery.k8s.io/v1',
  };
  const lists = Object.entries(kinds).map(async ([kind, apiVersion]) =>
    (await cluster.list(kind, { apiVersion, namespace: 'default' })).map(({ metadata, status: _, ...rest }) => {
      const { name, namespace, labels, creationTimestamp } = metadata;
      return { ...rest, apiVersion, kind, metadata: { name, namespace, labels, creationTimestamp } };
    }),
  );
  return (await Promise.all(lists)).flat();
}

/** Each Balancer's part of the config, without what belongs to the instance. */
function sectionsOf(evenkeel) {
  const config = evenkeel
    .config()
    .replaceAll(evenkeel.stateDir, '')
    .replace(/127\.0\.0\.[12]:/g, 'BIND:')
    .replace(/resolver BIND:\d+/g, '');
  const sections = config.split(/^ {2}# /m).map((text) => [/^Balancer default\/(\S+)/.exec(text)?.[1], text]);
  return Object.fromEntries(sections.filter(([name]) => name));
}

async function reached({ spec }, address) {
  const counts = await tally(50, spec.port, { host: spec.hostnames[0], tls: Boolean(spec.tls), address });
  return Object.keys(counts).sort();
}

async function checkBalancer({ cluster, model, evenkeel }, fresh, name) {
  const { resource } = model.balancers.get(name);
  const members = model.membersOf(name);
  await cluster.condition(resource, 'Ready', model.isSound(name) && members.length > 0 ? 'True' : 'False');
  if (!model.isSound(name)) return;
  await eventually(async () => {
    expect(sectionsOf(evenkeel)[name], name).toBe(sectionsOf(fresh)[name]);
    for (const address of ['127.0.0.1', FRESH]) {
      expect(await reached(resource, address), `${name} on ${address}`).toEqual(members.length > 0 ? members : ['503']);
    }
  });
}

async function checkRound(world) {
  const { cluster, model, evenkeel } = world;
  const keep = pendingCleanUps();
  const fresh = await startEvenkeel({ resources: await manifestsIn(cluster), args: ['--bind', FRESH] });
  for (const name of model.balancers.keys()) await checkBalancer(world, fresh, name);
  // Only a Balancer that is not sound may differ, by its last good version.
  const certain = (instance) =>
    Object.keys(sectionsOf(instance)).filter((name) => !model.balancers.has(name) || model.isSound(name));
  await eventually(() => expect(certain(evenkeel)).toEqual(certain(fresh)));
  for (const { resource } of model.servers.values()) {
    const orphan = !model.balancers.has(resource.spec.balancerRef.name);
    await cluster.condition(resource, 'ResolvedRefs', orphan ? 'False' : 'True');
  }
  expect((await request(evenkeel.probesPort, { path: '/readyz' })).status).toBe(200);
  expect(evenkeel.output).not.toContain('this is a bug');
  await runCleanUps(keep);
}

function holdings(evenkeel) {
  const { pid } = evenkeel.process;
  const mebibytes = Math.round(/VmRSS:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024);
  return {
    mebibytes,
    descriptors: readdirSync(`/proc/${pid}/fd`).length,
    nginxProcesses: childrenOf(evenkeel.master()).length,
  };
}

test('after every fault, config, members and status are those of a fresh start', { timeout: TIMEOUT }, async () => {
  const world = await buildWorld();
  const load = startLoad(world.ports.shared, { host: 'untouched.test', connections: 2, pause: 10, limit: TIMEOUT });
  const faults = Object.keys(FAULTS);
  const started = Date.now();
  for (let round = 0; round < faults.length || Date.now() - started < DURATION; round++) {
    // A leak shows only in a controller that lives long, so the second half spares it.
    const choices = Date.now() - started > DURATION / 2 ? faults.slice(1) : faults;
    const fault = faults[round] ?? world.random.pick(choices);
    await FAULTS[fault](world);
    await checkRound(world).catch((error) => {
      throw new Error(`seed ${SEED}, round ${round} (${fault})`, { cause: error });
    });
    world.backends.forEach((backend) => backend.requests.splice(0));
    if (DURATION > 0)
      console.log(JSON.stringify({ round, fault, requests: load.completed, ...holdings(world.evenkeel) }));
  }
  const { failures, completed } = await load.stop();
  const duringOutage = (time) => world.outages.some(([from, to]) => time >= from && time <= to);
  expect(failures.filter((failure) => !duringOutage(Date.parse(failure.split(' ')[0])))).toEqual([]);
  expect(completed).toBeGreaterThan(100);
});
