import { toMilliseconds } from '../../../api/units.js';
import { time, type Token, word } from '../../quote.js';
import { template } from '../../template.js';

const render = template<{ time: Token }>(import.meta.url, 'expires');

export function renderExpires(lifetime: string): Token {
  return render({ time: toMilliseconds(lifetime) === 0 ? word('epoch') : time(lifetime) });
}
