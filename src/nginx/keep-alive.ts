import type { Pool } from '../plan/model.js';

/** Whether nginx keeps idle connections to the pool's members. */
export function keepsAlive({ transport, settings: { backendProtocol, keepAlive } }: Pool): boolean {
  if (transport !== 'http' || backendProtocol === 'UWSGI' || backendProtocol === 'SCGI') return false;
  // An idle FastCGI connection holds a whole php-fpm child.
  return keepAlive?.enabled ?? backendProtocol !== 'FastCGI';
}
