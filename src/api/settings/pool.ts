import { z } from 'zod';
import { label } from '../fields.js';
import { withRules } from '../rules.js';
import { choosingSettings } from './choosing.js';
import { connectingSettings } from './connecting.js';

/** Each is optional and has no default of its own, so that one given in `pools[]` replaces the Balancer's. */
export const poolSettings = { ...choosingSettings, ...connectingSettings };

export type PoolSettings = z.output<z.ZodObject<typeof poolSettings>>;

export const poolsSchema = withRules(
  z.array(z.strictObject({ name: label.describe('The name of the pool.'), ...poolSettings })).max(64),
  [{ holds: (pools) => new Set(pools.map(({ name }) => name)).size === pools.length, message: 'give each pool once' }],
).meta({
  description: "Settings for single pools. Each one given replaces the Balancer's.",
  'x-kubernetes-list-type': 'map',
  'x-kubernetes-list-map-keys': ['name'],
});
