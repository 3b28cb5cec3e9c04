import type { V1Status } from '@kubernetes/client-node';
import type { Logger } from 'pino';
import { messageOf } from '../../api/fault.js';
import { GROUP, type Key, keyOf } from '../../api/resources.js';
import { backOff } from './backoff.js';
import { type ApiClient, ApiError, isRefusal } from './client.js';
import { type ApiObject, apiVersionOf, type Kind, metadataOnly, pathOf } from './kinds.js';
import type { WatchMetrics } from './metrics.js';

const PAGE_SIZE = '500';
/** A watch that ends sooner than this is not opened again at once. */
const SHORTEST_WATCH_MS = 500;

/** What all watches share. */
export interface ApiConnection {
  client: ApiClient;
  log: Logger;
  metrics: WatchMetrics;
  /** The API server is asked to end each watch within this time, so one that stays silent for longer is dead. */
  watchTimeoutMs: number;
  /** Aborted when everything is to stop. */
  signal: AbortSignal;
}

export interface Watched {
  kind: Kind;
  /** All of them unless set. */
  namespace?: string;
  name?: string;
  labelSelector?: string;
  metadataOnly?: boolean;
  /** Called after each list but the first. An object that came and went since the last one is reported by neither. */
  onRelisted?: () => void;
}

/** `object` is undefined once it is gone. */
export type OnObject<Item> = (key: Key, object: Item | undefined, via: 'list' | 'watch') => void;

interface Page<Item> {
  metadata: { resourceVersion: string; continue?: string };
  items: Item[] | null;
}

type WatchEvent<Item> =
  { type: 'ADDED' | 'MODIFIED' | 'DELETED' | 'BOOKMARK'; object: Item } | { type: 'ERROR'; object: V1Status };

/** Lists and then watches, for good. Resolves after the first complete list, or on stopping; it never rejects. */
export function watch<Item extends ApiObject>(
  connection: ApiConnection,
  watched: Watched,
  onObject: OnObject<Item>,
): Promise<void> {
  return new Promise((resolve) => void new ListAndWatch(connection, watched, onObject).run(resolve).then(resolve));
}

class ListAndWatch<Item extends ApiObject> {
  /** All that is kept of each object: enough to tell what a later list changed or lacks. */
  readonly #versions = new Map<Key, string>();
  readonly #path: string;
  readonly #selectors: Record<string, string | undefined>;
  readonly #labels: { kind: string; scope: string };
  /** Where the next watch starts. Undefined when a list must come first. */
  #position?: string;
  #listed = false;
  #failures = 0;
  #lastFailure?: string;

  constructor(
    private readonly connection: ApiConnection,
    private readonly watched: Watched,
    private readonly onObject: OnObject<Item>,
  ) {
    const { kind, namespace, name, labelSelector } = watched;
    this.#path = pathOf(kind, namespace);
    this.#selectors = { labelSelector, fieldSelector: name && `metadata.name=${name}` };
    this.#labels = { kind, scope: [namespace ?? '*', name ?? labelSelector].filter(Boolean).join('/') };
  }

  async run(onListed: () => void): Promise<void> {
    const { signal, metrics } = this.connection;
    metrics.up.set(this.#labels, 0);
    metrics.failures.inc(this.#labels, 0);
    while (!signal.aborted) {
      try {
        this.#position ??= await this.#list();
        onListed();
        await this.#watch();
      } catch (error) {
        if (signal.aborted) return;
        this.#fail(error);
        await backOff(++this.#failures, signal);
      }
    }
  }

  async #list(): Promise<string> {
    const { client, signal, metrics } = this.connection;
    const accept = this.watched.metadataOnly ? metadataOnly('List') : undefined;
    const unseen = new Set(this.#versions.keys());
    let page: Page<Item> | undefined;
    do {
      const query = { ...this.#selectors, limit: PAGE_SIZE, continue: page?.metadata.continue };
      page = await client.request<Page<Item>>('GET', this.#path, { query, accept, signal });
      for (const item of page.items ?? []) {
        const key = keyOf(item.metadata);
        unseen.delete(key);
        if (this.#versions.get(key) !== item.metadata.resourceVersion) this.#report(key, item, 'list');
      }
    } while (page.metadata.continue);
    for (const key of unseen) this.#report(key, undefined, 'list');
    if (this.#listed) this.watched.onRelisted?.();
    this.#listed = true;
    metrics.lists.inc(this.#labels);
    return page.metadata.resourceVersion;
  }

  async #watch(): Promise<void> {
    const { client, signal, watchTimeoutMs } = this.connection;
    const query = {
      ...this.#selectors,
      watch: 'true',
      allowWatchBookmarks: 'true',
      resourceVersion: this.#position,
      timeoutSeconds: String(Math.ceil((watchTimeoutMs * (0.75 + Math.random() / 4)) / 1000)),
    };
    const accept = this.watched.metadataOnly ? metadataOnly() : undefined;
    const started = performance.now();
    await client.stream(
      this.#path,
      { query, accept, signal, timeoutMs: watchTimeoutMs * 1.2 + 1000 },
      () => this.#opened(),
      (line) => this.#handle(JSON.parse(line) as WatchEvent<Item>),
    );
    if (performance.now() - started < SHORTEST_WATCH_MS) throw new Error('the API server ended the watch at once');
    this.#failures = 0;
  }

  #opened(): void {
    const { log, metrics } = this.connection;
    metrics.up.set(this.#labels, 1);
    metrics.lastContact.setToCurrentTime(this.#labels);
    if (this.#lastFailure !== undefined) log.info(this.#labels, 'watching again');
    this.#lastFailure = undefined;
  }

  #handle(event: WatchEvent<Item>): void {
    if (event.type === 'ERROR') throw new ApiError(event.object.code ?? 500, event.object);
    const { type, object } = event;
    if (type !== 'BOOKMARK') this.#report(keyOf(object.metadata), type === 'DELETED' ? undefined : object, 'watch');
    this.#position = object.metadata.resourceVersion;
    this.#failures = 0;
  }

  /** An object that cannot be handled is passed over, or it would hold up all that come after it. */
  #report(key: Key, object: Item | undefined, via: 'list' | 'watch'): void {
    if (object) this.#versions.set(key, object.metadata.resourceVersion);
    else this.#versions.delete(key);
    try {
      this.onObject(key, object, via);
    } catch (error) {
      this.connection.log.error({ ...this.#labels, key, err: error }, 'cannot handle an object');
    }
  }

  #fail(error: unknown): void {
    const { log, metrics } = this.connection;
    // 410: the history has been compacted. 504: the position lies ahead of it, as after a restore from backup.
    if (isRefusal(error, 410, 504)) this.#position = undefined;
    metrics.up.set(this.#labels, 0);
    if (isRefusal(error, 410)) return;
    metrics.failures.inc(this.#labels);
    const failure = messageOf(error) + adviceOn(error, this.watched.kind);
    if (failure !== this.#lastFailure) log.warn(this.#labels, `cannot watch ${this.watched.kind}s: ${failure}`);
    this.#lastFailure = failure;
  }
}

function adviceOn(error: unknown, kind: Kind): string {
  if (isRefusal(error, 404) && apiVersionOf(kind).startsWith(GROUP))
    return '; install the CRDs: kubectl apply -f crds/';
  return isRefusal(error, 403) ? '; grant this account list and watch, or narrow it with --namespace' : '';
}
