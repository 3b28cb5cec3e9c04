import { balancerSpecSchema } from '../../api/balancer.js';
import { type Fault, type FieldPath, show } from '../../api/fault.js';
import { outlineOf, walk } from '../../api/outline.js';
import type { BalancerPlan } from '../../plan/model.js';
import type { TooLong } from '../quote.js';

/** A field this short may be in the value by chance. */
const CHANCE_LENGTH = 64;

/** Letters and digits, which escaping leaves as they are. */
function plain(text: string): string {
  return text.replace(/[^\p{L}\p{N}]/gu, '');
}

/** Views do not say which field a value is from. So this names the longest field whose text is in the value. */
export function tooLongFault({ spec }: BalancerPlan, { sources, message }: TooLong): Fault {
  const whole = sources.join('');
  const letters = plain(whole);
  let longest: { path: FieldPath; length: number } = { path: [], length: CHANCE_LENGTH };
  walk(outlineOf(balancerSpecSchema), spec, (_, text, path) => {
    if (typeof text !== 'string' || text.length <= longest.length) return;
    const isSource = whole.includes(text) || (plain(text) !== '' && letters.includes(plain(text)));
    if (isSource) longest = { path, length: text.length };
  });
  return { path: ['spec', ...longest.path], message: `the value ${show(whole)} ${message}` };
}
