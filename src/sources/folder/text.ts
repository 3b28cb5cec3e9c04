import { isUtf8 } from 'node:buffer';
import { Unreadable } from './problem.js';

const MAX_FILE_BYTES = 32 * 2 ** 20;
const SLICE_LENGTH = 2 ** 16;

/** A stretch of a file that can be parsed by itself. */
export interface Section {
  text: string;
  /** The line of the file that it starts on. */
  line: number;
}

export function requireSize(bytes: number): void {
  if (bytes > MAX_FILE_BYTES) throw new Unreadable(`is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB; split it`);
}

export function countBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** A manifest starts with an ASCII character, so UTF-16 shows even without a byte-order mark. */
function decodeBytes(bytes: Buffer): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  if (little || big) {
    if (bytes.length % 2 === 1) throw new Unreadable('is UTF-16 that ends in the middle of a character');
    return (big ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  }
  const text = bytes.toString();
  if (isUtf8(bytes)) return text;
  throw new Unreadable('is not UTF-8 or UTF-16; save the file as UTF-8', lineAt(text, text.indexOf('\ufffd')));
}

function lineAt(text: string, offset: number): number {
  return 1 + countBreaks(text.slice(0, offset));
}

/** In slices, since a replacement holds all its matches in memory at once. No slice ends within a line end. */
function foldLineEnds(text: string): string {
  if (!text.includes('\r')) return text;
  const fold = (breaks: string): string => (breaks.endsWith('\n') ? '\n' : '\n'.repeat(breaks.length));
  const slices: string[] = [];
  for (let start = 0, end; start < text.length; start = end) {
    for (end = start + SLICE_LENGTH; text[end - 1] === '\r';) end++;
    slices.push(text.slice(start, end).replace(/\r+\n?/g, fold));
  }
  return slices.join('');
}

/** The text of a file, with "\n" between lines. Joining files with `cat` leaves byte-order marks on later lines too. */
export function decodeText(bytes: Buffer): string {
  requireSize(bytes.length);
  const text = foldLineEnds(decodeBytes(bytes)).replace(/^\ufeff/gm, '');
  const zero = text.indexOf('\0');
  if (zero >= 0) throw new Unreadable('has a zero byte; save the file as UTF-8 text', lineAt(text, zero));
  return text;
}

/** Cuts before each "---", which YAML allows at the start of a line only between documents. */
export function* splitSections(text: string): Generator<Section> {
  let start = 0;
  let line = 1;
  // A directive such as %YAML stands before the "---" of the document that it belongs to.
  const marks = /^%(YAML|TAG) /m.test(text) ? [] : text.matchAll(/\n(?=---[ \t\n])/g);
  for (const { index } of marks) {
    const section = { text: text.slice(start, index + 1), line };
    yield section;
    start = index + 1;
    line += countBreaks(section.text);
  }
  yield { text: text.slice(start), line };
}
