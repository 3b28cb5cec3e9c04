import { readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Problem, problemOf, Unreadable } from './problem.js';

const MAX_ENTRIES = 100_000;
const TURN_MS = 10;

/** Paths are relative to the folder, which itself is "". */
export interface Listing {
  files: Map<string, Stats>;
  folders: Map<string, Stats>;
  /** Files and folders that are there and cannot be looked into. */
  problems: Map<string, Problem>;
}

/** Dot files, and what editors and merges leave behind. Leftovers such as "a.yaml~" fail `isManifestName`. */
export function isHidden(name: string): boolean {
  return /^[.#~]|^(node_modules|lost\+found)$|_(BACKUP|BASE|LOCAL|REMOTE)_\d+\.\w+$/.test(name);
}

export function isManifestName(name: string): boolean {
  return /\.(ya?ml|json)$/i.test(name);
}

/** Gives a function to await in long loops: DNS answers and probes share this thread. */
export function pacer(): () => Promise<void> | undefined {
  let due = performance.now() + TURN_MS;
  const rest = async (): Promise<void> => {
    await nextTurn();
    due = performance.now() + TURN_MS;
  };
  return () => (performance.now() < due ? undefined : rest());
}

function inodeOf({ dev, ino }: Stats): string {
  return `${dev}:${ino}`;
}

/** The manifests below `root`, following links. The folder `except` is passed over. */
export async function listFolder(root: string, except?: string): Promise<Listing> {
  const listing: Listing = { files: new Map(), folders: new Map(), problems: new Map() };
  const skipped = except === undefined ? undefined : statSync(except, { throwIfNoEntry: false });
  const visited = new Set(skipped ? [inodeOf(skipped)] : []);
  const pace = pacer();
  const queue = [''];
  let entries = 0;

  const enter = (path: string, stats: Stats): void => {
    if (path !== '' && visited.has(inodeOf(stats))) return;
    visited.add(inodeOf(stats));
    const children = readdirSync(join(root, path), { withFileTypes: true });
    entries += children.length;
    if (entries > MAX_ENTRIES) throw new Unreadable(`brings the folder past ${MAX_ENTRIES} files; remove some`);
    listing.folders.set(path, stats);
    const names = children.filter((child) => !child.isFile() || isManifestName(child.name)).map(({ name }) => name);
    for (const name of names.sort()) if (!isHidden(name)) queue.push(path === '' ? name : `${path}/${name}`);
  };

  for (const path of queue) {
    try {
      const stats = statSync(`${root}/${path}`);
      if (stats.isDirectory()) enter(path, stats);
      else if (stats.isFile() && isManifestName(path)) listing.files.set(path, stats);
    } catch (error) {
      listing.problems.set(path, problemOf(error));
    }
    const rest = pace();
    if (rest) await rest;
  }
  return listing;
}
