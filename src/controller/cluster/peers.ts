import { Agent, type IncomingMessage, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { messageOf } from '../../api/fault.js';
import type { Peer, PeerDirectory } from '../../sources/cluster.js';
import { isSigned, sign } from './signature.js';

const MAX_REQUEST_BYTES = 64 * 1024;
const DEFAULT_TIMEOUT_MS = 30_000;

/** `signal` is aborted when the caller has gone. The answer must be JSON. */
export type Handler = (body: unknown, signal: AbortSignal) => unknown;

export type Outcome<Answer> = { peer: Peer; answer: Answer; error?: undefined } | { peer: Peer; error: string };

/**
 * Calls between the replicas of one install, over their probes ports, signed with the key that they share.
 * Calls are not encrypted and can be replayed for a few minutes, so a method must be safe to repeat and carry no secret.
 * During an upgrade the other side is another release: only add to what a method takes and gives.
 */
export class Peers {
  readonly #handlers = new Map<string, Handler>();
  readonly #agent = new Agent({ keepAlive: true, timeout: 4000 });

  constructor(
    private readonly directory: PeerDirectory,
    private readonly ownName: string,
  ) {}

  /** The other replicas, ready or not. */
  list(): readonly Peer[] {
    return this.directory.peers();
  }

  /** Answers other replicas' calls of `method`. */
  handle(method: string, handler: Handler): void {
    this.#handlers.set(method, handler);
  }

  /** To be mounted at /peers on the probes port. */
  routes(): Hono {
    const limit = bodyLimit({ maxSize: MAX_REQUEST_BYTES, onError: (c) => c.text('the call is too large', 413) });
    return new Hono().post('/:method', limit, async (c) => {
      const message = { recipient: this.ownName, method: c.req.param('method'), body: await c.req.text() };
      const key = this.directory.key();
      if (!key || !isSigned(key, message, c.req.header('authorization') ?? '', Date.now())) {
        return c.text('the call is not signed with the key of this install, or the clocks differ', 401);
      }
      const handler = this.#handlers.get(message.method);
      if (!handler) return c.text('this replica does not know the method', 404);
      try {
        return c.text(JSON.stringify((await handler(JSON.parse(message.body), c.req.raw.signal)) ?? null));
      } catch (error) {
        return c.text(messageOf(error), 500);
      }
    });
  }

  async call<Answer>(peer: Peer, method: string, input: unknown, signal?: AbortSignal): Promise<Answer> {
    const key = this.directory.key();
    if (!key) throw new Error('the replicas have no shared key yet');
    const body = JSON.stringify(input ?? null);
    const headers = { authorization: sign(key, { recipient: peer.name, method, body }, Date.now()) };
    const { host, port } = peer;
    const outgoing = request({
      host,
      port,
      method: 'POST',
      path: `/peers/${method}`,
      headers,
      agent: this.#agent,
      signal,
    });
    const deadline = setTimeout(() => outgoing.destroy(new Error('no answer in time')), DEFAULT_TIMEOUT_MS);
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        outgoing.on('response', resolve).on('error', reject).end(body);
      });
      const answer = await text(response);
      if (response.statusCode !== 200) throw new Error(answer.slice(0, 500));
      return JSON.parse(answer) as Answer;
    } finally {
      clearTimeout(deadline);
    }
  }

  /** Calls every other replica at once. It never rejects: each outcome says how that replica fared. */
  broadcast<Answer>(method: string, input: unknown, signal?: AbortSignal): Promise<Outcome<Answer>[]> {
    return Promise.all(
      this.list().map((peer) =>
        this.call<Answer>(peer, method, input, signal).then(
          (answer) => ({ peer, answer }),
          (error: unknown) => ({ peer, error: messageOf(error) }),
        ),
      ),
    );
  }

  close(): void {
    this.#agent.destroy();
  }
}
