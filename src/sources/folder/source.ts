import { join, relative, resolve } from 'node:path';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import { Gauge, type Registry } from 'prom-client';
import { type Key, keyOf, type Reference, type Resource } from '../../api/resources.js';
import type { Change, Snapshot } from '../../api/snapshot.js';
import type { Source } from '../source.js';
import { Catalog } from './catalog.js';
import { idOf } from './entry.js';
import type { Kind } from './envelope.js';
import { Files } from './files.js';
import { listFolder } from './listing.js';
import { Memory } from './memory.js';
import { Watcher } from './watcher.js';

export interface FolderOptions {
  dir: string;
  stateDir: string;
  /** Empty for all. */
  namespaces: readonly string[];
  log: Logger;
  registry: Registry;
}

/** How long an object that left its file is kept, in case it is being moved or its file is being replaced. */
const GRACE_MS = 1000;
/** Hints come in bursts, and one look over the folder serves a whole burst. */
const GATHER_MS = 20;
const LEAST_SURVEY_INTERVAL_MS = 1000;
const MOST_SURVEY_INTERVAL_MS = 30_000;
/** The share of a core that looking over an idle folder may take. */
const SURVEY_LOAD = 0.004;
/** By then the controller has asked for all the Secrets that it needs. */
const FORGET_AFTER_MS = 60_000;

/** Resources from a watched folder of manifests. Status is kept in memory. */
export class FolderSource implements Source {
  readonly snapshot: Snapshot;

  readonly #root: string;
  readonly #stateDir: string;
  readonly #log: Logger;
  readonly #memory: Memory;
  readonly #catalog: Catalog;
  readonly #files: Files;
  readonly #watcher: Watcher;
  /** Scans never overlap. */
  readonly #scans = new PQueue({ concurrency: 1 });
  readonly #hinted = new Set<string>();
  #surveyDue = 0;
  #listingMs = 0;
  #timer: NodeJS.Timeout | undefined;
  #forgetting: NodeJS.Timeout | undefined;
  #starting: (() => void) | undefined;
  #onChange: ((change: Change) => void) | undefined;
  #stopped = false;
  #reported = new Set<string>();

  constructor({ dir, stateDir, namespaces, log, registry }: FolderOptions) {
    this.#root = resolve(dir);
    this.#stateDir = resolve(stateDir);
    this.#log = log;
    this.#memory = new Memory(this.#stateDir, log);
    this.#catalog = new Catalog(this.#memory);
    this.snapshot = this.#catalog.store;
    this.#files = new Files(this.#root, namespaces, this.#catalog);
    this.#watcher = new Watcher(this.#root, (file) => this.#hint(file));
    const gauge = (name: string, help: string, read: () => number): void => {
      const metric: Gauge = new Gauge({ name, help, registers: [registry], collect: () => metric.set(read()) });
    };
    gauge('evenkeel_folder_files', 'Manifest files in the folder.', () => this.#files.count);
    gauge('evenkeel_folder_problems', 'Files and documents that cannot be used.', () => this.#reported.size);
  }

  start(onChange: (change: Change) => void): Promise<void> {
    this.#catalog.recall();
    return new Promise((started) => {
      this.#starting = (): void => {
        this.#starting = undefined;
        this.#onChange = onChange;
        this.#forgetting = setInterval(() => this.#catalog.forgetUnneeded(), FORGET_AFTER_MS).unref();
        started();
      };
      this.#wake();
    });
  }

  retain(owner: Key, references: readonly Reference[]): boolean {
    const complete = this.#catalog.retain(owner, references);
    if (!complete) this.#wake();
    return complete;
  }

  async writeStatus({ kind, metadata, status }: Resource): Promise<void> {
    const { store } = this.#catalog;
    const current = store.resource(kind, keyOf(metadata));
    if (current?.metadata.uid === metadata.uid) store.setResource(kind, keyOf(metadata), { ...current, status });
  }

  /** A folder has no place for events beside the log, where the controller puts them. */
  recordEvent(): void {}

  /** The absolute path of the file that holds an object, and the line that it starts on. */
  placeOf(kind: Kind, key: Key): { file: string; line: number } | undefined {
    const served = this.#memory.get(idOf({ kind, key }));
    return served && { file: join(this.#root, served.file), line: served.line };
  }

  /** What is wrong in the file that holds an object. Until that is mended, nothing that leaves the file is dropped. */
  problemBeside(kind: Kind, key: Key): string | undefined {
    const served = this.#memory.get(idOf({ kind, key }));
    return served && this.#files.problemOf(served.file);
  }

  /** For a file that was just saved whole, or deleted: the snapshot has the outcome by the time this resolves. */
  rescan(file: string): Promise<void> {
    return this.#scans.add(() => this.#scan(relative(this.#root, resolve(this.#root, file))));
  }

  /** What is wrong in the folder, as "file:line: message". It includes files that never gave a resource. */
  problems(): string[] {
    return [...this.#reported];
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearTimeout(this.#timer);
    clearInterval(this.#forgetting);
    await this.#scans.onIdle();
    this.#watcher.follow(new Map());
    this.#memory.save();
  }

  #hint(file: string | undefined): void {
    if (file === undefined) this.#surveyDue = Math.min(this.#surveyDue, performance.now() + GATHER_MS);
    else this.#hinted.add(file);
    this.#wake();
  }

  #wake(): void {
    if (this.#scans.size > 0 || this.#stopped) return;
    const scan = async (): Promise<void> => {
      await new Promise((turn) => setImmediate(turn));
      await this.#scan();
    };
    this.#scans.add(scan).catch((err: unknown) => this.#log.error({ err }, 'the folder could not be read'));
  }

  /** `saved` is a file that needs neither time to settle nor grace. */
  async #scan(saved?: string): Promise<void> {
    if (this.#stopped) return;
    try {
      const began = performance.now();
      const trusted = (file: string): boolean => this.#starting !== undefined || file === saved;
      await this.#readFiles(saved, trusted);
      const changes = this.#catalog.settle({
        problemOf: (file) => this.#files.problemOf(file),
        mayReturn: (file, since) => !trusted(file) && (began < since + GRACE_MS || this.#files.unsettled.has(file)),
      });
      this.#memory.save();
      this.#report();
      for (const change of changes) this.#onChange?.(change);
      // With no folder and no memory of one, nothing says that an empty snapshot is right.
      if (this.#starting && (this.#files.problemOf('.') === undefined || changes.length > 0)) this.#starting();
    } finally {
      this.#scheduleNext();
    }
  }

  async #readFiles(saved: string | undefined, trusted: (file: string) => boolean): Promise<void> {
    const now = performance.now();
    const files = new Set([...this.#hinted, ...this.#catalog.awaited.values()]);
    this.#hinted.clear();
    for (const [file, { due }] of this.#files.unsettled) if (due <= now) files.add(file);
    if (saved !== undefined && this.#files.has(saved)) files.add(saved);
    // Nothing is removed without a look at the whole folder, where it may have turned up.
    let survey = now >= Math.min(this.#surveyDue, this.#graceDue()) || (saved !== undefined && !files.has(saved));
    for (const file of files) if (!(await this.#files.updateOne(file, trusted(file)))) survey = true;
    if (survey) await this.#survey(trusted);
  }

  async #survey(trusted: (file: string) => boolean): Promise<void> {
    this.#surveyDue = Infinity;
    let interval = LEAST_SURVEY_INTERVAL_MS;
    try {
      const began = performance.now();
      const listing = await listFolder(this.#root, this.#stateDir);
      // One slow listing says more about the machine's load than about the folder.
      this.#listingMs = Math.min(performance.now() - began, 2 * this.#listingMs + 1);
      interval = Math.min(Math.max(interval, this.#listingMs / SURVEY_LOAD), MOST_SURVEY_INTERVAL_MS);
      if (this.#watcher.follow(listing.folders)) interval = 0;
      await this.#files.update(listing, trusted);
    } finally {
      this.#surveyDue = Math.min(this.#surveyDue, performance.now() + interval);
    }
  }

  #graceDue(): number {
    let due = Infinity;
    for (const [id, since] of this.#catalog.missing) {
      const writing = this.#files.unsettled.has(this.#memory.get(id)?.file ?? '');
      if (since !== undefined && !writing) due = Math.min(due, since + GRACE_MS);
    }
    return due;
  }

  #scheduleNext(): void {
    clearTimeout(this.#timer);
    if (this.#stopped) return;
    let due = Math.min(this.#surveyDue, this.#graceDue());
    for (const file of this.#files.unsettled.values()) due = Math.min(due, file.due);
    const unread = [...this.#catalog.awaited.values()].some((file) => !this.#files.unsettled.has(file));
    const delay = Math.max(1, Math.ceil(due - performance.now()));
    this.#timer = setTimeout(() => this.#wake(), unread ? Math.min(delay, 50) : delay);
  }

  /** Logs each problem once, when it appears. */
  #report(): void {
    const problems = new Set([...this.#files.problems(), ...this.#catalog.duplicates.values()]);
    for (const problem of problems) if (!this.#reported.has(problem)) this.#log.warn(problem);
    if (problems.size === 0 && this.#reported.size > 0) this.#log.info('every manifest can be read again');
    this.#reported = problems;
  }
}
