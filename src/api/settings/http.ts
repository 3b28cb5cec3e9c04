import type { z } from 'zod';
import { accessSchema, connectionLimitSchema } from './access.js';
import { passingSettings } from './passing.js';

/** The settings that stand on a Balancer and on a route. Each is optional and has no default of its own. */
export const httpSettings = {
  access: accessSchema.optional().describe("Who gets in, by address. A route's list holds on top of the Balancer's."),
  connectionLimit: connectionLimitSchema
    .optional()
    .describe("Limits each client's connections. A route's limit holds on top of the Balancer's."),
  ...passingSettings,
};

export type HttpSettings = z.output<z.ZodObject<typeof httpSettings>>;

export type HttpSettingName = keyof HttpSettings;

export const HTTP_SETTING_NAMES = Object.keys(httpSettings) as HttpSettingName[];
