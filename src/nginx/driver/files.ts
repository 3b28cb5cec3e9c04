import { existsSync } from 'node:fs';
import { lstat, mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Section } from '../config/section.js';
import type { Layout } from '../layout.js';

/** A reader sees the old file or the new one, never a part. */
export async function replaceFile(path: string, content: Buffer | string): Promise<void> {
  const draft = join(dirname(path), '.writing');
  try {
    await writeFile(draft, content, { mode: 0o600 });
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}

export async function createFolders(layout: Layout): Promise<void> {
  for (const folder of [layout.root, layout.files, layout.cache, layout.temp, layout.sockets]) {
    await mkdir(folder, { recursive: true, mode: 0o700 });
  }
  if (layout.sockets.startsWith(layout.root)) return;
  // This one is in a folder that anyone can write to.
  const found = await lstat(layout.sockets);
  if (!found.isDirectory() || found.uid !== process.getuid?.()) {
    throw new Error(`${layout.sockets} belongs to another user; remove it, or choose a shorter --state-dir`);
  }
}

/** The files that configs name. A name is derived from the content, so no file changes under a running nginx. */
export class ContentFiles {
  /** A file that this process did not write may have been cut short by a crash, and is written again. */
  readonly #written = new Set<string>();

  constructor(private readonly folder: string) {}

  async provide(sections: readonly Section[]): Promise<void> {
    for (const { files } of sections) {
      for (const [name, content] of files) {
        const path = join(this.folder, name);
        if (this.#written.has(name) && existsSync(path)) continue;
        await mkdir(dirname(path), { recursive: true, mode: 0o700 });
        await replaceFile(path, content);
        this.#written.add(name);
      }
    }
  }

  async keepOnly(sections: readonly Section[]): Promise<void> {
    const needed = new Set(sections.flatMap(({ files }) => [...files.keys()]));
    const entries = new Set([...needed].map((name) => name.split('/')[0]));
    for (const name of this.#written) if (!needed.has(name)) this.#written.delete(name);
    for (const entry of await readdir(this.folder)) {
      if (!entries.has(entry)) await rm(join(this.folder, entry), { recursive: true, force: true });
    }
  }
}
