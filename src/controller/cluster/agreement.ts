import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { findCondition } from '../../api/conditions.js';
import { messageOf } from '../../api/fault.js';
import { isRecord } from '../../api/outline.js';
import type { Key } from '../../api/resources.js';
import type { Snapshot } from '../../api/snapshot.js';
import type { BalancerPlan } from '../../plan/model.js';
import type { Peer } from '../../sources/cluster.js';
import type { Controller } from '../controller.js';
import type { Observation } from '../status/facts.js';
import type { Peers } from './peers.js';
import { type Progress, ProgressFeed } from './progress-feed.js';

const RETRY_MS = 500;
/** A pod that has just died is listed as ready for a moment, which is not worth a warning. */
const FAILURES_BEFORE_WARNING = 10;

interface Followed {
  peer: Peer;
  stopping: AbortController;
  /** Undefined while it gives no answer. */
  serves?: Progress['serves'];
}

function idOf({ name, host, port }: Peer): string {
  return `${name} ${host} ${port}`;
}

/**
 * Holds Programmed back until every ready replica serves the same as this one. Followers do so too, so that what they
 * have worked out is fit to be written the moment they lead.
 *
 * A replica that gives no answer holds back what is new, but does not undo what had been agreed: it either had that
 * already, or has become ready since, which takes serving everything.
 */
export class Agreement {
  /** Undefined until the replicas have been listed. */
  #followed?: Map<string, Followed>;
  readonly #agreed = new Map<Key, string | undefined>();

  constructor(
    private readonly peers: Peers,
    private readonly controller: Controller,
    private readonly snapshot: Snapshot,
    private readonly log: Logger,
  ) {
    const feed = new ProgressFeed(controller);
    peers.handle('progress', (body, signal) => feed.next(isRecord(body) ? String(body.version) : undefined, signal));
    controller.addObserver((plan, progress) => this.#observe(plan, progress));
    controller.on('balancer', (key) => snapshot.balancers.has(key) || this.#agreed.delete(key));
  }

  /** Call this when the replicas have been listed, and after each change among them. */
  peersChanged(): void {
    const before = this.#followed;
    const ready = this.peers.list().filter((peer) => peer.ready);
    const now = new Map(ready.map((peer) => [idOf(peer), before?.get(idOf(peer)) ?? this.#follow(peer)]));
    const left = [...(before ?? [])].filter(([id]) => !now.has(id));
    for (const [, { stopping }] of left) stopping.abort();
    this.#followed = now;
    if (left.length > 0 || now.size !== before?.size) this.controller.refresh();
  }

  stop(): void {
    for (const { stopping } of this.#followed?.values() ?? []) stopping.abort();
  }

  #observe(plan: BalancerPlan, progress: string): Observation {
    const { key } = plan;
    if (!this.#agreed.has(key)) this.#agreed.set(key, this.#isStoredAsProgrammed(plan) ? progress : undefined);
    const agreed = this.#agreed.get(key) === progress;
    if (!this.#followed) return agreed ? {} : { waitingFor: 'the list of replicas' };
    for (const { peer, serves } of this.#followed.values()) {
      if (serves && serves[key] !== progress) return { waitingFor: `replica ${peer.name} to serve this version` };
      if (!serves && !agreed) return { waitingFor: `replica ${peer.name} to answer on port ${peer.port}` };
    }
    this.#agreed.set(key, progress);
    return {};
  }

  /** What an earlier leader found. */
  #isStoredAsProgrammed({ key, metadata }: BalancerPlan): boolean {
    const programmed = findCondition(this.snapshot.balancers.get(key)?.status?.conditions, 'Programmed');
    return programmed?.status === 'True' && programmed.observedGeneration === metadata.generation;
  }

  #follow(peer: Peer): Followed {
    const followed = { peer, stopping: new AbortController() };
    void this.#poll(followed);
    return followed;
  }

  async #poll(followed: Followed): Promise<void> {
    const { peer, stopping } = followed;
    let version: string | undefined;
    for (let failures = 0; !stopping.signal.aborted;) {
      try {
        const answer = await this.peers.call<Progress>(peer, 'progress', { version }, stopping.signal);
        if (!answer.serves) throw new Error('it is not ready');
        [version, failures] = [answer.version, 0];
        this.#take(followed, answer.serves);
      } catch (error) {
        if (stopping.signal.aborted) return;
        if (++failures === FAILURES_BEFORE_WARNING)
          this.log.warn(`cannot ask replica ${peer.name}: ${messageOf(error)}`);
        version = undefined;
        this.#take(followed, undefined);
        await sleep(RETRY_MS, undefined, { ref: false });
      }
    }
  }

  #take(followed: Followed, serves: Progress['serves']): void {
    const before = followed.serves;
    followed.serves = serves;
    if (!before !== !serves) return this.controller.refresh();
    this.controller.refresh(Object.keys({ ...before, ...serves }).filter((key) => before?.[key] !== serves?.[key]));
  }
}
