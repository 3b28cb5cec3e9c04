/** Carries changes to a file's decoded text back into its bytes, with their encoding, byte-order marks and line ends. */
import type { Splice } from './editor-splices.js';

interface Encoding {
  decode(bytes: Buffer): string;
  encode(text: string): Buffer;
}

/** Every manifest has ASCII in it, and only UTF-16 writes that with zero bytes. */
function encodingOf(bytes: Buffer): Encoding {
  if (!bytes.includes(0)) return { decode: String, encode: (text) => Buffer.from(text) };
  const big = bytes[0] === 0 || bytes[0] === 0xfe;
  const order = (units: Buffer): Buffer => (big ? Buffer.from(units).swap16() : units);
  return { decode: (raw) => order(raw).toString('utf16le'), encode: (text) => order(Buffer.from(text, 'utf16le')) };
}

/** For offsets in the decoded text, asked in rising order, gives those in `raw`. */
function offsetsIn(raw: string): (offset: number) => number {
  const dropped = raw.matchAll(/\r+(?=\n)|^\ufeff/gm);
  let next = dropped.next().value;
  let shift = 0;
  return (offset) => {
    // A mark stays before what is put at the start of its line, and a "\r" with the "\n" after it.
    while (next && next.index - shift < offset + (next[0] === '\ufeff' ? 1 : 0)) {
      shift += next[0].length;
      next = dropped.next().value;
    }
    return offset + shift;
  };
}

/** The splices count in `decodeText(bytes)` with a final line end, which a file that has none does not get. */
export function spliceBytes(bytes: Buffer, splices: readonly Splice[]): Buffer {
  const encoding = encodingOf(bytes);
  const decoded = encoding.decode(bytes);
  const lineEnd = /\r*\n|\r/.exec(decoded)?.[0] ?? '\n';
  const unfinished = !/[\r\n]$/.test(decoded);
  const raw = unfinished ? decoded + lineEnd : decoded;
  const rawOffset = offsetsIn(raw);
  let [result, copied] = ['', 0];
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += raw.slice(copied, rawOffset(start)) + text.replaceAll('\n', lineEnd);
    copied = rawOffset(end);
  }
  result += raw.slice(copied);
  return encoding.encode(unfinished && result.endsWith(lineEnd) ? result.slice(0, -lineEnd.length) : result);
}
