import { joinHostPort } from '../../api/address.js';
import type { Environment } from '../context.js';
import { lines, list, type Token, word } from '../quote.js';
import { template } from '../template.js';

const render = template<{ parameters: Token }>(import.meta.url, 'listen');

/** The addresses that every public port is opened on. */
export function listenAddresses({ bind, ipv6 }: Pick<Environment, 'bind' | 'ipv6'>): string[] {
  if (bind !== undefined) return [bind];
  return ipv6 ? ['0.0.0.0', '::'] : ['0.0.0.0'];
}

export function renderListen(environment: Environment, port: number, options: readonly string[]): Token {
  const parametersOf = (address: string): Token => list([joinHostPort(address, port), ...options].map(word));
  return lines(listenAddresses(environment).map((address) => render({ parameters: parametersOf(address) })));
}
