import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { z } from 'zod';
import { messageOf } from '../../api/fault.js';
import { type Entry, type Id, type Identity, idOf } from './entry.js';

/** The version of an object that counts. */
export interface Served extends Entry {
  identity?: Identity;
}

const FORMAT = 1;

/** Part of the format. A change rewrites one shard, and a start reads few files however many objects there are. */
const SHARDS = 64;

const shardSchema = z.object({
  format: z.literal(FORMAT),
  objects: z.array(
    z.object({
      kind: z.enum(['Balancer', 'BackendServer', 'Secret', 'ConfigMap', 'Service', 'EndpointSlice']),
      key: z.string(),
      file: z.string(),
      line: z.number(),
      digest: z.string(),
      content: z.looseObject({}).nullish(),
      identity: z.object({ uid: z.string(), generation: z.int(), creationTimestamp: z.string() }).optional(),
    }),
  ),
});

function shardOf(id: Id): number {
  let hash = 0;
  for (let index = 0; index < id.length; index++) hash = (hash * 31 + id.charCodeAt(index)) % 1_000_003;
  return hash % SHARDS;
}

/** What the folder last held, mirrored in the state folder. */
export class Memory {
  readonly #folder: string;
  readonly #log: Logger;
  readonly #shards = Array.from({ length: SHARDS }, () => new Map<Id, Served>());
  readonly #unsaved = new Set<number>();
  #failing = false;

  constructor(stateDir: string, log: Logger) {
    this.#folder = join(stateDir, 'folder');
    this.#log = log;
  }

  load(): void {
    for (let shard = 0; shard < SHARDS; shard++) {
      const file = join(this.#folder, `${shard}.json`);
      try {
        const { objects } = shardSchema.parse(JSON.parse(readFileSync(file, 'utf8')));
        for (const served of objects) this.#shards[shard]?.set(idOf(served), served);
      } catch (error) {
        const { code } = error as NodeJS.ErrnoException;
        if (code !== 'ENOENT') this.#log.warn({ file, code }, 'a state file is unusable; its resources count as new');
      }
    }
  }

  all(): Served[] {
    return this.#shards.flatMap((shard) => [...shard.values()]);
  }

  get(id: Id): Served | undefined {
    return this.#shards[shardOf(id)]?.get(id);
  }

  set(id: Id, served: Served | undefined): void {
    const shard = shardOf(id);
    if (served) this.#shards[shard]?.set(id, served);
    else this.#shards[shard]?.delete(id);
    this.#unsaved.add(shard);
  }

  /** Never throws. What could not be written is tried again by the next call. */
  save(): void {
    if (this.#unsaved.size === 0) return;
    try {
      mkdirSync(join(this.#folder, '..'), { recursive: true });
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      for (const shard of this.#unsaved) {
        const file = join(this.#folder, `${shard}.json`);
        const objects = [...(this.#shards[shard]?.values() ?? [])];
        writeFileSync(`${file}.new`, JSON.stringify({ format: FORMAT, objects }), { mode: 0o600 });
        renameSync(`${file}.new`, file);
        this.#unsaved.delete(shard);
      }
      this.#failing = false;
    } catch (error) {
      if (!this.#failing) this.#log.error(`cannot record the manifests in the state folder: ${messageOf(error)}`);
      this.#failing = true;
    }
  }
}
