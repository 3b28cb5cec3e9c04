import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import type { Key } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import type { Member } from '../plan/members.js';
import type { Pool } from '../plan/model.js';
import type { Policy } from '../plan/policy.js';
import { LivePool, type Shared } from './live-pool.js';
import { createMetrics } from './metrics.js';
import { Names } from './names/names.js';
import type { ResolverOptions } from './names/resolver.js';
import { uncheckedMembers } from './offline.js';
import { RegexThread } from './probes/regex-thread.js';
import { MAX_PROBES } from './probes/schedule.js';
import { TlsContexts } from './probes/tls.js';
import { Turnstile } from './probes/turnstile.js';
import type { PoolReport } from './reports.js';
import { Responder } from './srv/responder.js';

export type BackendsOptions = ResolverOptions;

export interface BackendsInput {
  snapshot: Snapshot;
  policy: Policy;
  log: Logger;
  registry: Registry;
  options: BackendsOptions;
  /** nginx has `least_time`, so the controller leaves the weights of LeastTime pools alone. */
  nativeLeastTime?: boolean;
}

/** The longest that a start waits for its first names and probes. */
const FIRST_ROUND_MS = 3000;
/** The least time between two rounds of changes. A round that takes longer is followed by as long a pause. */
const FLUSH_MS = 10;

function servicesOf(pool: Pool): Key[] {
  return pool.servers.flatMap(({ target }) => (target.kind === 'service' ? [target.service] : []));
}

/** Knows who is in each pool, and tells nginx. `change` is emitted when a pool's members or report have changed. */
export class Backends extends EventEmitter<{ change: [pool: Pool] }> {
  readonly #pools = new Map<string, LivePool>();
  readonly #byService = new Map<Key, Set<LivePool>>();
  readonly #touched = new Set<LivePool>();
  readonly #shared: Shared;
  #flushing = false;
  #nextFlush = 0;
  #stopped = false;

  constructor({ snapshot, policy, log, registry, options, nativeLeastTime = false }: BackendsInput) {
    super();
    const metrics = createMetrics(registry);
    const responder = new Responder(log, metrics.answers);
    responder.onConfirmed = (line) => this.#pools.get(line.slice(line.indexOf('.') + 1))?.advance();
    this.#shared = {
      snapshot,
      policy,
      log,
      metrics,
      responder,
      nativeLeastTime,
      names: new Names(options, log, metrics.lookups),
      queue: new PQueue({ concurrency: MAX_PROBES }),
      turnstile: new Turnstile(),
      contexts: new TlsContexts(),
      regexes: new RegexThread(),
      starting: true,
      touch: (pool) => this.#touch(pool),
    };
  }

  /** Binds the responder and gives its port. Without this call, all members are taken to be written in. */
  async listen(stateDir: string): Promise<number> {
    await this.#shared.names.keepIn(stateDir);
    return this.#shared.responder.listen(stateDir);
  }

  /** Adds a pool, or replaces the one with its id. Health and slow start carry over. */
  setPool(pool: Pool): void {
    const known = this.#pools.get(pool.id);
    if (this.#stopped || known?.pool === pool) return;
    if (known) this.#unindex(known);
    known?.replace(pool);
    const live = known ?? new LivePool(pool, this.#shared);
    this.#pools.set(pool.id, live);
    for (const key of servicesOf(pool)) this.#byService.set(key, (this.#byService.get(key) ?? new Set()).add(live));
  }

  removePool(id: string): void {
    const live = this.#pools.get(id);
    if (!live) return;
    live.stop();
    this.#unindex(live);
    this.#pools.delete(id);
    this.#touched.delete(live);
  }

  serviceChanged(key: Key): void {
    for (const live of this.#byService.get(key) ?? []) live.rediscover();
  }

  /** To be called once the first complete snapshot's pools are set. nginx gets no members before it resolves. */
  async open(): Promise<void> {
    const deadline = performance.now() + FIRST_ROUND_MS;
    let waiting = [...this.#pools.keys()];
    for (;;) {
      waiting = waiting.filter((id) => this.report(id)?.settled === false);
      if (waiting.length === 0 || performance.now() > deadline) break;
      await sleep(FLUSH_MS);
    }
    this.#shared.starting = false;
    for (const live of this.#pools.values()) this.#touched.add(live);
    this.#flush();
    this.#shared.responder.open();
  }

  /** For a pool that has not been set, these are the members that need no lookup, as if all were healthy. */
  members(pool: Pool): readonly Member[] {
    const { snapshot, policy, names } = this.#shared;
    const live = this.#pools.get(pool.id);
    return live?.members ?? uncheckedMembers(pool, { snapshot, policy, lookup: (name) => names.answer(name) });
  }

  report(id: string): PoolReport | undefined {
    return this.#pools.get(id)?.report;
  }

  /** Takes the mean time of `count` real responses from one member, for LeastTime. */
  observe(poolId: string, address: string, meanResponseMs: number, count: number): void {
    const valid = Number.isFinite(meanResponseMs) && meanResponseMs >= 0 && count > 0;
    if (valid) this.#pools.get(poolId)?.observe(address, meanResponseMs, count);
  }

  /** nginx keeps the members that it has. */
  async stop(): Promise<void> {
    this.#stopped = true;
    const closing = [this.#shared.names.stop(), this.#shared.responder.close()];
    for (const id of this.#pools.keys()) this.removePool(id);
    await Promise.all([...closing, this.#shared.regexes.stop()]);
  }

  #unindex(live: LivePool): void {
    for (const key of servicesOf(live.pool)) {
      const users = this.#byService.get(key);
      users?.delete(live);
      if (users?.size === 0) this.#byService.delete(key);
    }
  }

  /** The first change after a quiet time is handled at once, and those that follow it closely are coalesced. */
  #touch(live: LivePool): void {
    this.#touched.add(live);
    if (this.#flushing) return;
    this.#flushing = true;
    const flush = (): void => {
      this.#flushing = false;
      this.#flush();
    };
    const wait = this.#nextFlush - performance.now();
    if (wait > 0) setTimeout(flush, wait).unref();
    else setImmediate(flush);
  }

  #flush(): void {
    const start = performance.now();
    const touched = [...this.#touched];
    this.#touched.clear();
    for (const live of touched) {
      try {
        if (this.#pools.get(live.pool.id) === live && live.flush()) this.emit('change', live.pool);
      } catch (error) {
        this.#shared.log.error({ err: error, balancer: live.pool.balancer }, "could not update a pool's members");
      }
    }
    const now = performance.now();
    this.#nextFlush = now + Math.min(Math.max(FLUSH_MS, now - start), 10 * FLUSH_MS);
  }
}
