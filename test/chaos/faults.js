import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../support/client.js';
import { childrenOf } from '../support/process.js';
import { eventually } from '../support/wait.js';

/** Kills nginx, and notes for how long the untouched Balancer had every right to fail. */
async function killNginx({ evenkeel, ports, outages, edits }, withWorkers) {
  const master = evenkeel.master();
  const from = Date.now();
  for (const pid of [master, ...(withWorkers ? childrenOf(master) : [])]) {
    try {
      process.kill(pid, 'SIGKILL');
    } catch {
      // An old worker ended by itself just now.
    }
  }
  const back = eventually(async () => {
    if (evenkeel.master() === master || evenkeel.workers().length === 0)
      throw new Error('nginx has not been started again');
    for (let count = 0; count < 5; count++) {
      if ((await request(ports.shared, { host: 'untouched.test' })).status !== 200) throw new Error('not serving yet');
    }
    outages.push([from, Date.now()]);
  });
  await Promise.all([back, edits(3)]);
}

/** Each makes some edits around its fault, and ends the fault. A sleep here only picks the moment at which to strike. */
export const FAULTS = {
  async 'kill the controller in mid-change'({ evenkeel, random, edits }) {
    await edits(4);
    await sleep(random.below(60));
    await evenkeel.stop('SIGKILL');
    await edits(3);
    await evenkeel.start();
  },

  'kill nginx': (world) => killNginx(world, true),

  "kill nginx's master alone": (world) => killNginx(world, false),

  async 'restart the API server'({ cluster, link, edits }) {
    await edits(3);
    link.cut();
    await edits(4);
    await cluster.compact();
    await cluster.crdsServed();
    link.restore();
  },

  async 'stall the watches'({ link, edits }) {
    link.stall();
    await edits(6);
  },

  async 'fill the state volume'({ evenkeel, volume, edits, forceReload }) {
    const filler = join(volume, 'filler');
    const printed = evenkeel.output.length;
    try {
      writeFileSync(filler, Buffer.alloc(2 ** 26));
    } catch (error) {
      if (error.code !== 'ENOSPC') throw error;
    }
    await edits(5);
    await forceReload();
    await eventually(() => {
      if (!evenkeel.output.slice(printed).includes('ENOSPC'))
        throw new Error('the controller has not met the full volume');
    });
    rmSync(filler);
  },
};
