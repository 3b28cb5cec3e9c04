/** The cache's files. nginx takes one that has gone for a miss, so deleting it is all that a purge needs. */
import { closeSync, openSync, readSync, renameSync, unlinkSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { StoredUrl } from '../../plan/purge-target.js';
import { storedUrlIn } from './key.js';

/** nginx's own header, a host name and the longest request line. */
const START_BYTES = 10 * 1024;
const TURN_MS = 4;
const DISCARDED = '.discarded';

/** nginx evicts and renames files at any time. */
function ignoreGone(error: unknown): never[] {
  if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  return [];
}

async function* filesIn(folder: string): AsyncIterable<string> {
  for (const entry of await readdir(folder, { withFileTypes: true }).catch(ignoreGone)) {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) yield* filesIn(path);
    else yield path;
    // A response that is being stored loses its suffix when it is complete, which may be just now.
    if (/\.\d+$/.test(entry.name)) yield path.replace(/\.\d+$/, '');
  }
}

function storedUrlOf(path: string, buffer: Buffer): StoredUrl | undefined {
  const file = openSync(path, 'r');
  try {
    return storedUrlIn(buffer.subarray(0, readSync(file, buffer)));
  } finally {
    closeSync(file);
  }
}

/**
 * Slices and variants have files of their own, each with the whole key, so reading every file finds them all.
 * Handing each small read to the thread pool would cost several times the read, so they are made in short turns.
 */
export async function removeStored(folder: string, isUnwanted: (url: StoredUrl) => boolean): Promise<void> {
  const buffer = Buffer.allocUnsafe(START_BYTES);
  let turnStart = performance.now();
  for await (const path of filesIn(folder)) {
    try {
      const url = storedUrlOf(path, buffer);
      if (url && isUnwanted(url)) unlinkSync(path);
    } catch (error) {
      ignoreGone(error);
    }
    if (performance.now() - turnStart < TURN_MS) continue;
    await nextTurn();
    turnStart = performance.now();
  }
}

/** Removes the folders in `root` that are not wanted. One is moved aside at once, so that its name can be used again. */
export async function removeFolders(root: string, wanted: () => ReadonlySet<string>): Promise<void> {
  const found = await readdir(root).catch(ignoreGone);
  if (found.length === 0) return;
  const remove = (name: string): Promise<void> => rm(join(root, name), { recursive: true, force: true, maxRetries: 3 });
  for (const name of found) if (name.endsWith(DISCARDED)) await remove(name);
  const keep = wanted();
  const unwanted = found.filter((name) => /^[0-9a-f]{24}-[a-z]+$/.test(name) && !keep.has(name));
  for (const name of unwanted) renameSync(join(root, name), join(root, name + DISCARDED));
  for (const name of unwanted) await remove(name + DISCARDED);
}
