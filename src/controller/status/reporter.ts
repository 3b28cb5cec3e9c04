import type { Key } from '../../api/resources.js';
import type { Snapshot } from '../../api/snapshot.js';
import type { Backends } from '../../backends/backends.js';
import type { PoolReport } from '../../backends/reports.js';
import type { Assignment } from '../../plan/assign.js';
import { digest } from '../../plan/digest.js';
import type { BalancerPlan, Pool } from '../../plan/model.js';
import type { Driver } from '../driver.js';
import type { Planner } from '../planner.js';
import { backendServerStatus } from './backend-server.js';
import { balancerStatus } from './balancer.js';
import type { StatusBoard } from './board.js';
import type { Facts, Observation, Observer } from './facts.js';
import type { Kind, StatusWriter } from './writer.js';

/** A change that takes effect within this time is reported once, when it has, and not as pending first. */
const GRACE_MS = 5000;

/** Thousands of Balancers are reported on in turns, so that nginx's queries and the probes are not kept waiting. */
const TURN_MS = 20;

export interface ReporterParts {
  snapshot: Snapshot;
  planner: Planner;
  backends: Backends;
  driver: Driver;
  board: StatusBoard;
  writer: StatusWriter;
  assignment(): Assignment;
  /** Whether a revision is on its way to nginx. */
  applying(): boolean;
  /** Why nginx could not be given the last revision. */
  failure(): string | undefined;
}

function progressOf(plan: BalancerPlan): string {
  return digest(JSON.stringify([plan.digest, plan.pools.map(({ name, servers }) => [name, servers])]));
}

/** Works out the status of a Balancer and its BackendServers whenever something that it rests on has changed. */
export class StatusReporter {
  readonly observers: Observer[] = [];
  /** For each Balancer whose wanted version this replica serves, a digest of that version and its BackendServers. */
  readonly progress = new Map<Key, string>();

  readonly #dirty = new Set<Key>();
  /** Balancers in mid-change. The timer ends their grace, and is then removed. */
  readonly #changing = new Map<Key, NodeJS.Timeout | undefined>();
  /** Pools that nginx has had the members of. Endpoints that come and go later do not undo Programmed. */
  readonly #delivered = new WeakSet<Pool>();
  #scheduled = false;
  #open = false;

  constructor(private readonly parts: ReporterParts) {}

  /** Until this is called nothing is reported, so that a restart does not report its own start-up. */
  open(): void {
    this.#open = true;
    this.#report();
  }

  close(): void {
    this.#open = false;
    for (const timer of this.#changing.values()) clearTimeout(timer);
  }

  /** `key` need not exist: BackendServers are reported under the Balancer that they name. */
  refresh(key: Key): void {
    this.#dirty.add(key);
    if (!this.#scheduled) setImmediate(() => this.#report());
    this.#scheduled = true;
  }

  refreshChanging(): void {
    for (const key of this.#changing.keys()) this.refresh(key);
  }

  withdraw(kind: Kind, key: Key): void {
    this.parts.board.remove(kind, key);
    this.parts.writer.forget(kind, key);
  }

  #report(): void {
    this.#scheduled = false;
    if (!this.#open) return;
    const deadline = performance.now() + TURN_MS;
    try {
      for (const key of this.#dirty) {
        if (performance.now() > deadline) break;
        this.#dirty.delete(key);
        this.#reportOn(key);
      }
    } finally {
      const [next] = this.#dirty;
      if (next !== undefined) this.refresh(next);
    }
  }

  #reportOn(key: Key): void {
    const { planner, board, writer, snapshot } = this.parts;
    if (planner.isWaiting(key)) return;
    const facts = this.#gather(key);
    if (this.#defer(key, facts !== undefined && this.#isChanging(facts))) return;
    if (facts) {
      board.post(facts.verdict.resource, balancerStatus(facts));
      writer.sync('Balancer', key);
    } else {
      this.withdraw('Balancer', key);
    }
    const otherClass = !facts && snapshot.balancers.has(key);
    const reports = new Map(
      [...(facts?.reports.values() ?? [])].flatMap(({ servers }) => servers.map((server) => [server.key, server])),
    );
    for (const server of planner.serversOf(key)) {
      if (otherClass || !snapshot.backendServers.has(server.key)) this.withdraw('BackendServer', server.key);
      else board.post(server.resource, backendServerStatus(server, facts, reports.get(server.key)));
      writer.sync('BackendServer', server.key);
    }
  }

  #gather(key: Key): Facts | undefined {
    const { plans, obstacles } = this.parts.assignment();
    const verdict = this.parts.planner.balancers.get(key);
    const plan = plans.get(key);
    const reports = new Map<string, PoolReport>();
    this.progress.delete(key);
    if (!verdict || !plan) return verdict && { verdict, obstacle: obstacles.get(key), reports };
    for (const pool of plan.pools) {
      const report = this.parts.backends.report(pool.id);
      if (report) reports.set(pool.name, report);
      if (report?.delivered) this.#delivered.add(pool);
    }
    const progress = progressOf(plan);
    const ownWait = this.#waitingFor(plan);
    if (ownWait === undefined) this.progress.set(key, progress);
    const observed = this.#observe(plan, progress);
    return {
      ...observed,
      verdict,
      plan,
      reports,
      obstacle: obstacles.get(key),
      waitingFor: ownWait ?? observed.waitingFor,
    };
  }

  #waitingFor(plan: BalancerPlan): string | undefined {
    const { driver } = this.parts;
    if (!driver.serves(plan)) {
      const failure = this.parts.failure();
      return `nginx to ${driver.answering ? 'load this version' : 'answer'}${failure ? `: ${failure}` : ''}`;
    }
    const undelivered = plan.pools.find((pool) => !this.#delivered.has(pool));
    return undelivered && `nginx to ask for the members of pool ${undelivered.name}`;
  }

  /** Of several observers that give addresses, the last one counts. */
  #observe(plan: BalancerPlan, progress: string): Observation {
    const observations = this.observers.map((observer) => observer(plan, progress));
    return {
      waitingFor: observations.find(({ waitingFor }) => waitingFor !== undefined)?.waitingFor,
      addresses: observations.findLast(({ addresses }) => addresses !== undefined)?.addresses,
      findings: observations.flatMap(({ findings = [] }) => findings),
    };
  }

  #isChanging({ waitingFor, reports, plan }: Facts): boolean {
    // A Balancer that has lost its place is served until nginx has the revision without it.
    if (!plan) return this.parts.applying();
    return waitingFor !== undefined || [...reports.values()].some(({ delivered, settled }) => !delivered || !settled);
  }

  /** Whether to leave the Balancer's status as it is for now. */
  #defer(key: Key, changing: boolean): boolean {
    if (!changing) {
      clearTimeout(this.#changing.get(key));
      this.#changing.delete(key);
    } else if (!this.#changing.has(key)) {
      const endGrace = (): void => {
        this.#changing.set(key, undefined);
        this.refresh(key);
      };
      this.#changing.set(key, setTimeout(endGrace, GRACE_MS));
    }
    return this.#changing.get(key) !== undefined;
  }
}
