import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import { z } from 'zod';
import type { Key, Resource } from '../api/resources.js';
import { digest } from '../plan/digest.js';
import type { LastGood } from '../plan/model.js';

type Kind = Resource['kind'];

const RETRY_MS = 2000;

const fileSchema = z.object({
  format: z.literal(1),
  kind: z.enum(['Balancer', 'BackendServer']),
  key: z.string(),
  uid: z.string(),
  generation: z.int(),
  spec: z.unknown(),
  materials: z.record(z.string(), z.record(z.string(), z.unknown())).optional(),
});

function isSame(a: LastGood | undefined, b: LastGood): boolean {
  if (a?.uid !== b.uid || a.generation !== b.generation) return false;
  return a.materials === b.materials || JSON.stringify(a.materials) === JSON.stringify(b.materials);
}

/** The last good version of each resource: in memory, and a moment later in `last-good/` of the state folder. */
export class LastGoodStore {
  readonly #folder: string;
  readonly #versions: Record<Kind, Map<Key, LastGood>> = { Balancer: new Map(), BackendServer: new Map() };
  /** By file name. */
  readonly #unsaved = new Map<string, [Kind, Key]>();
  #saving?: Promise<void>;
  #closing = false;

  constructor(
    stateDir: string,
    private readonly log: Logger,
  ) {
    this.#folder = join(stateDir, 'last-good');
    mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    for (const name of readdirSync(this.#folder)) if (name.endsWith('.json')) this.#read(join(this.#folder, name));
  }

  get(kind: Kind, key: Key): LastGood | undefined {
    return this.#versions[kind].get(key);
  }

  keys(kind: Kind): Key[] {
    return [...this.#versions[kind].keys()];
  }

  /** Returns whether anything changed. */
  set(kind: Kind, key: Key, version: LastGood): boolean {
    if (isSame(this.get(kind, key), version)) return false;
    this.#versions[kind].set(key, version);
    this.#schedule(kind, key);
    return true;
  }

  /** Returns whether anything changed. */
  delete(kind: Kind, key: Key): boolean {
    if (!this.#versions[kind].delete(key)) return false;
    this.#schedule(kind, key);
    return true;
  }

  /** Resolves once what can be saved has been. */
  async close(): Promise<void> {
    this.#closing = true;
    await this.#saving;
  }

  #read(file: string): void {
    try {
      const { kind, key, uid, generation, spec, materials } = fileSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
      this.#versions[kind].set(key, { uid, generation, spec, materials });
    } catch {
      // The parser's message would quote the file, which may hold a key.
      this.log.warn({ file }, 'ignoring a last good version that cannot be read');
    }
  }

  #schedule(kind: Kind, key: Key): void {
    this.#unsaved.set(`${kind}-${digest(key)}.json`, [kind, key]);
    this.#saving ??= this.#saveAll();
  }

  async #saveAll(): Promise<void> {
    let failing = false;
    for (const [name, entry] of this.#unsaved) {
      await nextTurn();
      try {
        if (failing) mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
        this.#save(join(this.#folder, name), ...entry);
        this.#unsaved.delete(name);
        failing = false;
      } catch (error) {
        if (!failing)
          this.log.error({ err: error }, 'cannot save last good versions; they are kept in memory meanwhile');
        failing = true;
        if (this.#closing) break;
        // To the back of the line, which this loop comes to again.
        this.#unsaved.delete(name);
        this.#unsaved.set(name, entry);
        await sleep(RETRY_MS);
      }
    }
    this.#saving = undefined;
  }

  /** One small file takes less time than handing it to the thread pool would. */
  #save(file: string, kind: Kind, key: Key): void {
    const version = this.get(kind, key);
    if (!version) return rmSync(file, { force: true });
    const draft = join(this.#folder, '.writing');
    writeFileSync(draft, JSON.stringify({ format: 1, kind, key, ...version }), { mode: 0o600 });
    renameSync(draft, file);
  }
}
