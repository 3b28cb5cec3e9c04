import type { z } from 'zod';

/** The settings that stand on a Balancer and on a route. */
export const httpSettings = {};

export type HttpSettings = z.output<z.ZodObject<typeof httpSettings>>;
