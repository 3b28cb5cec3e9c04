import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Registry } from 'prom-client';
import { type BackendServer, type Balancer, type Key, keyOf } from '../api/resources.js';
import type { Change } from '../api/snapshot.js';
import type { Backends } from '../backends/backends.js';
import type { PoolReport } from '../backends/reports.js';
import { assign, type Assignment } from '../plan/assign.js';
import { classOf } from '../plan/draft.js';
import type { BalancerPlan, Pool, Refusal, Revision } from '../plan/model.js';
import { revisionOf } from '../plan/plan.js';
import type { Policy } from '../plan/policy.js';
import type { Source } from '../sources/source.js';
import type { Driver } from './driver.js';
import { LastGoodStore } from './last-good.js';
import { type Metrics, registerMetrics } from './metrics.js';
import { Planner } from './planner.js';
import { Refusals } from './refusals.js';
import { Rollout } from './rollout.js';
import { StatusBoard } from './status/board.js';
import type { Observer } from './status/facts.js';
import { StatusReporter } from './status/reporter.js';
import { StatusWriter } from './status/writer.js';
import type { TrafficView } from './traffic/history.js';
import { Ledger } from './traffic/ledger.js';
import { printTraffic } from './traffic/metrics.js';

export interface ControllerParts {
  source: Source;
  backends: Backends;
  driver: Driver;
  policy: Policy;
  className: string;
  stateDir: string;
  registry: Registry;
  log: Logger;
}

/** A Balancer as this replica serves it. */
export interface Inspection {
  plan: BalancerPlan;
  pools: { pool: Pool; report: PoolReport | undefined }[];
  config: string | undefined;
  traffic: TrafficView;
}

interface Events {
  /** nginx has confirmed a revision. It may be the same as before. */
  revision: [revision: Revision];
  /** A Balancer's plan, members or their health changed, or it is gone. */
  balancer: [key: Key];
}

const PORT_RETRY_MS = 2000;
const START_POLL_MS = 40;

/** For how long no further pool may reach nginx. One that never does must not keep the replica from serving the rest. */
const FIRST_DELIVERY_TIMEOUT_MS = 30_000;

/** The loop: changes mark resources, marked resources are planned, and plans go to the backends and to nginx. */
export class Controller extends EventEmitter<Events> {
  readonly traffic: Ledger;

  readonly #lastGood: LastGoodStore;
  readonly #planner: Planner;
  readonly #rollout: Rollout;
  readonly #board: StatusBoard;
  readonly #writer: StatusWriter;
  readonly #reporter: StatusReporter;
  readonly #metrics: Metrics;
  readonly #refusals = new Refusals();
  readonly #stopping = new AbortController();
  /** The pools that the backends have been given. */
  readonly #pools = new Set<string>();
  #assignment: Assignment = assign([]);
  #scheduled = false;
  #started = false;

  constructor(private readonly parts: ControllerParts) {
    super();
    const { source, backends, driver, log } = parts;
    this.#metrics = registerMetrics(parts.registry, {
      nginxUp: () => driver.answering,
      leading: () => this.#writer.leading,
      balancers: () => this.balancers(),
      backendServers: () => this.backendServers(),
      balancerOf: ({ metadata }) => this.#planner.balancerOf(keyOf(metadata)).split('/')[1] ?? '',
    });
    this.traffic = new Ledger((key) => this.#assignment.plans.get(key), backends);
    this.on('balancer', (key) => this.traffic.changed(key));
    this.#lastGood = new LastGoodStore(parts.stateDir, log);
    this.#planner = new Planner(source, this.#lastGood, parts.policy, parts.className, log);
    this.#rollout = new Rollout(() => this.#assignment, driver, backends, log);
    this.#board = new StatusBoard(source.snapshot, log);
    this.#writer = new StatusWriter(source, (kind, key) => this.#board.get(kind, key), this.#metrics.statusWrites, log);
    this.#reporter = new StatusReporter({
      snapshot: source.snapshot,
      planner: this.#planner,
      board: this.#board,
      writer: this.#writer,
      backends,
      driver,
      assignment: () => this.#assignment,
      applying: () => this.#rollout.busy,
      failure: () => this.#rollout.failure,
    });
    this.#rollout.on('applied', (revision) => this.#onApplied(revision));
    this.#rollout.on('refused', (refusals) => this.#onRefused(refusals));
    this.#rollout.on('failed', () => this.#reporter.refreshChanging());
    backends.on('change', (pool) => this.#onMembersChanged(pool.balancer));
    driver.on('answering', () => this.#onAnsweringChanged());
    driver.on('reload', (succeeded) => this.#metrics.reloads.inc({ result: succeeded ? 'success' : 'failure' }));
  }

  /** Whether nginx serves what the resources ask for. No resource and no outage of the source ends that. */
  get ready(): boolean {
    return this.#started && this.parts.driver.answering;
  }

  /** What nginx serves or is about to, with the present BackendServers. */
  get revision(): Revision {
    return revisionOf(this.#assignment);
  }

  /** Resolves once the controller is ready. Until the snapshot is complete, nginx is left as it is. */
  async start(): Promise<void> {
    const { source, backends } = this.parts;
    await source.start((change) => this.#onChange(change));
    this.#planner.markAll();
    this.#reconcile();
    await this.#until(() => this.#planner.complete);
    await backends.open();
    this.#stopping.signal.throwIfAborted();
    this.#rollout.start();
    await this.#until(() => this.#rollout.running !== undefined);
    await this.#firstDeliveries();
    this.#reporter.open();
    this.#started = true;
    void this.#retryPorts();
  }

  async stop(): Promise<void> {
    this.#started = false;
    this.#stopping.abort();
    this.#writer.leading = false;
    this.#reporter.close();
    this.#rollout.stop();
    await Promise.all([this.parts.driver.stop(), this.#lastGood.close()]);
  }

  /** Status and Events are written only while this is true. */
  setLeading(leading: boolean): void {
    this.#writer.leading = leading && !this.#stopping.signal.aborted;
    for (const key of this.#planner.balancers.keys()) this.#writer.sync('Balancer', key);
    for (const key of this.#planner.servers.keys()) this.#writer.sync('BackendServer', key);
  }

  /** Call `refresh` when the observer's answer changes. */
  addObserver(observer: Observer): void {
    this.#reporter.observers.push(observer);
  }

  /** Works out status again, for these Balancers or for all. */
  refresh(keys: Iterable<Key> = this.#planner.balancers.keys()): void {
    for (const key of keys) this.#reporter.refresh(key);
  }

  /** For each Balancer that this replica serves as wanted, a digest that is equal on replicas that serve the same. */
  progress(): ReadonlyMap<Key, string> {
    return this.#reporter.progress;
  }

  /** This install's Balancers, with the status that this replica observes. */
  balancers(): Balancer[] {
    const own = [...this.parts.source.snapshot.balancers].filter(
      ([, balancer]) => classOf(balancer) === this.parts.className,
    );
    return own.map(([key, stored]) => (this.#board.get('Balancer', key) as Balancer | undefined) ?? stored);
  }

  /** The BackendServers that belong to no other install, with the status that this replica observes. */
  backendServers(): BackendServer[] {
    const { balancers, backendServers } = this.parts.source.snapshot;
    const own = [...backendServers].filter(([key]) => {
      const balancer = balancers.get(this.#planner.balancerOf(key));
      return !balancer || classOf(balancer) === this.parts.className;
    });
    return own.map(([key, stored]) => (this.#board.get('BackendServer', key) as BackendServer | undefined) ?? stored);
  }

  printMetrics(): Iterable<string> {
    return printTraffic(this.traffic);
  }

  inspect(key: Key): Inspection | undefined {
    const plan = this.#assignment.plans.get(key);
    if (!plan) return undefined;
    const { traffic, parts } = this;
    // Every queued request asks for its pool, and needs neither of the last two.
    return {
      plan,
      pools: plan.pools.map((pool) => ({ pool, report: parts.backends.report(pool.id) })),
      get config() {
        return parts.driver.configOf(key);
      },
      get traffic() {
        return traffic.view(key);
      },
    };
  }

  #onChange(change: Change): void {
    const { kind, key } = change;
    if (kind === 'Service') return this.parts.backends.serviceChanged(key);
    if (kind === 'BackendServer' && !this.parts.source.snapshot.backendServers.has(key))
      this.#reporter.withdraw(kind, key);
    if (this.#planner.mark(change)) this.#schedule();
    else if (kind === 'Balancer' || kind === 'BackendServer') this.#writer.sync(kind, key);
  }

  #schedule(): void {
    if (!this.#scheduled) setImmediate(() => this.#reconcile());
    this.#scheduled = true;
  }

  #reconcile(): void {
    this.#scheduled = false;
    if (this.#stopping.signal.aborted) return;
    const observeDuration = this.#metrics.reconciles.startTimer();
    const { balancers, structural } = this.#planner.replan();
    if (structural) {
      this.#refusals.forgetShared();
      this.#reassign();
    }
    for (const key of balancers) {
      // With the structure as it was, the same version is served, now with other BackendServers.
      const served = this.#assignment.plans.get(key);
      const plan = this.#planner.balancers.get(key)?.plans.find(({ digest }) => digest === served?.digest);
      if (plan && plan !== served) this.#adopt(plan);
      this.#reporter.refresh(key);
    }
    observeDuration();
  }

  #reassign(): void {
    const before = this.#assignment;
    this.#refusals.prune(this.#planner.balancers);
    this.#assignment = assign(this.#planner.balancers.values(), (plan) => this.#refusals.of(plan));
    this.#rollout.request();
    const { plans, obstacles } = this.#assignment;
    for (const [key, plan] of plans) if (plan !== before.plans.get(key)) this.#adopt(plan);
    const dropped = [...before.plans.keys()].filter((key) => !plans.has(key));
    for (const key of dropped) this.emit('balancer', key);
    this.refresh([...dropped, ...before.obstacles.keys(), ...obstacles.keys()]);
  }

  #adopt(plan: BalancerPlan): void {
    this.#assignment.plans.set(plan.key, plan);
    for (const pool of plan.pools) {
      this.#pools.add(pool.id);
      this.parts.backends.setPool(pool);
    }
    this.#onMembersChanged(plan.key);
  }

  #onMembersChanged(key: Key): void {
    const plan = this.#assignment.plans.get(key);
    if (!plan) return;
    this.parts.driver.membersChanged(plan);
    if (!this.parts.driver.serves(plan)) this.#rollout.request();
    this.#reporter.refresh(key);
    this.emit('balancer', key);
  }

  #onApplied(revision: Revision): void {
    const plans = [...revision.balancers, ...this.#assignment.plans.values()];
    const inUse = new Set(plans.flatMap(({ pools }) => pools.map(({ id }) => id)));
    for (const id of this.#pools) if (!inUse.has(id) && this.#pools.delete(id)) this.parts.backends.removePool(id);
    for (const plan of revision.balancers) this.#remember(plan);
    // A change that was undone on its way to nginx asked for no rollout, since nginx then still had what was wanted.
    const overtaken = [...this.#assignment.plans.values()].filter((plan) => !this.parts.driver.serves(plan));
    if (overtaken.length > 0) this.#rollout.request();
    this.refresh(overtaken.map(({ key }) => key));
    this.#reporter.refreshChanging();
    this.emit('revision', revision);
  }

  /** A closed Balancer keeps no materials: the key of a deleted Secret must not come back. */
  #remember({ key, metadata, written, materials }: BalancerPlan): void {
    const { uid, generation } = metadata;
    const verdict = this.#planner.balancers.get(key);
    if (verdict?.resource.metadata.uid !== uid) return;
    if (!this.#lastGood.set('Balancer', key, { uid, generation, spec: written, materials })) return;
    this.#planner.lastGoodChanged(key, generation);
    this.#schedule();
  }

  #onRefused(refusals: readonly Refusal[]): void {
    for (const refusal of refusals) this.#refusals.add(refusal);
    this.#reassign();
  }

  #onAnsweringChanged(): void {
    if (!this.parts.driver.answering) this.#rollout.request();
    this.refresh();
  }

  async #retryPorts(): Promise<void> {
    while (!this.#stopping.signal.aborted) {
      if (!this.#rollout.busy && (await this.#refusals.lift(this.parts.driver))) this.#reassign();
      await sleep(PORT_RETRY_MS, undefined, { ref: false });
    }
  }

  async #firstDeliveries(): Promise<void> {
    const isAwaited = (id: string): boolean => this.parts.backends.report(id)?.delivered === false;
    let awaited = [...this.#pools];
    let progressAt = performance.now();
    await this.#until(() => {
      const left = awaited.filter(isAwaited);
      if (left.length < awaited.length) progressAt = performance.now();
      awaited = left;
      return left.length === 0 || performance.now() - progressAt > FIRST_DELIVERY_TIMEOUT_MS;
    });
  }

  async #until(condition: () => boolean): Promise<void> {
    while (!condition()) await sleep(START_POLL_MS, undefined, { signal: this.#stopping.signal });
  }
}
