import { resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import type { Logger } from 'pino';
import type { Counter } from 'prom-client';
import { z } from 'zod';
import { toMilliseconds } from '../../api/units.js';
import { readStored, writeStored } from '../stored.js';
import { type Resolution, Resolver, type ResolverOptions } from './resolver.js';

const CONCURRENCY = 128;
const MIN_VALID_MS = 1000;
const MAX_VALID_MS = 3_600_000;
/** For the hosts file, a name that does not exist, and a resolver that fails. */
const RECHECK_MS = 3000;
const SAVE_MS = 1000;

const storedSchema = z.object({
  version: z.literal(1),
  names: z.array(z.tuple([z.string(), z.array(z.union([z.ipv4(), z.ipv6()]))])),
  sources: z.array(z.tuple([z.string(), z.string()])).default([]),
});

export interface Answer {
  hosts: readonly string[];
  /** Why there are none. It follows the name in a sentence. */
  error?: string;
  /** The hosts are those from before a restart, and the first lookup is under way. */
  pending?: boolean;
}

interface Watch {
  listeners: Set<() => void>;
  answer?: Answer;
  source?: string;
  failing?: boolean;
  timer?: NodeJS.Timeout;
}

function answerOf({ hosts, failure }: Resolution): Answer {
  if (hosts.length > 0) return { hosts };
  if (failure) return { hosts, error: 'could not be looked up; check that the DNS server answers' };
  return { hosts, error: 'has no address in DNS or the hosts file; check its spelling' };
}

/** Keeps the addresses of DNS names fresh. A name is looked up once, however many pools use it. */
export class Names {
  readonly #watches = new Map<string, Watch>();
  readonly #queue = new PQueue({ concurrency: CONCURRENCY });
  readonly #resolver: Resolver;
  /** The answers from before a restart, until their names are watched again. */
  #remembered = new Map<string, readonly string[]>();
  #sources = new Map<string, string>();
  #file: string | undefined;
  #saveTimer: NodeJS.Timeout | undefined;
  #saving = Promise.resolve();

  constructor(
    private readonly options: ResolverOptions,
    private readonly log: Logger,
    private readonly lookups: Counter<'result'>,
  ) {
    this.#resolver = new Resolver(options);
  }

  async keepIn(stateDir: string): Promise<void> {
    this.#file = resolve(stateDir, 'names.json');
    const stored = await readStored(this.#file, storedSchema);
    this.#remembered = new Map(stored?.names);
    this.#sources = new Map(stored?.sources);
  }

  /** Undefined before the first answer, and for a name that nobody watches. */
  answer(name: string): Answer | undefined {
    return this.#watches.get(name)?.answer;
  }

  /** Has `listener` called whenever the answer changes. */
  watch(name: string, listener: () => void): void {
    const known = this.#watches.get(name);
    const watch = known ?? { listeners: new Set(), answer: this.#recall(name), source: this.#sources.get(name) };
    watch.listeners.add(listener);
    this.#watches.set(name, watch);
    if (!known) this.#enqueue(name, watch);
  }

  unwatch(name: string, listener: () => void): void {
    const watch = this.#watches.get(name);
    if (!watch?.listeners.delete(listener) || watch.listeners.size > 0) return;
    clearTimeout(watch.timer);
    this.#watches.delete(name);
  }

  async stop(): Promise<void> {
    if (this.#saveTimer) this.#save();
    for (const { timer } of this.#watches.values()) clearTimeout(timer);
    this.#watches.clear();
    this.#queue.clear();
    this.#resolver.cancel();
    await this.#saving;
  }

  #recall(name: string): Answer | undefined {
    const hosts = this.#remembered.get(name);
    this.#remembered.delete(name);
    return hosts?.length ? { hosts, pending: true } : undefined;
  }

  #enqueue(name: string, watch: Watch): void {
    // Names that fail go last, so that many which time out cannot keep the others from being renewed.
    const priority = watch.failing ? -1 : 0;
    this.#queue
      .add(() => this.#refresh(name, watch), { priority })
      .catch((error: unknown) => this.log.error({ err: error, name }, 'could not renew a name'));
  }

  async #refresh(name: string, watch: Watch): Promise<void> {
    if (this.#watches.get(name) !== watch) return;
    const resolution = await this.#resolver.resolve(name, { hosts: watch.answer?.hosts ?? [], source: watch.source });
    if (this.#watches.get(name) !== watch) return;
    const { hosts, failure } = resolution;
    this.lookups.inc({ result: failure ? 'failed' : hosts.length > 0 ? 'found' : 'missing' });
    if (failure && !watch.failing) this.log.warn({ name, code: failure, kept: hosts }, 'a DNS lookup failed');
    watch.failing = failure !== undefined;
    watch.timer = setTimeout(() => this.#enqueue(name, watch), this.#validity(resolution));
    const answer = answerOf(resolution);
    if (isDeepStrictEqual(answer, watch.answer) && resolution.source === watch.source) return;
    watch.answer = answer;
    watch.source = resolution.source;
    this.#saveTimer ??= setTimeout(() => this.#save(), SAVE_MS);
    for (const listener of watch.listeners) listener();
  }

  #validity({ ttl }: Resolution): number {
    const valid = this.options.resolverValid === undefined ? undefined : toMilliseconds(this.options.resolverValid);
    if (ttl === undefined) return Math.min(valid ?? RECHECK_MS, RECHECK_MS);
    return valid ?? Math.min(Math.max(ttl * 1000, MIN_VALID_MS), MAX_VALID_MS);
  }

  #save(): void {
    clearTimeout(this.#saveTimer);
    this.#saveTimer = undefined;
    const file = this.#file;
    if (file === undefined) return;
    const names = [...this.#watches].map(([name, { answer }]) => [name, answer?.hosts ?? []]);
    const sources = [...this.#watches].flatMap(([name, { source }]) => (source === undefined ? [] : [[name, source]]));
    this.#saving = this.#saving
      .then(() => writeStored(file, { version: 1, names, sources }))
      .catch((error: unknown) => this.log.warn({ err: error }, "could not store backends' addresses"));
  }
}
