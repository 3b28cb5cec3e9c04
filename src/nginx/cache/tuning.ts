import { z } from 'zod';
import { duration, size } from '../../api/fields.js';

/** What the operator decides about every cache. */
export const cacheTuning = {
  cacheMaxSize: size('1Mi', '16384Gi').default('1Gi').describe('The largest cache.size that a Balancer may ask for.'),
  cacheMinFree: size('0', '16384Gi')
    .default('128Mi')
    .describe('Caches evict while the state volume has less free space than this.'),
  cacheLoaderFiles: z
    .int()
    .min(1)
    .max(1_000_000)
    .default(100)
    .describe('The most stored responses that nginx indexes in one round after a start.'),
  cacheLoaderThreshold: duration.default('200ms').describe('The longest that one such round may take.'),
  cacheLoaderSleep: duration.default('50ms').describe('The pause between those rounds.'),
};
