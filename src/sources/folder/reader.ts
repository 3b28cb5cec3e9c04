import { readFileSync, type Stats } from 'node:fs';
import { join } from 'node:path';
import { digestOf, type Entry, entryOf, type Id, idOf, isData } from './entry.js';
import { pacer } from './listing.js';
import { readSection } from './manifests.js';
import { type Problem, problemOf, Unreadable } from './problem.js';
import { decodeText, requireSize, type Section, splitSections } from './text.js';

const MAX_OBJECTS = 100_000;
const MAX_PROBLEMS = 20;

/** What one file holds. */
export interface Reading {
  /** Of the bytes. */
  digest?: string;
  entries: Entry[];
  problems: Problem[];
  /** Nothing but white space, as when a program has opened it for writing and has not written yet. */
  blank?: boolean;
  /** The sound sections by their digests, so that an edit of a long file parses only what changed. */
  sections?: Map<string, { line: number; entries: Entry[] }>;
}

/** Turns files into entries, without the objects of other namespaces and the contents that nobody needs. */
export class Reader {
  readonly #root: string;
  readonly #namespaces: readonly string[];
  readonly #needs: (id: Id) => boolean;
  readonly #pace = pacer();

  constructor(root: string, namespaces: readonly string[], needs: (id: Id) => boolean) {
    this.#root = root;
    this.#namespaces = namespaces;
    this.#needs = needs;
  }

  /** Never rejects. Gives `before` itself when there is nothing new. */
  async read(file: string, stats: Stats, before: Reading | undefined): Promise<Reading> {
    let digest: string | undefined;
    try {
      await this.#pace();
      requireSize(stats.size);
      const bytes = readFileSync(join(this.#root, file));
      digest = digestOf(bytes);
      if (digest === before?.digest && this.#isComplete(before.entries)) return before;
      return { digest, ...(await this.#parse(file, decodeText(bytes), before)) };
    } catch (error) {
      return { digest, entries: [], problems: [problemOf(error)], sections: before?.sections };
    }
  }

  async #parse(file: string, text: string, before: Reading | undefined): Promise<Reading> {
    const sections: Reading['sections'] = new Map();
    const reading: Reading = { entries: [], problems: [], blank: text.trim() === '', sections };
    let count = 0;
    for (const section of splitSections(text)) {
      const digest = digestOf(section.text);
      const { entries, problems } = this.#parseSection(file, section, before?.sections?.get(digest));
      count += Math.max(1, entries.length);
      if (count > MAX_OBJECTS) throw new Unreadable(`has more than ${MAX_OBJECTS} documents; split it`, section.line);
      if (problems.length === 0) sections.set(digest, { line: section.line, entries });
      reading.problems.push(...problems.slice(0, MAX_PROBLEMS - reading.problems.length));
      reading.entries.push(...entries);
      await this.#pace();
    }
    return reading;
  }

  #parseSection(file: string, section: Section, known?: { line: number; entries: Entry[] }): Reading {
    if (known && this.#isComplete(known.entries)) {
      const shifted = known.entries.map((entry) => ({ ...entry, line: entry.line - known.line + section.line }));
      return { entries: shifted.map((entry) => this.#slim(entry)), problems: [] };
    }
    const { manifests, problems } = readSection(section);
    const all = this.#namespaces.length === 0;
    const ours = manifests.filter(({ metadata }) => all || this.#namespaces.includes(metadata.namespace));
    // A copy of each message, since a piece of a string keeps the whole text in memory.
    return {
      entries: ours.map((manifest) => this.#slim(entryOf(manifest, file))),
      problems: structuredClone(problems),
    };
  }

  #slim(entry: Entry): Entry {
    return isData(entry.kind) && !this.#needs(idOf(entry)) ? { ...entry, content: undefined } : entry;
  }

  #isComplete(entries: readonly Entry[]): boolean {
    return entries.every((entry) => entry.content !== undefined || !this.#needs(idOf(entry)));
  }
}
