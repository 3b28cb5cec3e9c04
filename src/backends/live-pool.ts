import { isDeepStrictEqual } from 'node:util';
import type { Key } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import { toMilliseconds } from '../api/units.js';
import { hasSockets } from '../plan/lines.js';
import type { Member } from '../plan/members.js';
import type { Pool } from '../plan/model.js';
import { describeServers, type Discovered, isOffered } from './describe.js';
import { discover, type Endpoint, type Lookup } from './discovery.js';
import { type Group, membershipOf } from './membership.js';
import { Monitor } from './monitor.js';
import type { Names } from './names/names.js';
import type { Surroundings } from './probes/schedule.js';
import { Ramps } from './ramps.js';
import type { PoolReport, ServerReport } from './reports.js';
import { Handover } from './srv/handover.js';
import type { Responder } from './srv/responder.js';
import { fitting } from './srv/wire.js';

/** Where members are written in, each change of a weight is a reload, so weights change seldom. */
const PACE = {
  resolved: { rampSteps: 10, reviewMs: 1000 },
  written: { rampSteps: 4, reviewMs: 15_000 },
};

const NOBODY: ReadonlySet<Key> = new Set();

/** What all pools share. */
export interface Shared extends Surroundings {
  snapshot: Snapshot;
  names: Names;
  responder: Responder;
  nativeLeastTime: boolean;
  /** Until the first snapshot has had its first round of names and probes. */
  starting: boolean;
  /** Has `flush` called soon. */
  touch(pool: LivePool): void;
}

function addressOf({ address }: { address: string }): string {
  return address;
}

function primaries(members: readonly Member[]): Member[] {
  return members.filter(({ role }) => role === 'primary');
}

function serves(members: readonly Member[]): boolean {
  return members.some(({ role }) => role === 'primary');
}

/** Who is in one pool now. Changes only mark it stale; it is worked out again when somebody looks. */
export class LivePool {
  #discovered: readonly Discovered[] = [];
  #names = new Set<string>();
  #members: readonly Member[] = [];
  #weights: ReadonlyMap<Key, number> = new Map();
  #servers: readonly ServerReport[] = [];
  #settled = false;
  #stale: 'endpoints' | 'members' | undefined = 'endpoints';
  /** Whether the next handover has something that status must wait for. */
  #awaited = true;
  /** BackendServers that have gained their first member since the last delivery. */
  #arriving: ReadonlySet<Key> = NOBODY;
  #handedOver: readonly Member[] | undefined;
  /** Dropped on a change that somebody may see before the next flush, so that its undoing is announced too. */
  #announced: { members: readonly Member[]; report: PoolReport } | undefined;
  /** The last members stay while their only successors await a first answer or probe. */
  #bridging = false;
  /** nginx has been given the placeholder, and is not known to have members in its place. */
  #hasPlaceholder = false;
  readonly #monitor: Monitor;
  readonly #ramps = new Ramps(() => this.#reweigh());
  readonly #handover: Handover;

  constructor(
    public pool: Pool,
    private readonly shared: Shared,
  ) {
    this.#monitor = new Monitor(
      shared,
      () => this.#reweigh(),
      () => primaries(this.members).map(addressOf),
    );
    this.#handover = new Handover(shared.responder, () => shared.touch(this));
    shared.touch(this);
  }

  get members(): readonly Member[] {
    this.#refresh();
    return this.#members;
  }

  get report(): PoolReport {
    const serving = serves(this.members) && !this.#hasPlaceholder;
    const delivered = this.#delivered;
    if (delivered) this.#arriving = NOBODY;
    return { servers: this.#servers, serving, settled: this.#settled, delivered, arriving: this.#arriving };
  }

  get #delivered(): boolean {
    return !this.#resolves || (!this.#awaited && this.#handover.delivered);
  }

  get #resolves(): boolean {
    return this.shared.responder.port !== undefined && !hasSockets(this.pool);
  }

  get #pace(): (typeof PACE)['resolved'] {
    return PACE[this.#resolves ? 'resolved' : 'written'];
  }

  replace(pool: Pool): void {
    const before = this.pool;
    this.pool = pool;
    if (before === pool || isDeepStrictEqual(before, pool)) return;
    this.#awaited = true;
    this.#announced = undefined;
    this.rediscover();
  }

  readonly rediscover = (): void => {
    this.#stale = 'endpoints';
    this.shared.touch(this);
  };

  observe(address: string, meanMilliseconds: number, count: number): void {
    this.#monitor.observe(this.pool, address, meanMilliseconds, count);
  }

  /** nginx has confirmed one of the pool's lines. */
  advance(): void {
    this.#handover.advance();
    this.shared.touch(this);
  }

  /** Hands the members to nginx, and says whether they or the report have changed since the last call. */
  flush(): boolean {
    this.#handOver();
    const now = { members: this.members, report: this.report };
    const changed = !isDeepStrictEqual(now, this.#announced);
    this.#announced = now;
    return changed;
  }

  stop(): void {
    for (const name of this.#names) this.shared.names.unwatch(name, this.rediscover);
    this.#monitor.stop();
    this.#ramps.reset();
    this.#handover.stop();
  }

  #reweigh(): void {
    this.#stale ??= 'members';
    this.shared.touch(this);
  }

  #handOver(): void {
    const { members } = this;
    if (this.shared.starting || this.#bridging) return;
    if (!this.#resolves) this.#handover.stop();
    else if (this.#awaited || members !== this.#handedOver) this.#handover.update(this.pool, members, this.#awaited);
    this.#handedOver = members;
    this.#awaited = false;
    this.#hasPlaceholder = this.#resolves && (!serves(members) || (this.#hasPlaceholder && !this.#delivered));
  }

  #refresh(): void {
    if (this.#stale === 'endpoints') this.#discover();
    if (this.#stale) this.#choose();
    this.#stale = undefined;
  }

  #discover(): void {
    const { pool, shared } = this;
    const names = new Set<string>();
    const lookup: Lookup = (name) => {
      names.add(name);
      shared.names.watch(name, this.rediscover);
      return shared.names.answer(name);
    };
    const world = { snapshot: shared.snapshot, policy: shared.policy, lookup };
    this.#discovered = pool.servers.map((server) => ({ server, ...discover(server.target, pool, world) }));
    for (const name of this.#names) if (!names.has(name)) shared.names.unwatch(name, this.rediscover);
    this.#names = names;

    const offered = this.#discovered.flatMap(({ server, endpoints }) => endpoints.filter((e) => isOffered(server, e)));
    const serving = new Set(this.#members.map(addressOf));
    const shifts = pool.settings.algorithm === 'LeastTime' && !shared.nativeLeastTime;
    this.#monitor.watch(pool, new Map(offered.map(({ address, place }) => [address, place])), {
      trusts: (address) => shared.starting || serving.has(address),
      reviewMs: shifts ? this.#pace.reviewMs : undefined,
    });
  }

  #groups(): Group[] {
    const healthy = ({ address }: Endpoint): boolean => this.#monitor.health(address)?.usable ?? true;
    const usable = this.#discovered.map(({ server, endpoints }) => ({
      server,
      endpoints: endpoints.filter((endpoint) => isOffered(server, endpoint) && healthy(endpoint)),
    }));
    if (this.shared.starting) this.#ramps.reset();
    const { slowStart = '0s', healthCheck } = this.pool.settings;
    const climbing = this.#ramps.update(
      usable.flatMap(({ server, endpoints }) => (server.availability === 'Draining' ? [] : endpoints.map(addressOf))),
      {
        duration: toMilliseconds(slowStart),
        steps: this.#pace.rampSteps,
        probeInterval: toMilliseconds(healthCheck?.interval ?? '0s'),
      },
    );
    return usable.map(({ server, endpoints }) => ({
      server,
      candidates: endpoints.map(({ address, condition }) => ({
        address,
        terminating: condition === 'terminating',
        factor: (climbing.get(address) ?? 1) * this.#monitor.speedFactor(address),
      })),
    }));
  }

  #choose(): void {
    const { members: all, weights } = membershipOf(this.pool, this.#groups(), this.#weights);
    const members = this.#resolves ? fitting(all) : all;
    const healthOf = this.#monitor.health.bind(this.#monitor);
    this.#servers = describeServers(this.#discovered, members, all.slice(members.length), healthOf);
    const pending = this.#discovered.some((each) => each.pending);
    const unprobed = ({ address }: Endpoint): boolean => healthOf(address)?.state === 'Checking';
    this.#settled = !pending && !this.#discovered.some(({ endpoints }) => endpoints.some(unprobed));
    this.#bridging = !this.#settled && !serves(members) && serves(this.#members);
    if (this.#bridging) return;
    // A BackendServer is not Ready before nginx has its first member.
    const newcomers = [...weights.keys()].filter((key) => !this.#weights.has(key));
    if (newcomers.length > 0) {
      this.#awaited = true;
      this.#arriving = new Set([...[...this.#arriving].filter((key) => weights.has(key)), ...newcomers]);
    }
    this.#weights = weights;
    if (isDeepStrictEqual(members, this.#members)) return;
    this.#members = members;
    this.#announced = undefined;
  }
}
