import { connect, type Socket } from 'node:net';
import { QUEUE_HEADERS } from '../../plan/queue-headers.js';
import type { Waiter } from './line.js';
import { Body, headerOf, readHead, writeHead } from './message.js';

/** nginx refuses in the same breath as it says "100 Continue". After this much silence it is taken to have a member. */
const SILENCE_MS = 2;

export interface RequestParts {
  /** The path of the socket through which the request goes back into nginx. */
  door: string;
  /** What precedes `_STATUS` in the names of the locations that refuse it. */
  refusals: string;
  /** Where a large body is kept. */
  folder: string;
  /** Is told which members were tried in vain. */
  onFailure(tried: string): void;
}

/** Whether nginx stopped for want of a member. Where it tried one, the list ends in an address, and that has a colon. */
export function foundNoMember(tried: string): boolean {
  return /(^| )\w+$/.test(tried);
}

/** A request that nginx has handed over. Once a member has it, bytes are only copied, so a WebSocket works too. */
export class WaitingRequest implements Waiter {
  readonly ended: Promise<void>;
  readonly #body: Body;
  #received?: Promise<void>;
  #door?: Socket;

  constructor(
    private readonly client: Socket,
    private readonly head: string,
    private readonly parts: RequestParts,
  ) {
    this.#body = new Body(Number(headerOf(head, 'Content-Length') ?? 0));
    this.ended = new Promise((resolve) => (client.destroyed ? resolve() : client.once('close', () => resolve())));
    void this.ended.then(async () => {
      this.#door?.destroy();
      await this.#received;
      await this.#body.discard();
    });
  }

  /** Takes the body in. Until that has been read, a client's leaving cannot be seen. */
  receive(): void {
    this.#received = this.#body.receive(this.client, this.parts.folder).then(
      () => void this.client.read(0),
      () => this.turnAway(503),
    );
  }

  /** nginx makes the response, so that the route's error pages and headers apply. */
  turnAway(status: 502 | 503): void {
    if (!this.client.writable) return;
    const redirect = `X-Accel-Redirect: ${this.parts.refusals}_${status}`;
    writeHead(this.client, 'HTTP/1.1 200 OK', redirect, 'Content-Length: 0', 'Connection: close');
    this.client.end().resume();
  }

  async offer(refusedLate: () => void): Promise<'taken' | 'refused'> {
    await this.#received;
    if (!this.client.writable) return 'taken';
    return new Promise((resolve) => {
      let taken = false;
      const take = (): void => {
        taken = true;
        resolve('taken');
      };
      this.#knock(take).then(
        (refused) => (!refused ? take() : taken ? refusedLate() : resolve('refused')),
        () => {
          this.turnAway(502);
          take();
        },
      );
    });
  }

  /** Gives whether the pool refused. Otherwise the client has the response or is getting it. */
  async #knock(onSilence: () => void): Promise<boolean> {
    const door = (this.#door = connect({ path: this.parts.door }).on('error', () => undefined));
    writeHead(door, this.head, 'Expect: 100-continue');
    let head = await readHead(door);
    if (head.startsWith('HTTP/1.1 100')) head = await this.#awaitResponse(door, onSilence);
    const tried = headerOf(head, QUEUE_HEADERS.tried);
    if (tried === undefined) {
      this.#splice(door, head);
      return false;
    }
    door.destroy();
    this.parts.onFailure(tried);
    if (!foundNoMember(tried)) this.turnAway(head.startsWith('HTTP/1.1 503') ? 503 : 502);
    return foundNoMember(tried);
  }

  async #awaitResponse(door: Socket, onSilence: () => void): Promise<string> {
    let answered = false;
    const proceed = (): void => {
      if (answered) return;
      onSilence();
      this.#body.sendTo(door).catch(() => door.destroy());
    };
    // Timers run before sockets are read, so a busy loop would otherwise miss a refusal that has long been there.
    const timer = setTimeout(() => setImmediate(proceed), SILENCE_MS);
    try {
      return await readHead(door);
    } finally {
      answered = true;
      clearTimeout(timer);
    }
  }

  #splice(door: Socket, head: string): void {
    writeHead(this.client, head);
    door.pipe(this.client);
    door.once('close', () => door.readableEnded || this.client.destroy());
    if (head.startsWith('HTTP/1.1 101')) this.client.pipe(door);
  }
}
