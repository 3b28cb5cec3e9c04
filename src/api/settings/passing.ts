import { HTTP_PROTOCOLS, onlyFor } from '../protocols.js';
import { bufferingSchema } from './buffering.js';
import { cacheSchema } from './cache.js';
import { timeoutsSchema } from './connecting.js';

/** The HTTP settings that concern the hop to a pool. One given on a route replaces the Balancer's. */
export const passingSettings = {
  cache: onlyFor(HTTP_PROTOCOLS, cacheSchema)
    .optional()
    .describe('Stores responses, apart from every other Balancer, and reports X-Cache-Status.'),
  buffering: onlyFor(HTTP_PROTOCOLS, bufferingSchema).optional().describe('How nginx holds requests and responses.'),
};

/** What only a route can say about that hop. */
export const routePassingSettings = {
  timeouts: timeoutsSchema
    .omit({ idle: true })
    .optional()
    .describe("Each one given replaces the pool's, for this route."),
};
