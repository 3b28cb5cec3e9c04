import { readFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import PQueue from 'p-queue';
import type { Editor, Kept, KeyPair, ResourceKind, WriteOptions, Written } from '../../api/editor.js';
import { Rejection, tlsData, tlsSecret } from '../../api/editor.js';
import { applyPatch, resourcePatch } from '../../api/merge-patch.js';
import { isRecord } from '../../api/outline.js';
import { API_VERSION, type Key, keyOf } from '../../api/resources.js';
import { type Rewrite, rewriteFile } from './editor-documents.js';
import { createFile, replaceFile } from './editor-files.js';
import { blockYaml } from './editor-splices.js';
import type { Kind } from './envelope.js';
import { Unreadable } from './problem.js';
import type { FolderSource } from './source.js';

const MAX_STEM_LENGTH = 200;

function explained(error: unknown): unknown {
  if (error instanceof Unreadable) return new Rejection(409, `its file ${error.message}; mend the file first`);
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (syscall === undefined) return error;
  return ['EACCES', 'EPERM', 'EROFS'].includes(code ?? '')
    ? new Rejection(403, `the folder of manifests, or this file in it, is read-only for Evenkeel (${code})`)
    : new Rejection(503, `the folder of manifests cannot be written (${code}); nothing was changed`);
}

function withPair(secret: Record<string, unknown>, pair: KeyPair): Record<string, unknown> {
  // What is under stringData would override data.
  const patch = isRecord(secret.stringData)
    ? { stringData: { 'tls.crt': pair.chain, 'tls.key': pair.key } }
    : { data: tlsData(pair) };
  const stale = isRecord(secret.stringData) && isRecord(secret.data) && { data: { 'tls.crt': null, 'tls.key': null } };
  return applyPatch(secret, { ...stale, ...patch }) as Record<string, unknown>;
}

/** Edits the manifest files in place. Whoever gets in may do everything. */
export class FolderEditor implements Editor {
  readonly #root: string;
  /** One write at a time, each from the snapshot that the last one left. */
  readonly #writes = new PQueue({ concurrency: 1 });

  constructor(
    private readonly source: FolderSource,
    dir: string,
  ) {
    this.#root = resolve(dir);
  }

  async may(): Promise<boolean> {
    return true;
  }

  async read(kind: ResourceKind, key: Key): Promise<Kept> {
    const { balancers, backendServers } = this.source.snapshot;
    const resource = (kind === 'Balancer' ? balancers : backendServers).get(key);
    const place = this.#placeOf(kind, key);
    if (!resource) throw Rejection.absent(kind, key);
    return { ...resource, place };
  }

  create({ kind, metadata, spec }: Written, { dryRun }: WriteOptions = {}): Promise<Kept> {
    const key = keyOf(metadata);
    return this.#write(async () => {
      if (this.source.placeOf(kind, key)) throw Rejection.taken(kind, key);
      const manifest = { apiVersion: API_VERSION, kind, metadata, spec };
      if (dryRun) return manifest as Kept;
      await this.#add(kind, key, manifest);
      return this.read(kind, key);
    });
  }

  update(kind: ResourceKind, key: Key, change: (current: Kept) => Written, options?: WriteOptions): Promise<Kept> {
    return this.#write(async () => {
      const current = await this.#current(kind, key);
      const patch = resourcePatch(current, change(current));
      const rewrite: Rewrite = (object) => applyPatch(object, patch) as Record<string, unknown>;
      await this.#rewrite(kind, key, rewrite, current, options);
      return this.read(kind, key);
    });
  }

  remove(kind: ResourceKind, key: Key, check: (current: Kept) => void): Promise<void> {
    return this.#write(async () => {
      const current = await this.#current(kind, key);
      check(current);
      const problem = this.source.problemBeside(kind, key);
      if (problem) throw new Rejection(409, `mend the file first: ${problem}`);
      await this.#rewrite(kind, key, () => undefined, current);
      const copy = this.#placeOf(kind, key);
      if (copy) throw new Rejection(409, `it is gone from ${current.place}, but ${copy} has a copy; delete it again`);
    });
  }

  storeCertificate(key: Key, pair: KeyPair, replace: boolean): Promise<void> {
    return this.#write(async () => {
      const place = this.source.placeOf('Secret', key);
      if (!place) return this.#add('Secret', key, tlsSecret(key, pair));
      if (!replace) throw Rejection.taken('Secret', key);
      await this.source.rescan(place.file);
      return this.#rewrite('Secret', key, (secret) => withPair(secret, pair));
    });
  }

  #write<Result>(action: () => Promise<Result>): Promise<Result> {
    return this.#writes.add(action).catch((error: unknown) => Promise.reject(explained(error)));
  }

  #placeOf(kind: Kind, key: Key): string | undefined {
    const place = this.source.placeOf(kind, key);
    return place && `${relative(this.#root, place.file)}:${place.line}`;
  }

  /** The resource as its file has it at this moment. */
  async #current(kind: ResourceKind, key: Key): Promise<Kept> {
    const place = this.source.placeOf(kind, key);
    if (place) await this.source.rescan(place.file);
    const current = await this.read(kind, key);
    if (current.unreadable) throw new Rejection(409, `mend the file first: ${current.unreadable}`);
    return current;
  }

  async #add(kind: Kind, key: Key, manifest: object): Promise<void> {
    const stem = `${key
      .replace(/^default\//, '')
      .replace('/', '.')
      .slice(0, MAX_STEM_LENGTH)}.${kind.toLowerCase()}`;
    const mode = kind === 'Secret' ? 0o600 : 0o644;
    await this.source.rescan(await createFile(this.#root, stem, blockYaml(manifest), mode));
  }

  async #rewrite(kind: Kind, key: Key, rewrite: Rewrite, seen?: Kept, { dryRun }: WriteOptions = {}): Promise<void> {
    const place = this.source.placeOf(kind, key);
    if (!place) throw Rejection.absent(kind, key);
    const before = await readFile(place.file);
    const after = rewriteFile(before, { kind, key, line: place.line }, (object) => {
      if (!seen || isDeepStrictEqual(object.spec, seen.spec)) return rewrite(object);
      throw new Rejection(409, 'its file has just been changed; try again');
    });
    if (dryRun || after?.equals(before)) return;
    await replaceFile(place.file, before, after);
    await this.source.rescan(place.file);
  }
}
