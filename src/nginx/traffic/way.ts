import type { Way } from '../../plan/traffic.js';

/** nginx puts "," between the attempts on one pool and ":" between those on different pools. */
const BETWEEN_ATTEMPTS = /, | : /;

function given(field: string | undefined): string | undefined {
  return field === '-' || field === '' ? undefined : field;
}

/** Reads `balancer|status|cache result|pool|members|their statuses`. A stream has `stream` for its cache result. */
export function parseWay(text: string): Way | undefined {
  const fields = text.split('|');
  const [balancer = '', code = '', cache, pool, addresses, statuses = ''] = fields;
  if (fields.length !== 6 || !/^\d{3}$/.test(code)) return undefined;
  const status = Number(code);
  const stream = cache === 'stream';
  const codes = statuses.split(BETWEEN_ATTEMPTS).map(Number);
  const tried = given(addresses)?.split(BETWEEN_ATTEMPTS) ?? [];
  const attempts = tried.map((address, index) => ({
    address,
    status: codes[index] || (index === tried.length - 1 ? status : 502),
  }));
  return { balancer, stream, status, cache: stream ? undefined : given(cache), pool: given(pool), attempts };
}
