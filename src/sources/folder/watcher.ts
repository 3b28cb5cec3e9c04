import { type FSWatcher, type Stats, watch } from 'node:fs';
import { join } from 'node:path';
import { isHidden, isManifestName } from './listing.js';

/**
 * Hints at changes as they happen, with one watch for each folder and none for files. It may miss some (a network
 * file system, a link's target elsewhere, no watches left), so the source also looks the folder over regularly.
 */
export class Watcher {
  readonly #root: string;
  readonly #onHint: (file?: string) => void;
  readonly #watches = new Map<string, { inode: string; watcher: FSWatcher }>();

  /** `onHint` gets the file that changed, or nothing when anything may have. */
  constructor(root: string, onHint: (file?: string) => void) {
    this.#root = root;
    this.#onHint = onHint;
  }

  /** Watches these folders and no others. Returns whether one is new: it may have changed since it was listed. */
  follow(folders: ReadonlyMap<string, Stats>): boolean {
    const inodeOf = (stats?: Stats): string => `${stats?.ino}:${stats?.birthtimeMs}`;
    for (const [path, { inode }] of this.#watches) if (inodeOf(folders.get(path)) !== inode) this.#close(path);
    let added = false;
    for (const [path, stats] of folders) {
      if (this.#watches.has(path)) continue;
      try {
        const watcher = watch(join(this.#root, path), (event, name) => this.#notice(path, event, name));
        this.#watches.set(path, { inode: inodeOf(stats), watcher: watcher.on('error', () => this.#close(path)) });
        added = true;
      } catch {
        // The regular look covers this folder, and tries again.
      }
    }
    return added;
  }

  #notice(folder: string, event: string, name: string | null): void {
    // Kubernetes swaps a mounted ConfigMap by renaming the link "..data".
    if (name === null || name === '..data') this.#onHint();
    else if (isHidden(name)) return;
    else if (isManifestName(name)) this.#onHint(join(folder, name));
    // It may be a folder that came or went. Writes to other files, such as a log, are of no interest.
    else if (event === 'rename') this.#onHint();
  }

  #close(path: string): void {
    this.#watches.get(path)?.watcher.close();
    this.#watches.delete(path);
  }
}
