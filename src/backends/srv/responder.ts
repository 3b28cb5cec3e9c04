import type { Logger } from 'pino';
import type { Counter } from 'prom-client';
import { SERVICE } from '../../plan/lines.js';
import { Pacer } from './pacer.js';
import { choosePort } from './port.js';
import { Receipts } from './receipts.js';
import { Sockets } from './sockets.js';
import { SILENCE_MS, type Subscription, Topic } from './topic.js';
import { addressAnswers, type Answers, type Query, readQuery, response, type SrvRecord } from './wire.js';

const PREFIX = `_${SERVICE}._tcp.`;
const MAX_UDP_BYTES = 4096;
const MAX_TCP_BYTES = 65_535;
const MAX_TOPICS = 500_000;
const SWEEP_MS = 2000;
/** nginx repeats a query after 5 s. */
const REPEAT_MS = 6000;

/**
 * Answers nginx's SRV queries on loopback. A query from a worker that is up to date is held until the members change,
 * which makes nginx's polling a push.
 */
export class Responder {
  /** Called with the name of a line once nginx has a newer version of it. */
  onConfirmed: (line: string) => void = () => {};
  #sockets: Sockets | undefined;
  #port: number | undefined;
  #open = false;
  /** Until then a running nginx may have members, from an earlier controller, under names not yet heard of. */
  #unsureUntil = 0;
  readonly #topics = new Map<string, Topic>();
  readonly #pacer = new Pacer();
  readonly #receipts = new Receipts(
    () => this.#pacer.level,
    (topic, version) => this.#confirm(topic, version),
  );
  #sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly log: Logger,
    private readonly answered: Counter,
  ) {}

  /** Undefined unless listening. */
  get port(): number | undefined {
    return this.#port;
  }

  async listen(stateDir: string): Promise<number> {
    const handlers = {
      datagram: (message: Buffer, port: number) => {
        const arrivedAt = performance.now();
        this.#pacer.add('query', () => this.#hear(message, port, arrivedAt));
      },
      stream: (message: Buffer) => this.#answerOverTcp(message),
    };
    const { port, resumed } = await choosePort(stateDir, async (candidate) => {
      this.#sockets = await Sockets.bind(candidate, handlers, this.log);
    });
    this.#port = port;
    if (resumed) this.#unsureUntil = Infinity;
    this.#sweeper = setInterval(() => this.#sweep(), SWEEP_MS);
    return port;
  }

  /** Until now, queries for members are only held. */
  open(): void {
    this.#open = true;
    this.#unsureUntil = Math.min(this.#unsureUntil, performance.now() + REPEAT_MS);
    for (const topic of this.#topics.values()) this.#serve(topic);
  }

  /** Sets the members of a line, and gives their version. Undefined leaves nginx with whatever it has. */
  publish(line: string, records: readonly SrvRecord[] | undefined): number {
    const topic = this.#topic(PREFIX + line, performance.now() > this.#unsureUntil);
    topic.set(records);
    this.#serve(topic);
    return topic.version;
  }

  /** Whether nginx has this version of a line, or a later one. */
  has(line: string, version: number): boolean {
    return (this.#topics.get(PREFIX + line)?.confirmed ?? 0) >= version;
  }

  async close(): Promise<void> {
    const sockets = this.#sockets;
    this.#sockets = undefined;
    this.#receipts.stop();
    this.#pacer.stop();
    clearInterval(this.#sweeper);
    await sockets?.close();
  }

  #topic(name: string, blank: boolean): Topic {
    const topic = this.#topics.get(name) ?? new Topic(name, blank);
    this.#topics.set(name, topic);
    return topic;
  }

  #hear(message: Buffer, port: number, arrivedAt: number): void {
    const query = readQuery(message);
    if (!query) return;
    if (query.type !== 'SRV' || !query.name.startsWith(PREFIX)) {
      const answers = addressAnswers(query);
      // nginx sends A and then AAAA, and needs both answers.
      if (answers && query.type === 'AAAA') this.#receipts.heard(port, query.name);
      this.#send(query, answers, port);
      return;
    }
    if (this.#topics.size >= MAX_TOPICS && !this.#topics.has(query.name)) return;
    this.#receipts.heard(port);
    const topic = this.#topic(query.name, false);
    this.#confirm(topic, topic.hear(port, query, arrivedAt));
    this.#serve(topic);
  }

  #serve(topic: Topic): void {
    if (!this.#open) return;
    for (const [port, subscription] of topic.subscriptions) {
      const lane = topic.version > topic.confirmed ? 'news' : 'repeat';
      if (subscription.queued === lane || !topic.owes(subscription)) continue;
      subscription.queued = lane;
      this.#pacer.add(lane, () => this.#answer(topic, port, subscription));
    }
  }

  #answer(topic: Topic, port: number, subscription: Subscription): void {
    const { held } = subscription;
    subscription.queued = undefined;
    if (!held || !topic.records || !topic.owes(subscription)) return;
    const { version, answers } = topic;
    this.#send(held.query, answers, port);
    this.answered.inc();
    subscription.held = undefined;
    if (subscription.told?.id !== held.query.id) {
      subscription.told = { id: held.query.id, version, at: performance.now() };
      this.#receipts.sent(topic, port);
    }
    this.#pacer.expect(2 * this.#receipts.unknownTargets(topic, port));
  }

  #send(query: Query, answers: Answers | undefined, port: number): void {
    const message = response(query, answers, MAX_UDP_BYTES);
    this.#sockets?.send(message, port);
    this.#pacer.sent(port, message.length);
  }

  /** nginx comes here only when told that the answer to its held query is too large for UDP. */
  #answerOverTcp(message: Buffer): Buffer | undefined {
    const query = readQuery(message);
    if (!query) return undefined;
    if (query.type !== 'SRV') return response(query, addressAnswers(query), MAX_TCP_BYTES);
    const topic = this.#topics.get(query.name);
    if (!this.#open || !topic?.records) return undefined;
    return response(query, topic.answers, MAX_TCP_BYTES);
  }

  #confirm(topic: Topic, version: number): void {
    if (topic.confirm(version)) this.onConfirmed(topic.name.slice(PREFIX.length));
  }

  #sweep(): void {
    const horizon = performance.now() - SILENCE_MS;
    this.#receipts.forgetSilent();
    for (const topic of this.#topics.values()) {
      for (const [port, { heardAt }] of topic.subscriptions) if (heardAt < horizon) topic.subscriptions.delete(port);
      if (!topic.records && topic.usedAt < horizon) this.#topics.delete(topic.name);
      else this.#serve(topic);
    }
  }
}
