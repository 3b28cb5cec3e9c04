import type { TlsSpec } from '../../api/settings/tls.js';
import { material } from '../../plan/materials.js';
import type { BalancerPlan } from '../../plan/model.js';
import { has } from '../capabilities.js';
import type { Environment, RenderContext } from '../context.js';
import { lines, list, type Token, word } from '../quote.js';
import { template } from '../template.js';
import { renderClientCertificates } from './client-certificates.js';

interface TlsView {
  protocols: Token;
  ciphers: Token;
  certificate: { chain: Token; key: Token } | false;
  rejects: boolean;
}

const render = template<TlsView>(import.meta.url, 'tls');

const AEAD = 'ECDHE+AESGCM:ECDHE+CHACHA20';

const PROFILES: Record<TlsSpec['profile'], { protocols: string[]; ciphers: string }> = {
  Modern: { protocols: ['TLSv1.3'], ciphers: AEAD },
  Recommended: { protocols: ['TLSv1.2', 'TLSv1.3'], ciphers: AEAD },
  Legacy: {
    protocols: ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'],
    ciphers: `${AEAD}:ECDHE+AES:RSA+AES:!AESCCM:@SECLEVEL=0`,
  },
};

/**
 * An older nginx settles the version by the port's default server, before it knows the name. There the cipher list
 * enforces the profile: AEAD ciphers need TLS 1.2, and no client can agree on a pre-shared key that does not exist.
 */
const MODERN_BY_CIPHERS = { protocols: PROFILES.Recommended.protocols, ciphers: 'PSK-AES256-GCM-SHA384' };

function profileView(environment: Environment, name: TlsSpec['profile']): Pick<TlsView, 'protocols' | 'ciphers'> {
  const byCiphers = name === 'Modern' && !has(environment.capabilities, 'protocolsByName');
  const { protocols, ciphers } = byCiphers ? MODERN_BY_CIPHERS : PROFILES[name];
  return { protocols: list(protocols.map(word)), ciphers: word(ciphers) };
}

/** Fit for an `http` and a `stream` server alike. */
export function renderTls(plan: BalancerPlan, tls: TlsSpec, context: RenderContext): Token {
  const { chain, key } = material(plan.materials, 'certificate', tls.secretName);
  const secret = { namespace: plan.metadata.namespace, name: tls.secretName };
  const certificate = {
    chain: context.secretFile(secret, 'tls.crt', chain),
    key: context.secretFile(secret, 'tls.key', key),
  };
  return lines([
    render({ ...profileView(context.environment, tls.profile), certificate, rejects: false }),
    tls.clientCertificates && renderClientCertificates(plan, tls.clientCertificates, context),
  ]);
}

/** For a server that shakes hands with nobody. It allows every version, so that it limits none of its neighbours. */
export function renderRejectingTls(environment: Environment): Token {
  return render({ ...profileView(environment, 'Legacy'), certificate: false, rejects: true });
}
