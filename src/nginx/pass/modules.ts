/** nginx has one module for each backend protocol. Their directives differ only in the prefix. */
import type { BackendProtocol } from '../../api/settings/backend-protocol.js';
import { backendTlsOf } from '../../plan/backend-tls.js';
import type { Pool } from '../../plan/model.js';
import { backendProtocolOf } from '../../plan/passing.js';
import { requireModule, Unsupported } from '../capabilities.js';
import type { Environment } from '../context.js';
import { list, type Token, word } from '../quote.js';
import { template } from '../template.js';

export type Module = 'proxy' | 'grpc' | 'fastcgi' | 'uwsgi' | 'scgi' | 'memcached';

/** A name without the prefix, and its parameters. It is left out if they are undefined. */
export type Directive = [name: string, parameters: Token | number | false | undefined];

const MODULES: Record<BackendProtocol, Module> = {
  HTTP: 'proxy',
  HTTPS: 'proxy',
  GRPC: 'grpc',
  GRPCS: 'grpc',
  FastCGI: 'fastcgi',
  UWSGI: 'uwsgi',
  SCGI: 'scgi',
  Memcached: 'memcached',
};

export const CACHING_MODULES: readonly Module[] = ['proxy', 'fastcgi', 'uwsgi', 'scgi'];

const render = template<{ directives: { name: Token; parameters: Token | number }[] }>(import.meta.url, 'directives');

export const ON = word('on');
export const OFF = word('off');

export function moduleOf(pool: Pool): Module {
  return MODULES[backendProtocolOf(pool)];
}

export function requireModulesOf(pool: Pool, { capabilities }: Environment): void {
  const path = ['spec', 'backendProtocol'];
  const module = `http_${moduleOf(pool)}`;
  if (capabilities.without.has(module))
    throw new Unsupported(path, `needs the ${module} module, which this nginx lacks`);
  if (module === 'http_grpc') requireModule(capabilities, 'http_v2', path);
  if (backendTlsOf(pool)) requireModule(capabilities, 'http_ssl', path);
}

export function words(texts: readonly (string | number)[]): Token {
  return list(texts.map((text) => word(String(text))));
}

export function renderDirectives(module: Module, directives: readonly Directive[]): Token {
  return render({
    directives: directives.flatMap(([name, parameters]) =>
      parameters === undefined || parameters === false ? [] : [{ name: word(`${module}_${name}`), parameters }],
    ),
  });
}

export function canCache(module: Module): boolean {
  return CACHING_MODULES.includes(module);
}
