/** Puts together what the controller does beside nginx for requests: queues, purges and the cache's folders. */
import { once } from 'node:events';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import type { Server } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Key } from '../api/resources.js';
import type { Peers } from '../controller/cluster/peers.js';
import type { Controller, Inspection } from '../controller/controller.js';
import { PurgeBatches } from '../controller/purge/batches.js';
import { purgeMethodServer } from '../controller/purge/method.js';
import { Purger, type Purging } from '../controller/purge/purger.js';
import { Queues, type QueuesParts } from '../controller/queue/queues.js';
import { removeFolders, removeStored } from '../nginx/cache/files.js';
import { cacheFoldersOf, possibleFolders } from '../nginx/cache/zone.js';
import type { Layout } from '../nginx/layout.js';
import { CROWDED_SUFFIX, crowdedFile, doorSocket, purgeSocket, queueSocket } from '../nginx/pass/sockets.js';

export interface ProxyingParts {
  controller: Controller;
  layout: Layout;
  /** Undefined where there is one replica. */
  peers?: Peers;
  log: Logger;
  registry: Registry;
  onStop: (action: () => Promise<void>) => void;
}

/** How long a controller that stops goes on with the requests that it holds. */
const DRAIN_MS = 10_000;

async function listen({ log, onStop }: ProxyingParts, server: Server, path: string): Promise<void> {
  rmSync(path, { force: true });
  await once(server.listen({ path, backlog: 4096 }), 'listening');
  server.on('error', (error) => log.warn({ err: error, path }, 'could not accept a request from nginx'));
  onStop(async () => {
    await Promise.race([new Promise((resolve) => server.close(resolve)), sleep(DRAIN_MS, undefined, { ref: false })]);
  });
}

/** An inspection is too costly to make for each request. */
function poolFinder(controller: Controller): QueuesParts['poolOf'] {
  const known = new Map<Key, Inspection['pools']>();
  controller.on('balancer', (key) => known.delete(key));
  return (key, name) => {
    const pools = known.get(key) ?? controller.inspect(key)?.pools;
    if (pools) known.set(key, pools);
    return pools?.find(({ pool }) => pool.name === name);
  };
}

async function startQueues(parts: ProxyingParts): Promise<void> {
  const { controller, layout, log, registry } = parts;
  const clearMarks = async (): Promise<void> => {
    const marks = readdirSync(layout.sockets).filter((name) => name.endsWith(CROWDED_SUFFIX));
    for (const name of marks) rmSync(join(layout.sockets, name), { force: true });
  };
  const setCrowded = (poolId: string, crowded: boolean): void => {
    try {
      if (crowded) writeFileSync(crowdedFile(layout, poolId), '');
      else rmSync(crowdedFile(layout, poolId), { force: true });
    } catch (error) {
      log.warn({ err: error }, 'could not mark a queue, so new requests may overtake it');
    }
  };
  const queues = new Queues({
    poolOf: poolFinder(controller),
    doorPath: (door) => doorSocket(layout, door),
    setCrowded,
    folder: layout.temp,
    registry,
  });
  await clearMarks();
  parts.onStop(clearMarks);
  await listen(parts, queues.server, queueSocket(layout));
}

async function startPurging(parts: ProxyingParts): Promise<Purging> {
  const { controller, layout, peers } = parts;
  // The files decide, not the plan: a replica that has just started may not know the Balancer yet.
  const batches = new PurgeBatches(async (key, isUnwanted) => {
    for (const folder of possibleFolders(key)) await removeStored(join(layout.cache, folder), isUnwanted);
  });
  const purger = new Purger({
    planOf: (key) => controller.inspect(key)?.plan,
    remove: (key, target) => batches.remove(key, target),
    askOthers: async (order) =>
      ((await peers?.broadcast('purge', order)) ?? []).map((outcome) =>
        'answer' in outcome
          ? { peer: outcome.peer.name, value: outcome.answer }
          : { ...outcome, peer: outcome.peer.name },
      ),
  });
  peers?.handle('purge', (order) => purger.purgeHere(order));
  await listen(parts, purgeMethodServer(purger), purgeSocket(layout));
  return purger;
}

/** A folder stays while nginx runs its Balancer, and from when it is about to. */
function sweepCaches({ controller, layout, log }: ProxyingParts): void {
  const sweeps = new PQueue({ concurrency: 1 });
  let running = controller.revision;
  const wanted = (): Set<string> =>
    new Set([...running.balancers, ...controller.revision.balancers].flatMap(cacheFoldersOf));
  controller.on('revision', (revision) => {
    running = revision;
    if (sweeps.size > 0) return;
    sweeps
      .add(() => removeFolders(layout.cache, wanted))
      .catch((error: unknown) => log.warn({ err: error }, 'could not remove a cache that is no longer used'));
  });
}

/** To be called before the controller starts. */
export async function startProxying(parts: ProxyingParts): Promise<Purging> {
  sweepCaches(parts);
  await startQueues(parts);
  return startPurging(parts);
}
