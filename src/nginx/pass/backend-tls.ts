import { splitKey } from '../../api/resources.js';
import { systemRoots, USUAL_ROOTS_FILE } from '../../api/system-roots.js';
import { backendTlsOf } from '../../plan/backend-tls.js';
import type { Pool } from '../../plan/model.js';
import type { RenderContext } from '../context.js';
import { lines, literal, type Token, word } from '../quote.js';
import { template } from '../template.js';

interface BackendTlsView {
  module: Token;
  serverName: Token;
  verify: { module: Token; trusted: Token } | false;
  client: { module: Token; chain: Token; key: Token } | false;
}

const render = template<BackendTlsView>(import.meta.url, 'backend-tls');

/** nginx's container need not have the controller's files, so the roots are copied to the shared folder. */
function rootsFile(context: RenderContext): Token {
  return context.environment.managed ? context.file(systemRoots(), 'crt') : literal(USUAL_ROOTS_FILE);
}

/** Fit for a location and a stream server alike. Empty for a pool that is reached in the clear. */
export function renderBackendTls(pool: Pool, moduleName: string, context: RenderContext): Token {
  const tls = backendTlsOf(pool);
  if (!tls) return lines([]);
  const { serverName, verify, authority, client } = tls;
  const module = word(moduleName);
  const { namespace } = splitKey(pool.balancer);
  const file = (name: string, key: string, content: string): Token =>
    context.secretFile({ namespace, name }, key, content);
  return render({
    module,
    serverName: word(serverName),
    verify: verify && {
      module,
      trusted: authority ? file(authority.secretName, 'ca.crt', authority.pem) : rootsFile(context),
    },
    client: client !== undefined && {
      module,
      chain: file(client.secretName, 'tls.crt', client.chain),
      key: file(client.secretName, 'tls.key', client.key),
    },
  });
}
