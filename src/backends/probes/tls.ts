import { X509Certificate } from 'node:crypto';
import { isIP } from 'node:net';
import { type ConnectionOptions, createSecureContext, type PeerCertificate, type SecureContext } from 'node:tls';
import { systemRoots } from '../../api/system-roots.js';
import { type BackendTls, backendTlsOf } from '../../plan/backend-tls.js';
import type { Probe } from './probe.js';

const MAX_CONTEXTS = 1024;

/** Shared among pools, since loading the system's roots costs far more than a handshake. */
export class TlsContexts {
  readonly #contexts = new Map<string, SecureContext>();

  of({ verify, authority, client }: BackendTls): SecureContext {
    const key = `${verify} ${authority?.pem} ${client?.chain}`;
    const known = this.#contexts.get(key);
    if (known) return known;
    const ca = verify ? (authority?.pem ?? systemRoots()) : [];
    const context = createSecureContext({ ca, cert: client?.chain, key: client?.key });
    if (this.#contexts.size >= MAX_CONTEXTS) this.#contexts.clear();
    this.#contexts.set(key, context);
    return context;
  }
}

/** With the same call to OpenSSL as nginx. Node's own check would also take an IP address among the certificate's names. */
function mismatch(name: string, { raw }: PeerCertificate): Error | undefined {
  if (new X509Certificate(raw).checkHost(name) !== undefined) return undefined;
  return Object.assign(new Error('the certificate is for another name'), { code: 'ERR_TLS_CERT_ALTNAME_INVALID' });
}

/**
 * How a probe uses TLS, if it does: as the pool's traffic does. Where only the check asks for TLS there is nothing to
 * verify a certificate by, and `name` is only sent as SNI.
 */
export function tlsOf({ check, pool, contexts }: Probe, name: string): ConnectionOptions | undefined {
  if (check.tls === false) return undefined;
  const tls = backendTlsOf(pool) ?? (check.tls ? { serverName: name, verify: false } : undefined);
  if (!tls) return undefined;
  const { serverName, verify } = tls;
  return {
    secureContext: contexts.of(tls),
    servername: isIP(serverName) || serverName.startsWith('[') ? undefined : serverName,
    rejectUnauthorized: verify,
    checkServerIdentity: (_host, certificate) => mismatch(serverName, certificate),
  };
}
