/** What a Balancer cannot have when its connections are passed on unread. */
import { DEFAULT_POOL } from '../backend-server.js';
import type { BalancerSpec } from '../balancer.js';
import type { Fault, FieldPath } from '../fault.js';
import { HTTP_PROTOCOLS, type Protocol } from '../protocols.js';

export function isPinned({ pools, connectionPinning }: BalancerSpec): boolean {
  return (pools?.find(({ name }) => name === DEFAULT_POOL)?.connectionPinning ?? connectionPinning) === true;
}

/** The protocol as which nginx carries the Balancer. Pinned HTTP is a stream. */
export function carriedAs(spec: BalancerSpec): Protocol {
  if (!HTTP_PROTOCOLS.includes(spec.protocol) || !isPinned(spec)) return spec.protocol;
  return spec.protocol === 'HTTP' ? 'TCP' : 'TLS';
}

export function isStream(spec: BalancerSpec): boolean {
  return !HTTP_PROTOCOLS.includes(carriedAs(spec));
}

/** The fields for HTTP that need no look at a request. */
const PINNABLE = /^(connectionPinning|tls\.redirect(\..*)?|timeouts\.read)$/;

/** Whether a pinned Balancer honours a field that a stream does not have. `path` starts below `spec`. */
export function survivesPinning(path: FieldPath, value: unknown): boolean {
  const field = (path[0] === 'pools' ? path.slice(2) : path).join('.');
  return field === 'backendProtocol' ? value === 'HTTP' || value === 'HTTPS' : PINNABLE.test(field);
}

export const PINNING_FAULT =
  'cannot be honoured with connectionPinning, which passes requests on unread; remove one of them';

/** Nothing in a stream could choose among pools. Paths start at `spec`. */
export function streamPoolFaults(spec: BalancerSpec): Fault[] {
  return (spec.pools ?? []).flatMap(({ name, connectionPinning }, index) => {
    const at = (field: string, message: string): Fault[] => [{ path: ['spec', 'pools', index, field], message }];
    if (name === DEFAULT_POOL) return [];
    if (isStream(spec)) {
      const cause = isPinned(spec) ? 'connectionPinning' : `protocol ${spec.protocol}`;
      return at('name', `with ${cause} everything goes to pool default; give this pool a Balancer of its own`);
    }
    return connectionPinning
      ? at('connectionPinning', 'a pinned connection cannot change pools; give this pool a Balancer of its own')
      : [];
  });
}
