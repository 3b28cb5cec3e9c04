/** The parts of a request that a cache goes by must be what the backend goes by, or one client could poison another. */
import type { RequestPart } from '../../api/settings/request-part.js';
import type { Place } from '../http/content.js';
import { verifiedHeader } from '../http/verified.js';
import { escapeRegex, type Variable, variable } from '../quote.js';
import { extract, requestVariable } from '../request-part.js';

export function partVariable(place: Place, part: RequestPart): Variable {
  const verified = part.type === 'Header' ? verifiedHeader(place, part.name ?? '') : undefined;
  return verified ?? requestVariable(place.context, part);
}

/**
 * Set where a backend may read a parameter or cookie otherwise than nginx, which takes the first in any letter case:
 * it is repeated, in another case, a list, or perhaps hidden by percent-encoding.
 */
export function ambiguity({ context }: Place, { type, name = '' }: RequestPart): Variable[] {
  const exact = escapeRegex(name);
  const otherCase = `(?!${exact}=)(?i:${exact})`;
  if (type === 'Cookie')
    return [
      extract(context, variable('http_cookie'), `(?:^|[;,])\\s*(${otherCase}\\s*=|${exact}=.*[;,]\\s*${exact}=)`),
    ];
  if (type !== 'QueryParameter') return [];
  const forms = [`${otherCase}(?:[=&[]|%5[Bb]|$)`, `${exact}=.*&${exact}=`, '[^&=]*%(?!5[BbDd])'];
  return [extract(context, variable('args'), `(?:^|&)(${forms.join('|')})`)];
}
