import { z } from 'zod';
import type { Fault } from '../fault.js';
import { label } from '../fields.js';
import type { Protocol } from '../protocols.js';
import { withRules } from '../rules.js';
import { choosingFaults, choosingSettings } from './choosing.js';
import { connectingSettings } from './connecting.js';
import { streamSettings } from './streams.js';

/** Each is optional and has no default of its own, so that one given in `pools[]` replaces the Balancer's. */
export const poolSettings = { ...choosingSettings, ...connectingSettings, ...streamSettings };

export type PoolSettings = z.output<z.ZodObject<typeof poolSettings>>;

/** What is wrong with the merged settings of one pool. Paths are relative to the settings. */
export function poolSettingsFaults(settings: PoolSettings, protocol: Protocol): Fault[] {
  return choosingFaults(settings, protocol);
}

export const poolsSchema = withRules(
  z.array(z.strictObject({ name: label.describe('The name of the pool.'), ...poolSettings })).max(64),
  [{ holds: (pools) => new Set(pools.map(({ name }) => name)).size === pools.length, message: 'give each pool once' }],
).meta({
  description: "Settings for single pools. Each one given replaces the Balancer's.",
  'x-kubernetes-list-type': 'map',
  'x-kubernetes-list-map-keys': ['name'],
});
