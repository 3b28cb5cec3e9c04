import type { z } from 'zod';

export const PROTOCOLS = ['HTTP', 'HTTPS'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export const HTTP_PROTOCOLS: readonly Protocol[] = ['HTTP', 'HTTPS'];
export const TLS_PROTOCOLS: readonly Protocol[] = ['HTTPS'];

/** Marks a field of a Balancer, at any depth, as refused by name under every other protocol. */
export function onlyFor<Schema extends z.ZodType>(protocols: readonly Protocol[], schema: Schema): Schema {
  return schema.meta({ 'x-evenkeel-protocols': protocols });
}
