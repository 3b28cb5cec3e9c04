/** The cache's files. nginx takes one that has gone for a miss, so deleting it is all that a purge needs. */
import { renameSync } from 'node:fs';
import { open, readdir, rm, unlink } from 'node:fs/promises';
import { join } from 'node:path';
import type { StoredUrl } from '../../plan/purge-target.js';
import { storedUrlIn } from './key.js';

/** nginx's own header, a host name and the longest request line. */
const START_BYTES = 10 * 1024;
/** Half of Node's thread pool, which writing a config also needs. */
const READERS = 2;
const DISCARDED = '.discarded';

/** nginx evicts and renames files at any time. */
async function unlessGone<Result>(action: Promise<Result>): Promise<Result | undefined> {
  try {
    return await action;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    return undefined;
  }
}

async function* filesIn(folder: string): AsyncIterable<string> {
  for (const entry of (await unlessGone(readdir(folder, { withFileTypes: true }))) ?? []) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesIn(path);
    else yield path;
    // A response that is being stored loses its suffix when it is complete, which may be just now.
    if (/\.\d+$/.test(entry.name)) yield path.replace(/\.\d+$/, '');
  }
}

async function storedUrlOf(path: string, buffer: Buffer): Promise<StoredUrl | undefined> {
  const file = await unlessGone(open(path));
  if (!file) return undefined;
  const { bytesRead } = await file.read(buffer, 0, buffer.length, 0).finally(() => file.close());
  return storedUrlIn(buffer.subarray(0, bytesRead));
}

/** Slices and variants have files of their own, each with the whole key, so reading every file finds them all. */
export async function removeStored(folder: string, isUnwanted: (url: StoredUrl) => boolean): Promise<void> {
  const files = filesIn(folder);
  const read = async (): Promise<void> => {
    const buffer = Buffer.allocUnsafe(START_BYTES);
    for await (const path of files) {
      const url = await storedUrlOf(path, buffer);
      if (url && isUnwanted(url)) await unlessGone(unlink(path));
    }
  };
  await Promise.all(Array.from({ length: READERS }, read));
}

/** Removes the folders in `root` that are not wanted. One is moved aside at once, so that its name can be used again. */
export async function removeFolders(root: string, wanted: () => ReadonlySet<string>): Promise<void> {
  const found = (await unlessGone(readdir(root))) ?? [];
  if (found.length === 0) return;
  const remove = (name: string): Promise<void> => rm(join(root, name), { recursive: true, force: true, maxRetries: 3 });
  for (const name of found) if (name.endsWith(DISCARDED)) await remove(name);
  const keep = wanted();
  const unwanted = found.filter((name) => /^[0-9a-f]{24}-[a-z]+$/.test(name) && !keep.has(name));
  for (const name of unwanted) renameSync(join(root, name), join(root, name + DISCARDED));
  for (const name of unwanted) await remove(name + DISCARDED);
}
