import { z } from 'zod';
import { tuningSchema } from '../../nginx/tuning.js';
import { adminOptions } from './admin.js';
import { backendsOptions } from './backends.js';
import { clusterOptions } from './cluster.js';
import { coreOptions } from './core.js';

/** Each field is a flag (`--state-dir`), a variable (`EVENKEEL_STATE_DIR`) and a key of the config file. */
export const optionsSchema = z.strictObject({
  ...coreOptions.shape,
  ...clusterOptions.shape,
  ...backendsOptions.shape,
  ...adminOptions.shape,
  ...tuningSchema.shape,
});

/** With the default state folder filled in. */
export type Options = z.output<typeof optionsSchema> & { stateDir: string };
