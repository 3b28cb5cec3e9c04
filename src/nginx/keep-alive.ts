import type { Pool } from '../plan/model.js';

/** Whether nginx keeps idle connections to the pool's members. */
export function keepsAlive(pool: Pool): boolean {
  return pool.transport === 'http' && pool.settings.keepAlive?.enabled !== false;
}
