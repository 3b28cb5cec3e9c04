import type { Redirect } from '../../../api/settings/redirect.js';
import { highestCapture, splitUrl } from '../../../api/settings/url.js';
import { lines, literal, type Token, value, type Variable, variable } from '../../quote.js';
import { template } from '../../template.js';
import type { Place } from '../content.js';
import { fillGroups, renderEncodedTarget, replacePrefix } from '../paths.js';
import { renderReturn } from '../return.js';
import { sharedVariable } from '../variables.js';

const render = template<{ pattern: Token; replacement: Token; encoded: Token }>(import.meta.url, 'redirect');

const location = sharedVariable(import.meta.url, 'location');
const moreArgs = sharedVariable(import.meta.url, 'more-args');

export function renderRedirect({ route, context }: Place, { url, code, keepPath, keepQuery }: Redirect): Token {
  const { base, query, fragment } = splitUrl(url);
  const requestQuery = (): Variable[] => (query ? [moreArgs(context)] : [variable('is_args'), variable('args')]);
  const ending = [...(keepQuery ? requestQuery() : []), fragment];
  if (!keepPath && highestCapture(url) === 0) return renderReturn(code, value(base, query, ...ending));
  const path = keepPath ? replacePrefix(route.spec.path, base) : fillGroups(route.spec, base);
  const change = { ...path, replacement: path.replacement + query };
  const encoded = renderEncodedTarget(change, [], context);
  return lines([
    render({ pattern: change.decoded, replacement: literal(change.replacement), encoded }),
    renderReturn(code, value(location(context), ...ending)),
  ]);
}
