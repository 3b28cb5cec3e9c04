import { DEFAULT_POOL } from '../api/backend-server.js';
import { settingsOfPool } from '../api/balancer.js';
import type { FieldPath } from '../api/fault.js';
import { type Protocol, SNI_PROTOCOLS } from '../api/protocols.js';
import { carriedAs, isStream } from '../api/settings/stream-faults.js';
import type { BalancerPlan, Listener } from './model.js';

/** A Balancer's use of one port, for all its hostnames. */
export interface Claim {
  transport: Listener['transport'];
  port: number;
  /** As what it is carried. */
  protocol: Protocol;
  /** What its owner knows it as. */
  title: string;
  proxyProtocol: boolean;
  sendsProxyProtocol: boolean;
  /** The field that sets the port. */
  path: FieldPath;
}

export function claimsOf({ spec, port }: BalancerPlan): Claim[] {
  const protocol = carriedAs(spec);
  const own: Claim = {
    transport: protocol === 'UDP' ? 'udp' : 'tcp',
    port,
    protocol,
    title: protocol === spec.protocol ? protocol : `${spec.protocol} with connectionPinning`,
    proxyProtocol: spec.acceptProxyProtocol === true,
    sendsProxyProtocol: isStream(spec) && settingsOfPool(spec, DEFAULT_POOL).sendProxyProtocol === true,
    path: ['spec', 'port'],
  };
  const redirect = spec.tls?.redirect;
  if (!redirect) return [own];
  const path = ['spec', 'tls', 'redirect', 'port'];
  return [own, { ...own, port: redirect.port, protocol: 'HTTP', title: 'HTTP', sendsProxyProtocol: false, path }];
}

function haveNames(older: Protocol, newer: Protocol): boolean {
  return older === 'HTTP' ? newer === 'HTTP' : SNI_PROTOCOLS.includes(older) && SNI_PROTOCOLS.includes(newer);
}

/** Why two claims on one port cannot be told apart by hostname, as words that follow the older Balancer's name. */
export function incompatibility(older: Claim, newer: Claim): string | undefined {
  if (!haveNames(older.protocol, newer.protocol)) return `serves ${older.title} there`;
  if (older.proxyProtocol === newer.proxyProtocol) return undefined;
  return `has acceptProxyProtocol ${older.proxyProtocol ? 'on' : 'off'} there, and Balancers on one port must agree`;
}

export function portName({ transport, port }: Pick<Listener, 'transport' | 'port'>): string {
  return `${transport}/${port}`;
}
