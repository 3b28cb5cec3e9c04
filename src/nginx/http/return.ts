import type { Token } from '../quote.js';
import { template } from '../template.js';

const render = template<{ code: number; target: Token | false }>(import.meta.url, 'return');

/** nginx does this before it asks any guard. `text` is the URL of a redirect, and otherwise the body. */
export function renderReturn(code: number, text?: Token): Token {
  return render({ code, target: text ?? false });
}
