/** nginx verifies a client once, in the handshake. What is here keeps that verdict from counting for another Balancer. */
import type { ClientCertificates } from '../../api/settings/tls.js';
import { digest } from '../../plan/digest.js';
import { material } from '../../plan/materials.js';
import type { BalancerPlan } from '../../plan/model.js';
import { has } from '../capabilities.js';
import type { RenderContext } from '../context.js';
import { type Token, value, type Variable, word } from '../quote.js';
import { template } from '../template.js';
import { type Header, REMOVED } from './response/headers.js';
import { sessionMarker } from './session-marker.js';
import { sharedVariable } from './variables.js';
import { CLIENT_CERTIFICATE_HEADERS } from './verified.js';

const render = template<{ authorities: Token; mode: Token; depth: number }>(import.meta.url, 'client-certificates');
const renderCheck = template<{ misdirected: Variable }>(import.meta.url, 'name-check');
const NO_TICKETS = template<object>(import.meta.url, 'no-tickets')({});

const isMisdirected = sharedVariable(import.meta.url, 'misdirected');

/** Fit for an `http` and a `stream` server alike. */
export function renderClientCertificates(
  plan: BalancerPlan,
  { secretName, mode, depth }: ClientCertificates,
  context: RenderContext,
): Token {
  const trusted = material(plan.materials, 'authority', secretName);
  const marker = sessionMarker(digest(`${plan.key} ${depth} ${trusted}`));
  const secret = { namespace: plan.metadata.namespace, name: secretName };
  // An older nginx resumes a TLS 1.3 session before it knows the name, and so under the port's default server.
  if (plan.spec.protocol === 'HTTPS' && !has(context.environment.capabilities, 'protocolsByName'))
    context.share('http', 'no-tickets', NO_TICKETS);
  return render({
    authorities: context.secretFile(secret, 'ca.crt', trusted + marker),
    mode: word(mode === 'Required' ? 'on' : 'optional'),
    depth,
  });
}

/** nginx compares Host with the handshake's name only if it knew that name, and so not after the catch-all's handshake. */
export function renderNameCheck({ spec, hostnames }: BalancerPlan, context: RenderContext): Token | false {
  const verifies = spec.tls?.clientCertificates !== undefined;
  return verifies && hostnames.length > 0 && renderCheck({ misdirected: isMisdirected(context) });
}

/** What backends are told of the client's certificate. */
export function clientCertificateHeaders({ spec }: BalancerPlan): Header[] {
  const settings = spec.tls?.clientCertificates;
  if (!settings) return [];
  return Object.entries(CLIENT_CERTIFICATE_HEADERS).map(([name, source]) => [
    name,
    name !== 'X-Client-Certificate' || settings.forwardCertificate ? value(source) : REMOVED,
  ]);
}
