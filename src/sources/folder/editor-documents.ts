/** Pure: changes or removes one object in the bytes of a manifest file. */
import { isDeepStrictEqual } from 'node:util';
import { type Document, isNode, parseAllDocuments } from 'yaml';
import { Rejection } from '../../api/editor.js';
import { isRecord } from '../../api/outline.js';
import type { Key } from '../../api/resources.js';
import { spliceBytes } from './editor-bytes.js';
import { type Splice, Splicer } from './editor-splices.js';
import { decodeText, type Section, splitSections } from './text.js';
import { parseYaml } from './yaml.js';

type Fields = Record<string, unknown>;

export interface Target {
  kind: string;
  key: Key;
  /** A line of the document that holds it. */
  line: number;
}

/** Gives the object as it is to be, or undefined to remove it. */
export type Rewrite = (object: Fields) => Fields | undefined;

function isTarget(value: Fields, { kind, key }: Target): boolean {
  const { namespace, name } = (isRecord(value.metadata) ? value.metadata : {}) as Record<string, string | undefined>;
  return value.kind === kind && `${namespace ?? 'default'}/${name}` === key;
}

/** A document's value with the target rewritten, wherever in a list it is. */
function rewritten(value: unknown, target: Target, rewrite: Rewrite): unknown {
  if (Array.isArray(value))
    return value.map((item) => rewritten(item, target, rewrite)).filter((item) => item !== undefined);
  if (!isRecord(value)) return value;
  if (isTarget(value, target)) return rewrite(value);
  return Array.isArray(value.items) ? { ...value, items: rewritten(value.items, target, rewrite) } : value;
}

/** The section that has `line`, and where in the text it starts. */
function sectionAt(text: string, line: number): Section & { offset: number } {
  let found = { text: '', line: 1, offset: 0 };
  for (const section of splitSections(text)) {
    if (section.line > line) break;
    found = { ...section, offset: found.offset + found.text.length };
  }
  return found;
}

function valuesOf(section: Section): unknown[] {
  return parseYaml(section).map(({ value }) => value);
}

function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || (Array.isArray(value) && value.length === 0);
}

/** Comments around a document that goes are kept: they may be about the whole file. */
function removal(text: string, splicer: Splicer, { contents }: Document): Splice[] {
  if (!isNode(contents)) return [];
  const { start, end } = splicer.linesOf(contents);
  const bare = /^(---)?\s*$/.test(text.slice(0, start) + text.slice(end));
  return [bare ? { start: 0, end: text.length, text: '' } : { start, end, text: '' }];
}

function splicesFor({ text }: Section, before: unknown[], after: unknown[], json: boolean): Splice[] {
  const splicer = new Splicer(text, json);
  const documents = parseAllDocuments(text, { keepSourceTokens: true, uniqueKeys: false, prettyErrors: false });
  return documents.flatMap((document, index) => {
    if (isEmpty(after[index]) && !isEmpty(before[index])) return removal(text, splicer, document);
    return splicer.change(document.contents, before[index], after[index]) ?? [];
  });
}

/** Whether the section reads as wanted once it is spliced. An anchor can carry a change to where it is not meant. */
function readsAs(section: Section, splices: Splice[], wanted: unknown[]): boolean {
  const objects = (values: unknown[]): unknown[] => values.filter((value) => !isEmpty(value));
  try {
    const text = spliceBytes(Buffer.from(section.text), splices).toString();
    return isDeepStrictEqual(objects(valuesOf({ ...section, text })), objects(wanted));
  } catch {
    return false;
  }
}

/** Gives the file's new bytes, or undefined if nothing is left in it, not even a comment. */
export function rewriteFile(bytes: Buffer, target: Target, rewrite: Rewrite): Buffer | undefined {
  const text = decodeText(bytes).replace(/(?<!\n)$/, '\n');
  const section = sectionAt(text, target.line);
  const before = valuesOf(section);
  let found = 0;
  const counted: Rewrite = (object) => (found++ === 0 ? rewrite(object) : object);
  const after = before.map((value) => rewritten(value, target, counted));
  if (found === 0) throw new Rejection(409, 'its file has just been changed; try again');
  const splices = splicesFor(section, before, after, /^\s*(\[\s*)?\{\s*"/.test(section.text));
  if (!readsAs(section, splices, after)) {
    throw new Rejection(409, 'the change cannot be made without touching more, as with a YAML anchor; edit the file');
  }
  const { offset } = section;
  const result = spliceBytes(
    bytes,
    splices.map((splice) => ({ ...splice, start: splice.start + offset, end: splice.end + offset })),
  );
  return /^(\s|---)*$/.test(decodeText(result)) ? undefined : result;
}
