import { digest } from '../../plan/digest.js';
import type { RenderContext } from '../context.js';
import { literal, type Token, type Variable, variable } from '../quote.js';
import { template } from '../template.js';

interface ChoiceView {
  source: Variable;
  result: Variable;
  otherwise: Token;
  cases: { pattern: Token; value: Token }[];
}

const render = template<ChoiceView>(import.meta.url, 'choice');

/** A variable with the value of the first pattern that matches `source`. Equal choices share one variable. */
export function choose(
  context: RenderContext,
  source: Variable,
  cases: readonly (readonly [pattern: string, value: Token])[],
  otherwise: Token,
): Variable {
  const result = variable(`ek_${digest(JSON.stringify([source, otherwise, ...cases.flat()].map(String)))}`);
  const views = cases.map(([pattern, value]) => ({ pattern: literal(`~${pattern}`), value }));
  context.share('http', `choice ${cases.length} ${result.name}`, render({ source, result, otherwise, cases: views }));
  return result;
}
