import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Snapshot } from '../../api/snapshot.js';
import type { LeaseStore, PeerDirectory } from '../../sources/cluster.js';
import type { Controller } from '../controller.js';
import { Agreement } from './agreement.js';
import { Chore } from './chore.js';
import type { Duty } from './duty.js';
import { Election } from './election.js';
import type { Peers } from './peers.js';

export interface ReplicaParts {
  name: string;
  controller: Controller;
  snapshot: Snapshot;
  /** Without it, this replica always leads. */
  lease?: { store: LeaseStore; durationMs: number };
  /** Without it, this replica takes itself for the only one that serves. */
  group?: { directory: PeerDirectory; peers: Peers };
  duties: readonly Duty[];
  log: Logger;
}

/** This controller as one of several: when it leads, and what it does then. Serving traffic depends on none of this. */
export class Replica {
  readonly #election?: Election;
  readonly #agreement?: Agreement;
  /** Grows with each change of leadership. */
  #term = 0;
  #stopped = false;

  constructor(private readonly parts: ReplicaParts) {
    const { name, controller, snapshot, lease, group, log } = parts;
    const eligible = (): boolean => this.#isEligible();
    this.#election = lease && new Election({ ...lease, name, log, eligible, onChange: (now) => void this.#lead(now) });
    this.#agreement = group && new Agreement(group.peers, controller, snapshot, log);
  }

  /** Call this before the controller starts. It does not wait for the cluster. */
  start(): void {
    const { controller, duties } = this.parts;
    const serving = new Promise((resolve) => controller.once('revision', resolve));
    void Promise.all([serving, this.#join(), ...duties.map((duty) => duty.start())]).then(() => {
      if (this.#stopped) return undefined;
      return this.#election ? this.#election.start() : this.#lead(true);
    });
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.#agreement?.stop();
    await (this.#election?.stop() ?? this.#lead(false));
  }

  async #join(): Promise<void> {
    const { group, log } = this.parts;
    if (!group) return;
    const key = new Chore("make the replicas' key", log, async () => {
      if (!this.#stopped) await group.directory.keepKey();
    });
    let listed = false;
    const onChange = (): void => {
      if (!listed || this.#stopped) return;
      key.request();
      this.#agreement?.peersChanged();
    };
    await group.directory.follow(onChange);
    listed = true;
    onChange();
  }

  /** A replica whose nginx is down or whose pod is going would report only its own trouble, unless no other is better. */
  #isEligible(): boolean {
    const { controller, group } = this.parts;
    if (!group) return true;
    return (controller.ready && !group.directory.leaving()) || !group.peers.list().some(({ ready }) => ready);
  }

  async #lead(leading: boolean): Promise<void> {
    const { controller, duties } = this.parts;
    const term = ++this.#term;
    if (!leading) {
      controller.setLeading(false);
      for (const duty of duties) duty.relieve();
      return;
    }
    await Promise.all(duties.map((duty) => duty.assume()));
    // What the duties found is in the observed status after one turn, so a change of leader writes nothing by itself.
    await nextTurn();
    if (term === this.#term) controller.setLeading(true);
  }
}
