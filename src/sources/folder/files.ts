import { type Stats, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Catalog } from './catalog.js';
import { isManifestName, type Listing } from './listing.js';
import { formatProblem, type Problem } from './problem.js';
import { Reader, type Reading } from './reader.js';

/** How long a file must stay as it is before it is read. */
const QUIET_MS = 20;
/** The same for a file that was cut short in place, which is how most programs begin to save. */
const SHRUNK_QUIET_MS = 1000;
/** File times can be this coarse, so a younger file may change again without a trace in them. */
const TIME_STEP_MS = 2000;

const BLANK = 'is empty; to remove what it held, delete it or leave a comment in it';

interface Seen {
  signature: string;
  inode: number;
  size: number;
}

function seen({ ino, size, mtimeMs, ctimeMs }: Stats): Seen {
  return { signature: `${ino}:${size}:${mtimeMs}:${ctimeMs}`, inode: ino, size };
}

/** The manifest files as last read. Passes what they hold to the catalog. */
export class Files {
  /** Files that are being written, and when to look at each again. */
  readonly unsettled = new Map<string, Seen & { due: number }>();

  readonly #root: string;
  readonly #catalog: Catalog;
  readonly #reader: Reader;
  readonly #known = new Map<string, Seen & { young: boolean; reading: Reading }>();
  readonly #faulty = new Map<string, Problem[]>();
  #unlisted: ReadonlyMap<string, Problem> = new Map();

  constructor(root: string, namespaces: readonly string[], catalog: Catalog) {
    this.#root = root;
    this.#catalog = catalog;
    this.#reader = new Reader(root, namespaces, (id) => catalog.needs(id));
  }

  get count(): number {
    return this.#known.size;
  }

  has(file: string): boolean {
    return this.#known.has(file) || this.unsettled.has(file);
  }

  /** Reads what differs from the listing. `atOnce` says which files are not to be waited for. */
  async update(listing: Listing, atOnce: (file: string) => boolean): Promise<void> {
    this.#unlisted = listing.problems;
    for (const file of [...this.#known.keys(), ...this.unsettled.keys()])
      if (!listing.files.has(file)) this.#drop(file);
    for (const [file, stats] of listing.files) {
      const known = this.#known.get(file);
      if (!known || known.young || known.signature !== seen(stats).signature)
        await this.#read(file, stats, atOnce(file));
    }
  }

  /** Reads one file whatever its times say. Returns false if only a new listing can tell what became of it. */
  async updateOne(file: string, atOnce: boolean): Promise<boolean> {
    const stats = this.#stat(file);
    if (!stats?.isFile() || this.#unlisted.has(file)) return false;
    await this.#read(file, stats, atOnce);
    return true;
  }

  /** Why `file` may hold more than could be read from it. */
  problemOf(file: string): string | undefined {
    const reading = this.#known.get(file)?.reading;
    const problem = reading?.blank ? { message: BLANK } : reading?.problems[0];
    if (problem) return formatProblem(file, problem);
    for (let path = file; !reading; path = dirname(path)) {
      const unlisted = this.#unlisted.get(path === '.' ? '' : path);
      if (unlisted) return formatProblem(path === '.' ? this.#root : path, unlisted);
      if (path === '.') break;
    }
    return undefined;
  }

  problems(): string[] {
    const unlisted = [...this.#unlisted].filter(([path, { message }]) => {
      return path === '' || isManifestName(path) || !message.includes('link');
    });
    return [
      ...unlisted.map(([path, problem]) => formatProblem(path || this.#root, problem)),
      ...[...this.#faulty].flatMap(([file, problems]) => problems.map((problem) => formatProblem(file, problem))),
    ];
  }

  async #read(file: string, stats: Stats, atOnce: boolean): Promise<void> {
    if (!atOnce && !this.#isQuiet(file, seen(stats))) return;
    this.unsettled.delete(file);
    const before = this.#known.get(file)?.reading;
    const age = Math.abs(Date.now() - stats.ctimeMs);
    const reading = await this.#reader.read(file, stats, before);
    // A save in place may have begun between the look at the file and the read.
    const after = atOnce || reading === before ? undefined : this.#stat(file);
    if (after?.ino === stats.ino && seen(after).signature !== seen(stats).signature) {
      this.unsettled.set(file, { ...seen(stats), due: 0 });
      return;
    }
    const failed = reading.digest === undefined;
    this.#known.set(file, { ...seen(stats), young: failed || age < TIME_STEP_MS, reading });
    if (reading === before) return;
    if (reading.problems.length > 0) this.#faulty.set(file, reading.problems);
    else this.#faulty.delete(file);
    this.#catalog.setFile(file, reading.entries);
  }

  #isQuiet(file: string, now: Seen): boolean {
    const known = this.#known.get(file);
    if (known?.signature === now.signature) return true;
    const last = this.unsettled.get(file);
    const written = !last || (last.inode === now.inode && last.signature !== now.signature);
    const shrunk = known?.inode === now.inode && now.size < known.size;
    // Files that are renamed into place are whole, so a stream of them does not put the read off for ever.
    const due = written ? performance.now() + (shrunk ? SHRUNK_QUIET_MS : QUIET_MS) : last.due;
    this.unsettled.set(file, { ...now, due });
    return due <= performance.now();
  }

  #stat(file: string): Stats | undefined {
    try {
      return statSync(join(this.#root, file));
    } catch {
      return undefined;
    }
  }

  #drop(file: string): void {
    this.#known.delete(file);
    this.#faulty.delete(file);
    this.unsettled.delete(file);
    this.#catalog.setFile(file, []);
  }
}
