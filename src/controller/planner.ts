import type { Logger } from 'pino';
import type { Key, Resource } from '../api/resources.js';
import type { Change } from '../api/snapshot.js';
import { type BalancerVerdict, planBalancer } from '../plan/balancer.js';
import { classOf, type Draft, draftBalancer, referencesOf } from '../plan/draft.js';
import type { Policy } from '../plan/policy.js';
import { judgeServer, type ServerVerdict } from '../plan/servers.js';
import type { Source } from '../sources/source.js';
import type { LastGoodStore } from './last-good.js';
import { Links } from './links.js';

/** Stands for the Balancer of a BackendServer that names none. */
const NO_BALANCER: Key = '';

export interface Replanned {
  /** Balancers whose verdict or BackendServers changed. One may be gone, or may never have existed. */
  balancers: Set<Key>;
  /** Whether more than BackendServers changed, so that ports and hostnames must be assigned again. */
  structural: boolean;
}

function sameVersion(a: Resource | undefined, b: Resource | undefined): boolean {
  if (!a || !b) return a === b;
  const [before, after] = [a.metadata, b.metadata];
  const sameAge = before.creationTimestamp === after.creationTimestamp;
  return before.uid === after.uid && before.generation === after.generation && sameAge && a.unreadable === b.unreadable;
}

function structureOf(verdict: BalancerVerdict | undefined): string {
  return verdict ? `${verdict.resource.metadata.generation} ${verdict.plans.map(({ digest }) => digest).join()}` : '';
}

/** Keeps a verdict for every resource in step with the snapshot, at a cost that follows what changed. */
export class Planner {
  /** Those of this install's class. */
  readonly balancers = new Map<Key, BalancerVerdict>();
  readonly servers = new Map<Key, ServerVerdict>();

  readonly #drafts = new Map<Key, Draft>();
  readonly #membership = new Links();
  readonly #references = new Links();
  readonly #dirtyBalancers = new Set<Key>();
  readonly #dirtyServers = new Set<Key>();
  /** Balancers that keep their previous verdict until their Secrets and ConfigMaps have been fetched. */
  readonly #waiting = new Set<Key>();

  constructor(
    private readonly source: Source,
    private readonly lastGood: LastGoodStore,
    private readonly policy: Policy,
    private readonly className: string,
    private readonly log: Logger,
  ) {}

  /** Whether every resource has a verdict. */
  get complete(): boolean {
    return this.#waiting.size === 0;
  }

  isWaiting(key: Key): boolean {
    return this.#waiting.has(key);
  }

  serversOf(balancer: Key): ServerVerdict[] {
    return this.#membership.ownersOf(balancer).flatMap((key) => this.servers.get(key) ?? []);
  }

  /** The Balancer under which a BackendServer's status is worked out. */
  balancerOf(server: Key): Key {
    return this.servers.get(server)?.balancer ?? NO_BALANCER;
  }

  markAll(): void {
    const { balancers, backendServers } = this.source.snapshot;
    for (const key of [...balancers.keys(), ...this.lastGood.keys('Balancer')]) this.#dirtyBalancers.add(key);
    for (const key of [...backendServers.keys(), ...this.lastGood.keys('BackendServer')]) this.#dirtyServers.add(key);
  }

  /** Returns false for a change that leaves every verdict as it is, such as one of status or labels. */
  mark({ kind, key }: Change): boolean {
    const { balancers, backendServers } = this.source.snapshot;
    if (kind === 'BackendServer') {
      if (sameVersion(this.servers.get(key)?.resource, backendServers.get(key))) return false;
      this.#dirtyServers.add(key);
    } else if (kind === 'Balancer') {
      if (
        balancers.has(key) &&
        !this.#waiting.has(key) &&
        sameVersion(this.balancers.get(key)?.resource, balancers.get(key))
      )
        return false;
      this.#drafts.delete(key);
      this.#dirtyBalancers.add(key);
    } else {
      for (const owner of this.#references.ownersOf(`${kind} ${key}`)) this.#dirtyBalancers.add(owner);
    }
    return true;
  }

  /** `generation` is that of the new last good version. */
  lastGoodChanged(key: Key, generation: number): void {
    this.#drafts.delete(key);
    const verdict = this.balancers.get(key);
    const standsAlone =
      verdict?.plans.length === 1 && !verdict.unresolved && verdict.resource.metadata.generation === generation;
    if (!standsAlone) this.#dirtyBalancers.add(key);
  }

  replan(): Replanned {
    for (const key of this.#dirtyServers) this.#contain(key, () => this.#judge(key));
    this.#dirtyServers.clear();
    const balancers = new Set(this.#dirtyBalancers);
    this.#dirtyBalancers.clear();
    let structural = false;
    for (const key of balancers) {
      const before = structureOf(this.balancers.get(key));
      this.#contain(key, () => this.#plan(key));
      structural ||= before !== structureOf(this.balancers.get(key));
    }
    return { balancers, structural };
  }

  /** Every replica plans the same resources, so one that ended the process would end them all. */
  #contain(key: Key, step: () => void): void {
    try {
      step();
    } catch (error) {
      this.log.error(
        { err: error, resource: key },
        'could not plan a resource, which stays as it was; this is a bug in Evenkeel',
      );
    }
  }

  #judge(key: Key): void {
    if (this.servers.has(key)) this.#dirtyBalancers.add(this.balancerOf(key));
    const resource = this.source.snapshot.backendServers.get(key);
    if (!resource) {
      this.servers.delete(key);
      this.#membership.set(key, []);
      this.lastGood.delete('BackendServer', key);
      return;
    }
    const verdict = judgeServer(resource, this.lastGood.get('BackendServer', key), this.policy);
    const { uid, generation } = resource.metadata;
    if (!verdict.invalid) this.lastGood.set('BackendServer', key, { uid, generation, spec: resource.spec });
    this.servers.set(key, verdict);
    this.#membership.set(key, [this.balancerOf(key)]);
    this.#dirtyBalancers.add(this.balancerOf(key));
  }

  #plan(key: Key): void {
    const draft = this.#draft(key);
    const references = draft ? referencesOf(draft) : [];
    this.#references.set(
      key,
      references.map((reference) => `${reference.kind} ${reference.key}`),
    );
    if (!this.source.retain(key, references)) {
      this.#waiting.add(key);
      return;
    }
    this.#waiting.delete(key);
    if (draft) {
      this.balancers.set(key, planBalancer(draft, this.serversOf(key), this.source.snapshot));
    } else {
      this.balancers.delete(key);
      this.lastGood.delete('Balancer', key);
    }
  }

  #draft(key: Key): Draft | undefined {
    const resource = this.source.snapshot.balancers.get(key);
    if (!resource || classOf(resource) !== this.className) return undefined;
    const draft = this.#drafts.get(key) ?? draftBalancer(resource, this.lastGood.get('Balancer', key), this.policy);
    this.#drafts.set(key, draft);
    return draft;
  }
}
