import type { Respond } from '../../../api/settings/respond.js';
import { lines, type Token, value, variable, word } from '../../quote.js';
import { template } from '../../template.js';
import { renderReturn } from '../return.js';
import { setText } from '../variables.js';

const render = template<{ type: Token }>(import.meta.url, 'type');

const BODY = variable('ek_body');

export function renderFixedType(contentType: string): Token {
  return render({ type: word(contentType) });
}

export function renderRespond({ status, body, contentType }: Respond): Token {
  if (body === undefined && status >= 400) return renderReturn(status);
  return lines([renderFixedType(contentType), setText(BODY, body ?? ''), renderReturn(status, value(BODY))]);
}
