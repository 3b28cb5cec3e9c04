/** Each variable in the config costs every request of every Balancer, so views share a few and `set` them. */
import type { RenderContext } from '../context.js';
import { lines, type Token, value, type Variable, variable } from '../quote.js';
import { template } from '../template.js';

const renderSet = template<{ name: Variable; value: Token }>(import.meta.url, 'set');

/** However they are escaped, this many characters fit into one parameter. */
const PIECE = /[^]{1,500}|^$/gu;

/** Gives a variable literal text of any length. */
export function setText(name: Variable, text: string): Token {
  const pieces = text.match(PIECE) ?? [];
  return lines(pieces.map((piece, index) => renderSet({ name, value: index ? value(name, piece) : value(piece) })));
}

/** Loads a template without tags that defines the variable `ek_NAME`. It enters the config with its first user. */
export function sharedVariable(moduleUrl: string, name: string): (context: RenderContext) => Variable {
  const definition = template<object>(moduleUrl, name)({});
  const result = variable(`ek_${name.replaceAll('-', '_')}`);
  return (context) => {
    context.share('http', result.name, definition);
    return result;
  };
}
