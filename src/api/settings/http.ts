import type { z } from 'zod';
import { passingSettings } from './passing.js';

/** The settings that stand on a Balancer and on a route. */
export const httpSettings = { ...passingSettings };

export type HttpSettings = z.output<z.ZodObject<typeof httpSettings>>;
