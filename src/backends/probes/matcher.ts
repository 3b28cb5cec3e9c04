import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { RE2JS } from 're2js';
import { show } from '../../api/fault.js';
import type { ContentRule } from '../../api/settings/health-check.js';

/** After each match a pool rests this many times as long, so its expressions get at most a tenth of a core. */
const REST = 9;
/** Time that may be used without a rest, so that cheap expressions never wait. */
const ALLOWANCE_MS = 100;

export function describeRule({ contains, hex, regex }: ContentRule): string {
  return regex === undefined
    ? `contain ${hex === undefined ? show(contains) : `the bytes ${hex}`}`
    : `match ${show(regex)}`;
}

/** Applies one pool's rules. RE2 keeps each match linear, and taking turns keeps many of them from adding up. */
export class Matcher {
  readonly #compiled = new Map<string, RE2JS>();
  #turn: Promise<unknown> = Promise.resolve();
  #restUntil = 0;

  /** Whether the rule's text, bytes or expression occur. `negate` is left to the caller. */
  async finds({ contains = '', hex, regex }: ContentRule, bytes: Buffer, probe: { ended?: boolean }): Promise<boolean> {
    if (regex !== undefined) return this.matches(regex, bytes.toString(), probe);
    return bytes.includes(hex === undefined ? contains : Buffer.from(hex, 'hex'));
  }

  /** A probe that has ended by its turn is not matched. */
  matches(source: string, text: string, probe: { ended?: boolean }): Promise<boolean> {
    const result = this.#turn.then(async () => {
      if (probe.ended) return false;
      const rest = this.#restUntil - performance.now() - ALLOWANCE_MS;
      await (rest > 0 ? sleep(rest, undefined, { ref: false }) : nextTurn());
      return !probe.ended && this.#run(source, text);
    });
    this.#turn = result.catch(() => {});
    return result;
  }

  #run(source: string, text: string): boolean {
    const start = performance.now();
    const expression = this.#compiled.get(source) ?? RE2JS.compile(source);
    this.#compiled.set(source, expression);
    const found = expression.matcher(text).find();
    this.#restUntil = Math.max(this.#restUntil, start) + (performance.now() - start) * (1 + REST);
    return found;
  }
}
