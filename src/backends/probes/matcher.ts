import { setTimeout as sleep } from 'node:timers/promises';
import { show } from '../../api/fault.js';
import type { ContentRule } from '../../api/settings/health-check.js';
import type { Probe } from './probe.js';
import type { RegexThread } from './regex-thread.js';

/** After each match a pool rests this many times as long, so its expressions get at most a tenth of the thread. */
const REST = 9;
/** Time that may be used without a rest, so that cheap expressions never wait. */
const ALLOWANCE_MS = 100;

export function describeRule({ contains, hex, regex }: ContentRule): string {
  return regex === undefined
    ? `contain ${hex === undefined ? show(contains) : `the bytes ${hex}`}`
    : `match ${show(regex)}`;
}

type Progress = Pick<Probe, 'ended' | 'matching'>;

/** Applies one pool's rules, one match at a time, so that a pool with a slow expression delays only itself. */
export class Matcher {
  #turn: Promise<unknown> = Promise.resolve();
  #restUntil = 0;

  constructor(private readonly thread: RegexThread) {}

  /** Whether the rule's text, bytes or expression occur. `negate` is left to the caller. */
  async finds({ contains = '', hex, regex }: ContentRule, bytes: Buffer, probe: Progress): Promise<boolean> {
    if (regex !== undefined) return this.matches(regex, bytes.toString(), probe);
    return bytes.includes(hex === undefined ? contains : Buffer.from(hex, 'hex'));
  }

  matches(source: string, text: string, probe: Progress): Promise<boolean> {
    probe.matching = true;
    const result = this.#turn.then(() => this.#run(source, text, probe)).finally(() => (probe.matching = false));
    this.#turn = result.catch(() => {});
    return result;
  }

  async #run(source: string, text: string, probe: Progress): Promise<boolean> {
    const rest = this.#restUntil - performance.now() - ALLOWANCE_MS;
    if (rest > 0 && !probe.ended) await sleep(rest, undefined, { ref: false });
    if (probe.ended) return false;
    const { found, milliseconds } = await this.thread.match(source, text);
    this.#restUntil = Math.max(this.#restUntil, performance.now()) + milliseconds * REST;
    return found;
  }
}
