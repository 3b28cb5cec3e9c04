import { createServer, type Server, type Socket } from 'node:net';
import { Gauge, type Registry } from 'prom-client';
import { type Key, splitKey } from '../../api/resources.js';
import type { PoolReport } from '../../backends/reports.js';
import type { Pool } from '../../plan/model.js';
import { queueOf } from '../../plan/passing.js';
import { QUEUE_HEADERS } from '../../plan/queue-headers.js';
import { Failures } from './failures.js';
import { Line } from './line.js';
import { headerOf, readHead } from './message.js';
import { foundNoMember, WaitingRequest } from './request.js';

export interface QueuesParts {
  poolOf(key: Key, name: string): { pool: Pool; report: PoolReport | undefined } | undefined;
  doorPath(door: string): string;
  setCrowded(poolId: string, crowded: boolean): void;
  /** Where large bodies wait. */
  folder: string;
  registry: Registry;
}

/** Each takes the controller up to three descriptors and some 30 KiB. Those being served count too. */
const MAX_REQUESTS = { inAll: 4000, ofBalancer: 1500 };

const TICKET = /^(\S+) (\S+) ([0-9a-f]+) (@[\w-]+)$/;

/** The queues of all pools. nginx connects to `server` with each request that found no member. */
export class Queues {
  readonly server: Server;
  readonly #lines = new Map<string, { pool: Pool; line: Line }>();
  readonly #failures = new Failures();
  readonly #requestsOf = new Map<Key, number>();
  #requests = 0;

  constructor(private readonly parts: QueuesParts) {
    this.server = createServer((client) => {
      client.on('error', () => undefined);
      this.#accept(client).catch(() => client.destroy());
    });
    const lines = this.#lines;
    new Gauge({
      name: 'evenkeel_queue_waiting',
      help: "Requests that wait in a pool's queue. A series exists only while its queue is in use.",
      labelNames: ['namespace', 'balancer', 'pool'],
      registers: [parts.registry],
      collect() {
        this.reset();
        for (const { pool, line } of lines.values()) {
          const { namespace, name: balancer } = splitKey(pool.balancer);
          this.set({ namespace, balancer, pool: pool.name }, line.length);
        }
      },
    });
  }

  async #accept(client: Socket): Promise<void> {
    const head = await readHead(client);
    const [, key = '', name = '', door, refusals] = TICKET.exec(headerOf(head, QUEUE_HEADERS.ticket) ?? '') ?? [];
    if (door === undefined || refusals === undefined) throw new Error('the request has no ticket');
    const onFailure = (tried: string): void => {
      const found = tried.includes(':') && this.parts.poolOf(key, name);
      if (found) this.#failures.note(found.pool, found.report, tried);
    };
    const { folder } = this.parts;
    const request = new WaitingRequest(client, head, { door: this.parts.doorPath(door), refusals, folder, onFailure });
    const tried = headerOf(head, QUEUE_HEADERS.tried) ?? '';
    onFailure(tried);
    const pool = this.parts.poolOf(key, name)?.pool;
    const queue = pool && queueOf(pool);
    // Without a cap, nginx finds no member only when they have all failed.
    const capped = pool?.servers.some(({ maxConnections }) => maxConnections > 0);
    if (!foundNoMember(tried) || capped === false) return request.turnAway(502);
    const room = this.#requests < MAX_REQUESTS.inAll && (this.#requestsOf.get(key) ?? 0) < MAX_REQUESTS.ofBalancer;
    if (!queue || !room) return request.turnAway(503);
    this.#count(key, 1);
    void request.ended.then(() => this.#count(key, -1));
    const line = this.#lineOf(pool);
    if (line.length < queue.size) request.receive();
    line.join(request, queue);
  }

  #count(key: Key, change: number): void {
    this.#requests += change;
    const count = (this.#requestsOf.get(key) ?? 0) + change;
    if (count > 0) this.#requestsOf.set(key, count);
    else this.#requestsOf.delete(key);
  }

  #lineOf(pool: Pool): Line {
    const known = this.#lines.get(pool.id);
    if (known) return known.line;
    const line = new Line({
      setCrowded: (crowded) => this.parts.setCrowded(pool.id, crowded),
      isDown: () => {
        const found = this.parts.poolOf(pool.balancer, pool.name);
        return found !== undefined && this.#failures.isDown(found.pool, found.report);
      },
      onEmpty: () => this.#lines.delete(pool.id),
    });
    this.#lines.set(pool.id, { pool, line });
    return line;
  }
}
