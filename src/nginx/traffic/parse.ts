/**
 * Reads the traffic log. A line is `WAY \t seconds|sent|received|member seconds`, and few ways repeat many times, so
 * each way is taken apart once and the numbers are read without making strings of them.
 */
import { Latencies, type Tally } from '../../plan/traffic.js';

const ZERO = 48;
const NINE = 57;
const DOT = 46;
const BAR = 124;

/** nginx puts "," between the attempts on one pool and ":" between those on different pools. */
const BETWEEN_ATTEMPTS = /, | : /;

function given(field: string | undefined): string | undefined {
  return field === '-' || field === '' ? undefined : field;
}

function tallyOf(way: string): Tally | undefined {
  // The copy lets go of the chunk that `way` was cut from.
  const fields = Buffer.from(way, 'latin1').toString('latin1').split('|');
  const [balancer = '', code = '', cache, pool, addresses, statuses = ''] = fields;
  if (fields.length !== 6 || !/^\d{3}$/.test(code)) return undefined;
  const status = Number(code);
  const stream = cache === 'stream';
  const codes = statuses.split(BETWEEN_ATTEMPTS).map(Number);
  const tried = given(addresses)?.split(BETWEEN_ATTEMPTS) ?? [];
  const attempts = tried.map((address, index) => ({
    address,
    status: codes[index] || (index === tried.length - 1 ? status : 502),
  }));
  const sums = { count: 0, sentBytes: 0, receivedBytes: 0, latency: new Latencies(), memberLatency: new Latencies() };
  return { balancer, stream, status, cache: stream ? undefined : given(cache), pool: given(pool), attempts, ...sums };
}

/** Times have three decimals, so without the dot they are milliseconds. Of several, the last counts. -1 is none. */
function readNumbers(text: string, from: number, to: number, numbers: number[]): void {
  let field = 0;
  let value = -1;
  for (let at = from; at < to; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= NINE) {
      value = Math.max(value, 0) * 10 + code - ZERO;
    } else if (code === BAR && field < 3) {
      numbers[field++] = value;
      value = -1;
    } else if (code !== DOT) {
      value = -1;
    }
  }
  for (numbers[field++] = value; field < 4; field++) numbers[field] = -1;
}

/** Sums up whole lines. What is not a line of the log, such as one that a full disk cut short, is passed over. */
export function parseTraffic(text: string): Tally[] {
  const tallies = new Map<string, Tally | undefined>();
  const numbers = [0, 0, 0, 0];
  for (let start = 0, end; (end = text.indexOf('\n', start)) >= 0; start = end + 1) {
    const tab = text.indexOf('\t', start);
    if (tab < 0) break;
    if (tab > end) {
      end = text.lastIndexOf('\n', tab);
      continue;
    }
    const way = text.slice(start, tab);
    let tally = tallies.get(way);
    if (!tally && !tallies.has(way)) tallies.set(way, (tally = tallyOf(way)));
    if (!tally) continue;
    readNumbers(text, tab + 1, end, numbers);
    const [milliseconds = -1, sent = 0, received = 0, memberMilliseconds = -1] = numbers;
    tally.count++;
    tally.sentBytes += Math.max(sent, 0);
    tally.receivedBytes += Math.max(received, 0);
    // How long a WebSocket stayed open is no latency.
    if (tally.status === 101) continue;
    if (milliseconds >= 0) tally.latency.record(milliseconds);
    if (memberMilliseconds >= 0) tally.memberLatency.record(memberMilliseconds);
  }
  return [...tallies.values()].filter((tally) => tally !== undefined);
}
