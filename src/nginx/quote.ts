/**
 * The only way for text to reach a template.
 *
 * A template prints numbers and Tokens and refuses plain strings, so what is not made here cannot be in a config.
 */
import { toBytes, toMilliseconds } from '../api/units.js';

/** nginx reads a config through a buffer of 4,096 bytes, which one parameter must fit. */
const MAX_PARAMETER_BYTES = 4000;

/** nginx has no escape for `$`. The main template gives this variable that one character. */
const DOLLAR = '${ek_d}';

/** Text that is safe to put into a config as it is. */
export class Token {
  readonly #text: string;

  /** For this module and `template.ts` only. */
  constructor(text: string) {
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

/** An nginx variable, as a part of a `value`. */
export class Variable extends Token {
  constructor(readonly name: string) {
    if (!/^\w+$/.test(name)) throw new Error(`not a variable name: ${JSON.stringify(name)}`);
    super(`$${name}`);
  }
}

export function variable(name: string): Variable {
  return new Variable(name);
}

/** `sources` are the texts that the value was made from. */
export class TooLong extends Error {
  constructor(readonly sources: readonly string[]) {
    super(`is over ${MAX_PARAMETER_BYTES} bytes once quoted for nginx, where a "$" takes seven; shorten it`);
  }
}

function quote(text: string, sources: readonly string[] = [text]): Token {
  // oxlint-disable-next-line no-control-regex
  if (/[\x00-\x08\x0b\x0c\x0e-\x1f\x7f]/.test(text)) throw new Error('a value has a control character');
  const escapes: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
  const quoted = `"${text.replace(/["\\\n\r\t]/g, (character) => escapes[character] ?? `\\${character}`)}"`;
  if (Buffer.byteLength(quoted) > MAX_PARAMETER_BYTES) throw new TooLong(sources);
  return new Token(quoted);
}

/** A name, address or keyword that needs no quotes. Throws on anything else. */
export function word(text: string): Token {
  if (!/^[\w.:/=*@[\]+!,-]+$/.test(text)) throw new Error(`not a plain word: ${JSON.stringify(text.slice(0, 80))}`);
  return new Token(text);
}

/** One parameter of a directive that does not expand variables, such as `location` or a regular expression. */
export function literal(text: string): Token {
  return quote(text);
}

/** One parameter of a directive that expands variables. Strings stay text; only the Variables are expanded. */
export function value(...parts: readonly (string | Variable)[]): Token {
  const expand = (part: string | Variable): string =>
    typeof part === 'string' ? part.replaceAll('$', () => DOLLAR) : `\${${part.name}}`;
  return quote(
    parts.map(expand).join(''),
    parts.filter((part) => typeof part === 'string'),
  );
}

/** Several parameters, with spaces between them. */
export function list(tokens: readonly Token[]): Token {
  return new Token(tokens.join(' '));
}

/** Several directives or blocks, each from a new line. */
export function lines(tokens: readonly (Token | false | undefined)[]): Token {
  return new Token(tokens.filter((token) => token && String(token) !== '').join('\n'));
}

/** A duration from a spec. Whole seconds are written as such, since some directives take nothing finer. */
export function time(duration: string): Token {
  const milliseconds = toMilliseconds(duration);
  return new Token(milliseconds % 1000 === 0 ? `${milliseconds / 1000}s` : `${milliseconds}ms`);
}

/** A size from a spec. */
export function bytes(size: string | number): Token {
  return new Token(String(toBytes(size)));
}

/** A regular expression that matches exactly `text`. Pass the finished expression to `literal`. */
export function escapeRegex(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
