/** Where nginx and the controller meet for queues and purges. nginx's own sockets end in `.sock`, and go at its start. */
import { join } from 'node:path';
import type { Layout } from '../layout.js';

export function queueSocket(layout: Layout): string {
  return join(layout.sockets, 'queue.socket');
}

export function purgeSocket(layout: Layout): string {
  return join(layout.sockets, 'purge.socket');
}

/** Where a request that has waited goes back into nginx. */
export function doorSocket(layout: Layout, door: string): string {
  return join(layout.sockets, `door-${door}.sock`);
}

export const CROWDED_SUFFIX = '.crowded';

/** While this file exists, new requests for the pool line up behind those that wait. */
export function crowdedFile(layout: Layout, poolId: string): string {
  return join(layout.sockets, poolId + CROWDED_SUFFIX);
}
