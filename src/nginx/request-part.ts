import type { RequestPart } from '../api/settings/request-part.js';
import { digest } from '../plan/digest.js';
import type { RenderContext } from './context.js';
import { escapeRegex, literal, type Token, type Variable, variable } from './quote.js';
import { template } from './template.js';

const renderExtract = template<{ source: Variable; pattern: Token; result: Variable }>(import.meta.url, 'extract');

/** A variable with the first group of `pattern` in `source`, or with nothing. */
export function extract(context: RenderContext, source: Variable, pattern: string): Variable {
  const result = variable(`ek_${digest(`${source.name} ${pattern}`)}`);
  context.share('http', result.name, renderExtract({ source, pattern: literal(`~${pattern}`), result }));
  return result;
}

/** The variable that holds a header of the client's request or, with `upstream_http`, of a member's response. */
export function headerVariable(name: string, prefix: 'http' | 'upstream_http' = 'http'): Variable {
  return variable(`${prefix}_${name.toLowerCase().replaceAll('-', '_')}`);
}

/** The variable that holds a part of an HTTP request. */
export function requestVariable(context: RenderContext, { type, name = '' }: RequestPart): Variable {
  // A variable's name cannot have "-" or ".", so such cookies and parameters are picked out by pattern.
  const plain = /^\w+$/.test(name);
  switch (type) {
    case 'URI':
      return variable('request_uri');
    case 'Path':
      return extract(context, variable('request_uri'), '^([^?]*)');
    case 'Host':
      return variable('host');
    case 'ClientAddress':
      return variable('remote_addr');
    case 'Header':
      return headerVariable(name);
    case 'Cookie':
      return plain
        ? variable(`cookie_${name}`)
        : extract(context, variable('http_cookie'), `(?:^|;)\\s*${escapeRegex(name)}=([^;]*)`);
    case 'QueryParameter':
      return plain
        ? variable(`arg_${name}`)
        : extract(context, variable('args'), `(?:^|&)${escapeRegex(name)}=([^&]*)`);
  }
}
