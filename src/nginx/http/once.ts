import type { RenderContext } from '../context.js';

const results = new WeakMap<RenderContext, Map<string, unknown>>();

/** Does `work` once for each Balancer and `key`. Hundreds of routes may name the same large ConfigMap. */
export function once<Result>(context: RenderContext, key: string, work: () => Result): Result {
  const known = results.get(context) ?? new Map<string, unknown>();
  results.set(context, known);
  if (!known.has(key)) known.set(key, work());
  return known.get(key) as Result;
}
