import { EventEmitter } from 'node:events';
import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Key } from '../../api/resources.js';
import { toMilliseconds } from '../../api/units.js';
import { claimsOf, portName } from '../../plan/claims.js';
import { hasSockets } from '../../plan/lines.js';
import type { BalancerPlan, Listener, Refusal, Revision } from '../../plan/model.js';
import { assemble, type Config } from '../config/assemble.js';
import { listenAddresses } from '../config/listen.js';
import { indexListeners, isRefusal, type Listeners, type Section } from '../config/section.js';
import type { Environment } from '../context.js';
import { controlSocket } from '../layout.js';
import type { NginxProcess } from '../process/process.js';
import { lines } from '../quote.js';
import { findRefused, reasonIn, refuse, suspectOf, type Tester } from './blame.js';
import { askRevision } from './control.js';
import { ContentFiles, createFolders, replaceFile } from './files.js';
import { load } from './load.js';
import { reloadGap } from './pace.js';
import { failedBinds, type PortState, portState, refusePort } from './ports.js';
import { SectionCache } from './sections.js';

const WATCH_INTERVAL_MS = 1000;
const PACE_POLL_MS = 200;

/** Requests that old workers are finishing may still open the files of their revision. */
const SWEEP_DELAY_MS = 5000;

interface Loaded {
  revision: string;
  sections: ReadonlyMap<Key, Section>;
  listeners: Listeners;
}

/** Keeps one nginx on the revision that it is given. `Driver` in the controller says what each method promises. */
export class NginxDriver extends EventEmitter<{ answering: []; reload: [succeeded: boolean] }> {
  answering = false;
  readonly resolvesMembers: boolean;

  readonly #sections: SectionCache;
  readonly #files: ContentFiles;
  readonly #stopping = new AbortController();
  /** Applying, watching and sweeping take turns. */
  readonly #turns = new PQueue({ concurrency: 1 });
  #confirmed?: Loaded;
  #loading?: Loaded;
  #lastReload = 0;
  #watch?: NodeJS.Timeout;
  #sweep?: NodeJS.Timeout;

  constructor(
    private readonly environment: Environment,
    private readonly nginx: NginxProcess,
    private readonly log: Logger,
  ) {
    super();
    this.resolvesMembers = environment.responderPort !== undefined;
    this.#sections = new SectionCache(environment);
    this.#files = new ContentFiles(environment.layout.files);
  }

  serves(plan: BalancerPlan): boolean {
    if (!this.#confirmed || !this.answering) return false;
    const section = this.#sections.get(plan, this.#confirmed.listeners);
    const isIn = ({ sections }: Loaded): boolean =>
      !isRefusal(section) && sections.get(plan.key)?.digest === section.digest;
    return isIn(this.#confirmed) && (!this.#loading || isIn(this.#loading));
  }

  membersChanged({ key, pools }: BalancerPlan): void {
    if (!this.resolvesMembers || pools.some(hasSockets)) this.#sections.forget(key);
  }

  configOf(key: Key): string | undefined {
    const text = this.#confirmed?.sections.get(key)?.text;
    return text && String(lines([text.http, text.stream])).replace(/^ {2}/gm, '');
  }

  async rested(): Promise<void> {
    const { workers = 1, workerShutdownTimeout } = this.environment.tuning;
    while (this.answering) {
      const processes = (await this.nginx.countWorkers()) ?? workers;
      const gap = reloadGap(processes / workers - 1, toMilliseconds(workerShutdownTimeout));
      const left = this.#lastReload + gap - performance.now();
      if (left <= 0) return;
      await sleep(Math.min(left, PACE_POLL_MS), undefined, { signal: this.#stopping.signal });
    }
  }

  apply(revision: Revision): Promise<Refusal[]> {
    return this.#turns.add(() => this.#apply(revision));
  }

  async portOf({ plan, fault }: Refusal): Promise<PortState> {
    const claim = claimsOf(plan).find(({ path }) => path.join() === fault.path.join());
    return claim && !this.#holds(claim) ? this.#portState(claim) : 'free';
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearInterval(this.#watch);
    clearTimeout(this.#sweep);
    await this.#turns.onIdle();
    await this.nginx.stop();
  }

  async #apply({ balancers, listeners: all }: Revision): Promise<Refusal[]> {
    this.#stopping.signal.throwIfAborted();
    const listeners = indexListeners(all);
    const rendered = balancers.map((plan) => this.#sections.get(plan, listeners));
    if (rendered.some(isRefusal)) return rendered.filter(isRefusal);
    const sections = rendered as Section[];
    const config = assemble(sections, listeners, this.environment);
    const loaded = {
      revision: config.revision,
      listeners,
      sections: new Map(sections.map((section) => [section.plan.key, section])),
    };

    await createFolders(this.environment.layout);
    await this.#files.provide(sections);
    const running = await askRevision(controlSocket(this.environment.layout));
    if (running !== config.revision) {
      const refusals = await this.#vet(config, listeners, running);
      if (refusals.length === 0) refusals.push(...(await this.#load(config, loaded)));
      if (refusals.length > 0) return refusals;
    } else if (this.#confirmed?.revision !== running) {
      // A controller that was killed in mid-reload may have left another file than nginx runs.
      await replaceFile(this.environment.layout.config, config.text);
    }
    this.#confirm(loaded);
    return [];
  }

  /** nginx has taken the unchanged sections before, so only the others are tested. */
  async #vet(config: Config, listeners: Listeners, running: string | undefined): Promise<Refusal[]> {
    const refusals = await this.#findTakenPorts(config, running);
    if (refusals.length > 0) return refusals;
    const changed = config.sections.filter(
      ({ plan, digest }) => this.#confirmed?.sections.get(plan.key)?.digest !== digest,
    );
    return findRefused(changed, this.#tester(listeners));
  }

  /** Saves nginx its retries. It is only sound while it is known which ports nginx itself holds. */
  async #findTakenPorts({ sections, listeners }: Config, running: string | undefined): Promise<Refusal[]> {
    const known =
      running === undefined ? !existsSync(this.environment.layout.config) : running === this.#confirmed?.revision;
    if (!known) return [];
    const refusals: Refusal[] = [];
    for (const listener of listeners) {
      if (this.#confirmed?.listeners.has(portName(listener)) || (await this.#portState(listener)) !== 'taken') continue;
      refusals.push(...refusePort(sections, listener));
    }
    return refusals;
  }

  async #load(config: Config, loaded: Loaded): Promise<Refusal[]> {
    this.#loading = loaded;
    try {
      const complaint = await load(config, this.environment.layout, this.nginx, this.#stopping.signal);
      this.emit('reload', complaint === undefined);
      if (complaint !== undefined) return await this.#explain(complaint, config, loaded.listeners);
      this.log.info({ revision: config.revision, balancers: config.sections.length }, 'nginx runs a new revision');
      return [];
    } finally {
      this.#loading = undefined;
      this.#lastReload = performance.now();
    }
  }

  /** Finds who is at fault for a reload that failed although every section had passed its test. */
  async #explain(complaint: string, config: Config, listeners: Listeners): Promise<Refusal[]> {
    const refusals: Refusal[] = [];
    for (const [port, cause] of failedBinds(complaint)) {
      // The log does not say whether it was TCP or UDP.
      const places = config.listeners.filter((listener) => listener.port === port);
      for (const place of places) {
        const innocent = places.length > 1 && (this.#holds(place) || (await this.#portState(place)) === 'free');
        if (!innocent) refusals.push(...refusePort(config.sections, place, cause));
      }
    }
    if (refusals.length > 0) return refusals;
    const suspect = suspectOf(config, complaint);
    if (suspect) return [refuse(suspect, complaint)];
    refusals.push(...(await findRefused(config.sections, this.#tester(listeners))));
    if (refusals.length === 0) throw new Error(`nginx could not load the config: ${reasonIn(complaint)}`);
    return refusals;
  }

  #holds(place: Pick<Listener, 'transport' | 'port'>): boolean {
    return this.answering && this.#confirmed?.listeners.has(portName(place)) === true;
  }

  #portState(place: Pick<Listener, 'transport' | 'port'>): Promise<PortState> {
    return portState(place, listenAddresses(this.environment));
  }

  #tester(listeners: Listeners): Tester {
    const { candidate } = this.environment.layout;
    return {
      assemble: (sections) => assemble(sections, listeners, this.environment),
      test: async ({ text }) => {
        this.#stopping.signal.throwIfAborted();
        await replaceFile(candidate, text);
        return this.nginx.test(candidate).finally(() => rm(candidate, { force: true }));
      },
    };
  }

  #confirm(loaded: Loaded): void {
    this.#confirmed = loaded;
    this.#sections.keepOnly(loaded.sections);
    this.#setAnswering(true);
    if (this.#stopping.signal.aborted) return;
    this.#watch ??= setInterval(() => {
      if (this.#turns.size + this.#turns.pending === 0) this.#inTurn(() => this.#checkRevision());
    }, WATCH_INTERVAL_MS);
    clearTimeout(this.#sweep);
    this.#sweep = setTimeout(() => this.#inTurn(() => this.#sweepFiles()), SWEEP_DELAY_MS);
  }

  async #checkRevision(): Promise<void> {
    const running = await askRevision(controlSocket(this.environment.layout));
    this.#setAnswering(running === this.#confirmed?.revision);
  }

  #sweepFiles(): Promise<void> {
    return this.#files.keepOnly([...(this.#confirmed?.sections.values() ?? [])]);
  }

  #inTurn(job: () => Promise<void>): void {
    this.#turns.add(job).catch((error: unknown) => this.log.warn({ err: error }, "could not tend nginx's files"));
  }

  #setAnswering(answering: boolean): void {
    if (answering === this.answering) return;
    this.answering = answering;
    if (!answering) this.log.error('nginx no longer answers with the revision that it was given');
    this.emit('answering');
  }
}
