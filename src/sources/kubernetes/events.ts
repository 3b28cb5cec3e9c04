import PQueue from 'p-queue';
import { timestamp } from '../../api/conditions.js';
import { messageOf } from '../../api/fault.js';
import type { Resource } from '../../api/resources.js';
import type { ResourceEvent } from '../source.js';
import { isRefusal } from './client.js';
import { Budget } from './event-budget.js';
import { type ApiObject, MERGE_PATCH, pathOf } from './kinds.js';
import type { ApiConnection } from './watch.js';

const EACH_RESOURCE = [10, 60_000] as const;
const ALL_RESOURCES = [100, 200] as const;
const MAX_WAITING = 200;
const MAX_MESSAGE_LENGTH = 1024;
const REMEMBERED_RESOURCES = 2000;
const REMEMBERED_EVENTS = 8;

interface History {
  budget: Budget;
  /** The Events that were stored, by what they say. */
  stored: Map<string, { name: string; count: number }>;
}

/** Sets a key as the newest, and forgets the oldest beyond `limit`. */
function remember<Value>(map: Map<string, Value>, key: string, value: Value, limit: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > limit) map.delete(map.keys().next().value ?? '');
}

/** Writes Events at a bounded rate, and drops the rest. One that repeats is counted rather than stored again. */
export class EventRecorder {
  readonly #histories = new Map<string, History>();
  /** Apart, so that the good news of a thousand new Balancers does not crowd out a warning. */
  readonly #budgets = { Normal: new Budget(...ALL_RESOURCES), Warning: new Budget(...ALL_RESOURCES) };
  readonly #writes = new PQueue({ concurrency: 1 });

  constructor(private readonly connection: ApiConnection) {}

  record(resource: Resource, event: ResourceEvent): void {
    const { uid } = resource.metadata;
    const history = this.#histories.get(uid) ?? { budget: new Budget(...EACH_RESOURCE), stored: new Map() };
    const budgets = [history.budget, this.#budgets[event.type]];
    const now = performance.now();
    if (this.#writes.size >= MAX_WAITING || !budgets.every((budget) => budget.allows(now))) return;
    for (const budget of budgets) budget.spend(now);
    remember(this.#histories, uid, history, REMEMBERED_RESOURCES);
    const { log, signal } = this.connection;
    this.#writes
      .add(() => this.#write(resource, event, history))
      .catch((error: unknown) => signal.aborted || log.warn(`cannot record an Event: ${messageOf(error)}`));
  }

  async #write(resource: Resource, event: ResourceEvent, { stored }: History): Promise<void> {
    const { client, signal } = this.connection;
    const { apiVersion, kind } = resource;
    const { namespace, name, uid } = resource.metadata;
    const now = timestamp(new Date());
    const saying = `${event.reason} ${event.message}`;
    const earlier = stored.get(saying);
    if (earlier && (await this.#count(pathOf('Event', namespace, earlier.name), ++earlier.count, now))) return;
    const body = {
      metadata: { generateName: `${name.slice(0, 50).replace(/[.-]+$/, '')}-` },
      involvedObject: { apiVersion, kind, namespace, name, uid },
      ...event,
      message: event.message.slice(0, MAX_MESSAGE_LENGTH),
      source: { component: 'evenkeel' },
      count: 1,
      firstTimestamp: now,
      lastTimestamp: now,
    };
    const { metadata } = await client.request<ApiObject>('POST', pathOf('Event', namespace), { body, signal });
    remember(stored, saying, { name: metadata.name, count: 1 }, REMEMBERED_EVENTS);
  }

  /** False when the Event has expired. */
  async #count(path: string, count: number, lastTimestamp: string): Promise<boolean> {
    const { client, signal } = this.connection;
    try {
      const body = { count, lastTimestamp };
      await client.request('PATCH', path, { body, contentType: MERGE_PATCH, signal });
      return true;
    } catch (error) {
      if (isRefusal(error, 404)) return false;
      throw error;
    }
  }
}
