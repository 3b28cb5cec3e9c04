import type { Key } from '../api/resources.js';
import type { Pool } from './model.js';

/** An endpoint that nginx may send traffic to now. */
export interface Member {
  /** The BackendServer that it belongs to. */
  server: Key;
  /** `10.0.0.5:80`, `[::1]:80` or `unix:/path`. */
  address: string;
  weight: number;
  role: 'primary' | 'backup' | 'draining';
}

/** The members of a pool at this moment, in a stable order. */
export type MembersOf = (pool: Pool) => readonly Member[];
