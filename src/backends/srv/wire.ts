/**
 * The DNS messages between nginx and the responder.
 *
 * nginx looks up each SRV target separately and hashes on its name, so the name spells out the address and port: it
 * is the same on every replica, and can be answered without any state.
 */
import { decode } from 'dns-packet';
import ipaddr from 'ipaddr.js';

export interface SrvRecord {
  /** `10.0.0.5:80` or `[::1]:80`. */
  address: string;
  weight: number;
  backup: boolean;
}

/** The answer section of a message, ready to follow the question for one name. */
export interface Answers {
  count: number;
  bytes: Buffer;
}

export interface Query {
  id: number;
  type: string;
  name: string;
  /** As it was sent. */
  question: Buffer;
}

export const NO_ANSWERS: Answers = { count: 0, bytes: Buffer.alloc(0) };

const HEADER_BYTES = 12;
const MAX_QUERY_BYTES = 512;
const MAX_POINTER = 0x3fff;
const TARGET_TTL = 86_400;
const TYPES = { A: 1, AAAA: 28, SRV: 33 };

/** A TCP message has 65,535 bytes, of which the header and the longest question of a line take 140. */
const MAX_ANSWER_BYTES = 65_535 - 140;
/** An SRV record up to the end of its target's first label, and the label for the first 96 bits of an IPv6 address. */
const RECORD_BYTES = 29;
const PREFIX_BYTES = 26;
/** How many prefixes are within reach of a compression pointer. */
const SHARED_PREFIXES = Math.floor((MAX_POINTER - 140) / (RECORD_BYTES + PREFIX_BYTES));

/** The last 32 bits and the port in base 32, and for IPv6 a second label with the other 96 bits. */
export function targetOf(address: string): string {
  const colon = address.lastIndexOf(':');
  const v6 = address.startsWith('[');
  const bytes = v6 ? ipaddr.parse(address.slice(1, colon - 1)).toByteArray() : address.slice(0, colon).split('.');
  const low = bytes
    .slice(-4)
    .map(Number)
    .reduce((sum, byte) => sum * 256 + byte, 0);
  // In two halves, since small integers are written far faster than large ones.
  const whole = low * 65_536 + Number(address.slice(colon + 1));
  const label = [Math.floor(whole / 2 ** 25), whole % 2 ** 25]
    .map((half) => half.toString(32).padStart(5, '0'))
    .join('');
  return v6 ? `${label}.${Buffer.from(bytes.map(Number)).toString('hex', 0, 12)}` : label;
}

/** Leaves out those that one message has no room for: past about 2,170 IPv4 or 2,000 IPv6 addresses. */
export function fitting<Item extends { address: string }>(items: readonly Item[]): readonly Item[] {
  if (items.length * (RECORD_BYTES + PREFIX_BYTES) <= MAX_ANSWER_BYTES) return items;
  const prefixes = new Set<string>();
  let size = 0;
  const end = items.findIndex(({ address }) => {
    const prefix = address.startsWith('[') ? targetOf(address).slice(11) : undefined;
    size += RECORD_BYTES + (prefix === undefined ? 1 : prefixes.has(prefix) ? 2 : PREFIX_BYTES);
    if (prefix !== undefined && prefixes.size < SHARED_PREFIXES) prefixes.add(prefix);
    return size > MAX_ANSWER_BYTES;
  });
  return end < 0 ? items : items.slice(0, end);
}

/** Writes a record's start, with a pointer to the question for its name, and gives the offset of its data. */
function writeRecordHead(bytes: Buffer, at: number, type: number, ttl: number, length: number): number {
  bytes.writeUInt16BE(0xc000 + HEADER_BYTES, at);
  bytes.writeUInt16BE(type, at + 2);
  bytes.writeUInt16BE(1, at + 4);
  bytes.writeUInt32BE(ttl, at + 6);
  return bytes.writeUInt16BE(length, at + 10);
}

function writeLabel(bytes: Buffer, at: number, label: string): number {
  return bytes.writeUInt8(label.length, at) + bytes.write(label, at + 1, 'latin1');
}

/** dns-packet does not compress names, and without that a message holds a third as many members. */
export function srvAnswers(name: string, records: readonly SrvRecord[]): Answers {
  const start = HEADER_BYTES + name.length + 6;
  const seen = new Set<string | undefined>();
  const entries = fitting(records).map((record) => {
    const [label = '', prefix] = targetOf(record.address).split('.');
    const first = prefix !== undefined && !seen.has(prefix);
    seen.add(prefix);
    return { ...record, label, prefix, first };
  });
  // Pointers reach only the start of a message, so the first record of each prefix goes there.
  entries.sort((a, b) => Number(b.first) - Number(a.first));
  const bytes = Buffer.alloc(entries.length * (RECORD_BYTES + PREFIX_BYTES));
  const pointers = new Map<string | undefined, number>();
  let at = 0;
  for (const { address, weight, backup, label, prefix } of entries) {
    const pointer = pointers.get(prefix);
    const rest = prefix === undefined ? 1 : pointer === undefined ? PREFIX_BYTES : 2;
    at = writeRecordHead(bytes, at, TYPES.SRV, 0, 7 + label.length + rest);
    at = bytes.writeUInt16BE(Number(backup), at);
    at = bytes.writeUInt16BE(weight, at);
    at = bytes.writeUInt16BE(Number(address.slice(address.lastIndexOf(':') + 1)), at);
    at = writeLabel(bytes, at, label);
    if (pointer !== undefined) bytes.writeUInt16BE(0xc000 + pointer, at);
    else if (prefix !== undefined) {
      if (start + at <= MAX_POINTER) pointers.set(prefix, start + at);
      writeLabel(bytes, at, prefix);
    }
    at += rest;
  }
  return { count: entries.length, bytes: bytes.subarray(0, at) };
}

/** The answer to an A or AAAA query, or undefined if the name is no target's. */
export function addressAnswers({ name, type }: Query): Answers | undefined {
  const [, label, prefix] = /^([0-7][0-9a-v]{9})(?:\.([0-9a-f]{24}))?$/.exec(name) ?? [];
  if (label === undefined) return undefined;
  if (type !== (prefix === undefined ? 'A' : 'AAAA')) return NO_ANSWERS;
  const bytes = Buffer.allocUnsafe(prefix === undefined ? 16 : 28);
  const at = writeRecordHead(bytes, 0, prefix === undefined ? TYPES.A : TYPES.AAAA, TARGET_TTL, bytes.length - 12);
  bytes.write(prefix ?? '', at, 'hex');
  bytes.writeUInt32BE(Math.floor(Number.parseInt(label, 32) / 65_536), bytes.length - 4);
  return { count: 1, bytes };
}

/** Undefined for anything but a plain query with one question, as nginx sends it. */
export function readQuery(message: Buffer): Query | undefined {
  if (message.length < HEADER_BYTES || message.length > MAX_QUERY_BYTES) return undefined;
  const plain =
    message.readUInt8(2) >> 3 === 0 && message.readUInt32BE(4) === 0x1_0000 && message.readUInt16BE(8) === 0;
  if (!plain) return undefined;
  try {
    const { id = 0, questions: [question] = [] } = decode(message);
    if (!question || !/^[\w.-]+$/.test(question.name)) return undefined;
    const end = HEADER_BYTES + question.name.length + 6;
    return {
      id,
      type: question.type,
      name: question.name.toLowerCase(),
      question: message.subarray(HEADER_BYTES, end),
    };
  } catch {
    return undefined;
  }
}

/** Without `answers` it says that the name does not exist. Past `limit` it tells the asker to use TCP. */
export function response({ id, question }: Query, answers: Answers | undefined, limit: number): Buffer {
  const truncated = HEADER_BYTES + question.length + (answers?.bytes.length ?? 0) > limit;
  const { count, bytes } = answers && !truncated ? answers : NO_ANSWERS;
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt16BE(id, 0);
  header.writeUInt16BE(0x8500 | (truncated ? 0x0200 : 0) | (answers ? 0 : 3), 2);
  header.writeUInt16BE(1, 4);
  header.writeUInt16BE(count, 6);
  return Buffer.concat([header, question, bytes]);
}
