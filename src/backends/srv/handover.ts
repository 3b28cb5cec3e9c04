import { type Line, type Lines, linesOf, placeholderPort } from '../../plan/lines.js';
import type { Member } from '../../plan/members.js';
import type { Pool } from '../../plan/model.js';
import type { Responder } from './responder.js';
import { LOOPBACK } from './sockets.js';
import type { SrvRecord } from './wire.js';

/** How long a line keeps those who are members no more, when nginx does not ask for the line that is being filled. */
const PATIENCE_MS = 15_000;

interface Published {
  records: readonly SrvRecord[];
  version: number;
  /** The version with which the line last gained an address. */
  gained: number;
}

/**
 * Hands one pool's members to nginx. nginx learns each line by itself, up to seconds apart, so a member that changes
 * lines stays on the old one until nginx has it on the new one, and no line is emptied while another is being filled.
 */
export class Handover {
  #wanted = new Map<string, SrvRecord[]>();
  readonly #published = new Map<string, Published>();
  /** The version of each line that makes the pool delivered. Undefined until those are published. */
  #due: Map<string, number> | undefined;
  #placeholder: SrvRecord | undefined;
  /** Lines whose only record is there to keep nginx listening. */
  readonly #idle = new Set<string>();
  /** Runs while records are being kept. */
  #deadline: NodeJS.Timeout | undefined;

  constructor(
    private readonly responder: Responder,
    private readonly onProgress: () => void,
  ) {}

  get delivered(): boolean {
    return this.#due !== undefined && [...this.#due].every(([line, version]) => this.responder.has(line, version));
  }

  /** `awaited` marks a change that status must wait for. Others may come too often for nginx ever to be level. */
  update(pool: Pool, members: readonly Member[], awaited: boolean): void {
    const port = placeholderPort(this.responder.port ?? 0, pool.transport);
    this.#placeholder = { address: `${LOOPBACK}:${port}`, weight: 1, backup: false };
    this.#wanted = this.#divide(linesOf(pool), members, this.#placeholder);
    this.#withdraw([...this.#published.keys()].filter((line) => !this.#wanted.has(line)));
    if (awaited) this.#due = undefined;
    this.#publish(true);
  }

  /** To be called when nginx has confirmed a line. */
  advance(): void {
    if (this.#deadline) this.#publish(true);
  }

  /** nginx keeps the members that it has, until a reload takes the pool away. */
  stop(): void {
    clearTimeout(this.#deadline);
    this.#deadline = this.#due = undefined;
    this.#withdraw([...this.#published.keys()]);
  }

  #withdraw(lines: readonly string[]): void {
    for (const line of lines) {
      this.responder.publish(line, undefined);
      this.#published.delete(line);
      this.#due?.delete(line);
    }
  }

  #divide(lines: Lines, members: readonly Member[], placeholder: SrvRecord): Map<string, SrvRecord[]> {
    const wanted = new Map<string, SrvRecord[]>(lines.all.map(({ name }) => [name, []]));
    const add = (line: Line | undefined, record: SrvRecord): unknown => line && wanted.get(line.name)?.push(record);
    for (const member of members) {
      const { address, weight, role } = member;
      add(lines.of(member), { address, weight, backup: role === 'backup' && !lines.mixed });
    }
    if (!members.some(({ role }) => role === 'primary')) add(lines.usual, placeholder);
    // A placeholder on a draining line gets no requests, and spares nginx the 10 s for which it ignores an emptied
    // line. But nginx never gives up on a pool's only member, and that one would no longer be alone.
    this.#idle.clear();
    for (const line of lines.all) {
      if (line.role !== 'draining' || lines.mixed || wanted.get(line.name)?.length) continue;
      if (members.length > 1) add(line, placeholder);
      this.#idle.add(line.name);
    }
    return wanted;
  }

  #publish(patient: boolean): void {
    const gaining = new Set([...this.#wanted.keys()].filter((line) => this.#gains(line)));
    const filling = [...this.#wanted.keys()].filter(
      (line) => gaining.has(line) || !this.responder.has(line, this.#published.get(line)?.gained ?? 0),
    );
    const arriving = new Set(filling.flatMap((line) => addressesOf(this.#wanted.get(line))));
    let keeping = false;
    for (const [line, wanted] of this.#wanted) {
      const kept = filling.some((other) => other !== line) ? this.#kept(line, arriving, patient) : [];
      const own = kept.length > 0 ? wanted.filter((record) => record !== this.#placeholder) : wanted;
      const records = [...own, ...kept].sort((a, b) => (a.address < b.address ? -1 : 1));
      const version = this.responder.publish(line, records);
      const gained = gaining.has(line) ? version : (this.#published.get(line)?.gained ?? 0);
      this.#published.set(line, { records, version, gained });
      keeping ||= kept.length > 0;
    }
    if (keeping) this.#deadline ??= setTimeout(() => this.#giveUp(), PATIENCE_MS);
    else this.#finish();
  }

  #gains(line: string): boolean {
    if (this.#idle.has(line)) return false;
    const before = new Set(addressesOf(this.#published.get(line)?.records));
    return addressesOf(this.#wanted.get(line)).some((address) => !before.has(address));
  }

  /** The records that a line is to lose, but not yet. One that moves waits as long as it takes: a reload may be stuck. */
  #kept(line: string, arriving: ReadonlySet<string>, patient: boolean): SrvRecord[] {
    const wanted = new Set(addressesOf(this.#wanted.get(line)));
    const before = this.#published.get(line)?.records ?? [];
    if (wanted.size === 0 && patient) return [...before];
    return before.filter(
      ({ address }) => !wanted.has(address) && arriving.has(address) && address !== this.#placeholder?.address,
    );
  }

  #finish(): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
    this.#due ??= new Map(
      [...this.#published].filter(([line]) => !this.#idle.has(line)).map(([line, { version }]) => [line, version]),
    );
  }

  #giveUp(): void {
    this.#deadline = undefined;
    this.#publish(false);
    this.onProgress();
  }
}

function addressesOf(records: readonly SrvRecord[] = []): string[] {
  return records.map(({ address }) => address);
}
