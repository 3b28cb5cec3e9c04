import type { z } from 'zod';

export const PROTOCOLS = ['HTTP', 'HTTPS', 'TCP', 'UDP', 'TLS', 'TLSPassthrough'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export const HTTP_PROTOCOLS: readonly Protocol[] = ['HTTP', 'HTTPS'];
export const STREAM_PROTOCOLS: readonly Protocol[] = ['TCP', 'UDP', 'TLS', 'TLSPassthrough'];
/** Those whose TLS ends at nginx. */
export const TLS_PROTOCOLS: readonly Protocol[] = ['HTTPS', 'TLS'];
/** Those that begin with a TLS handshake, whose server name lets them share a port. */
export const SNI_PROTOCOLS: readonly Protocol[] = ['HTTPS', 'TLS', 'TLSPassthrough'];

/** Marks a field of a Balancer, at any depth, as refused by name under every other protocol. */
export function onlyFor<Schema extends z.ZodType>(protocols: readonly Protocol[], schema: Schema): Schema {
  return schema.meta({ 'x-evenkeel-protocols': protocols });
}

export function allBut(...protocols: Protocol[]): Protocol[] {
  return PROTOCOLS.filter((protocol) => !protocols.includes(protocol));
}
