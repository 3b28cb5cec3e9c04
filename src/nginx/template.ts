import { readFileSync } from 'node:fs';
import Mustache from 'mustache';
import { Token } from './quote.js';

/** `false` leaves a section out. There is no string: see `quote.ts`. */
export type ViewValue = Token | number | boolean | View | readonly (Token | number | View)[];

export interface View {
  readonly [name: string]: ViewValue;
}

/** Looks a name up in the innermost section only, and throws where mustache would print nothing. */
class StrictContext extends Mustache.Context {
  override push(view: unknown): Mustache.Context {
    return new StrictContext(view);
  }

  override lookup(name: string): unknown {
    const found: unknown = name === '.' ? this.view : (this.view as View)[name];
    if (found === undefined) throw new Error(`a template asked for "${name}", which its view lacks`);
    return found;
  }
}

function print(value: unknown): string {
  if (value instanceof Token || (typeof value === 'number' && Number.isFinite(value))) return String(value);
  throw new Error('a template was given a value that did not come from the quoting module');
}

/**
 * Loads the template that lies beside a module: `template<MyView>(import.meta.url, 'name')` reads `name.mustache`.
 * Templates are not nested. One's result is a Token that goes into the view of another.
 */
export function template<Shape extends { [Name in keyof Shape]: ViewValue }>(
  moduleUrl: string,
  name: string,
): (view: Shape) => Token {
  const source = readFileSync(new URL(`${name}.mustache`, moduleUrl), 'utf8');
  if (/\{\{[{&>=]/.test(source)) throw new Error(`${name}.mustache has a tag that bypasses the quoting module`);
  return (view) => new Token(Mustache.render(source, new StrictContext(view), undefined, { escape: print }).trim());
}

/** Indents by braces and drops blank lines. Quoting keeps every value on one line, so line ends show the structure. */
export function indent(config: Token, depth = 0): Token {
  const result: string[] = [];
  for (const raw of String(config).split('\n')) {
    const line = raw.trim();
    if (line === '') continue;
    if (line === '}') depth--;
    result.push('  '.repeat(depth) + line);
    if (line.endsWith('{')) depth++;
  }
  return new Token(result.join('\n'));
}
