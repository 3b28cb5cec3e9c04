import type { FieldPath } from '../api/fault.js';
import type { Protocol } from '../api/protocols.js';
import type { BalancerPlan, Listener } from './model.js';

/** A Balancer's use of one port, for all its hostnames. */
export interface Claim {
  transport: Listener['transport'];
  port: number;
  protocol: Protocol;
  /** The field that sets the port. */
  path: FieldPath;
}

export function claimsOf({ spec, port }: BalancerPlan): Claim[] {
  const claims: Claim[] = [{ transport: 'tcp', port, protocol: spec.protocol, path: ['spec', 'port'] }];
  const redirect = spec.tls?.redirect;
  if (redirect)
    claims.push({ transport: 'tcp', port: redirect.port, protocol: 'HTTP', path: ['spec', 'tls', 'redirect', 'port'] });
  return claims;
}

/** Why two claims on one port cannot be told apart by hostname, as words that follow the older Balancer's name. */
export function incompatibility(older: Claim, newer: Claim): string | undefined {
  return older.protocol === newer.protocol ? undefined : `serves ${older.protocol} there`;
}

export function portName({ transport, port }: Pick<Listener, 'transport' | 'port'>): string {
  return `${transport}/${port}`;
}
