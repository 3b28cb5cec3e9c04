import { SILENCE_MS, type Topic } from './topic.js';
import { hasUnread } from './unread.js';

/** For nginx to act on the last datagram of an answer. */
const GRACE_MS = 20;
/** By then nginx's next query is due. */
const GIVE_UP_MS = 1000;
/** Of more lookups than this, some may be lost on the way back, so only nginx's next query counts. */
const MAX_TARGETS_ON_TRUST = 48;
const MAX_TARGETS = 500_000;

interface Receipt {
  topic: Topic;
  port: number;
  version: number;
  at: number;
  /** Whether nginx had all it needs at the last check. */
  complete?: boolean;
}

/**
 * nginx's next query proves that it has an answer, but comes a second later. This tells sooner: nginx has the answer
 * once it has also been given the address of every target.
 */
export class Receipts {
  /** The targets that each asker has looked up, by its port. */
  readonly #askers = new Map<number, { targets: Set<string>; heardAt: number }>();
  #open: Receipt[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(
    /** Whether no query is waiting. */
    private readonly isLevel: () => boolean,
    private readonly confirm: (topic: Topic, version: number) => void,
  ) {}

  /** Notes that an asker is alive, and that it has been told the address of `target`, if given. */
  heard(port: number, target?: string): void {
    const asker = this.#askers.get(port) ?? { targets: new Set(), heardAt: 0 };
    asker.heardAt = performance.now();
    if (asker.targets.size >= MAX_TARGETS) asker.targets.clear();
    if (target !== undefined) asker.targets.add(target);
    this.#askers.set(port, asker);
  }

  /** How many of the topic's targets the asker has yet to look up. */
  unknownTargets({ targets }: Topic, port: number): number {
    const known = this.#askers.get(port)?.targets;
    return targets.filter((target) => !known?.has(target)).length;
  }

  sent(topic: Topic, port: number): void {
    if (topic.version <= topic.confirmed || topic.targets.length > MAX_TARGETS_ON_TRUST) return;
    this.#open.push({ topic, port, version: topic.version, at: performance.now() });
    this.#later();
  }

  forgetSilent(): void {
    const horizon = performance.now() - SILENCE_MS;
    for (const [port, { heardAt }] of this.#askers) if (heardAt < horizon) this.#askers.delete(port);
  }

  stop(): void {
    this.#open = [];
    clearTimeout(this.#timer);
  }

  #later(): void {
    if (this.#open.length === 0) return;
    this.#timer ??= setTimeout(() => {
      this.#timer = undefined;
      this.#check();
    }, GRACE_MS);
  }

  #check(): void {
    const horizon = performance.now() - GIVE_UP_MS;
    const finishing = new Set(this.#open.filter(({ complete }) => complete).map(({ port }) => port));
    const level = finishing.size > 0 && this.isLevel() && !hasUnread(finishing);
    for (const receipt of this.#open.splice(0)) {
      const { topic, port, version, at, complete } = receipt;
      if (complete && level) this.confirm(topic, version);
      else if (version === topic.version && version > topic.confirmed && at > horizon) {
        receipt.complete = this.unknownTargets(topic, port) === 0;
        this.#open.push(receipt);
      }
    }
    this.#later();
  }
}
