import { z } from 'zod';
import type { Fault } from '../fault.js';
import { duration } from '../fields.js';
import { HTTP_PROTOCOLS, onlyFor, type Protocol } from '../protocols.js';
import { affinitySchema } from './affinity.js';
import { healthCheckSchema, kindsOf } from './health-check.js';
import type { PoolSettings } from './pool.js';
import { requestPartSchema } from './request-part.js';

/** The pool settings that decide which member gets a request. */
export const choosingSettings = {
  algorithm: z
    .enum(['RoundRobin', 'LeastConnections', 'SourceIP', 'Hash', 'Random', 'RandomTwo', 'LeastTime'])
    .optional()
    .describe('How a member is chosen. RoundRobin unless set. Every algorithm honours weights.'),
  hash: z
    .strictObject({
      key: z.array(requestPartSchema).min(1).max(8).describe('The parts of the request that are hashed together.'),
    })
    .optional()
    .describe('The key of algorithm Hash. Hashing is consistent: a change of members moves few keys.'),
  sessionAffinity: onlyFor(HTTP_PROTOCOLS, affinitySchema)
    .optional()
    .describe('Keeps a session on one member. The algorithm places new sessions.'),
  healthCheck: healthCheckSchema
    .optional()
    .describe('Probes each endpoint from every replica. A new one gets traffic after its first pass.'),
  slowStart: duration.optional().describe('The time over which a new or recovered member climbs to its weight.'),
};

function hashFaults({ algorithm, hash }: PoolSettings, protocol: Protocol): Fault[] {
  // A pool that names another algorithm may have inherited the key, and has no way to remove it.
  if (hash && algorithm === undefined) return [{ path: ['hash'], message: 'has no effect alone; add algorithm: Hash' }];
  if (algorithm !== 'Hash') return [];
  if (!hash) return [{ path: ['hash'], message: 'algorithm Hash needs a key, such as hash: {key: [{type: URI}]}' }];
  if (HTTP_PROTOCOLS.includes(protocol)) return [];
  const message = `protocol ${protocol} has no requests to take this from; use ClientAddress`;
  return hash.key.flatMap(({ type }, index) =>
    type === 'ClientAddress' ? [] : [{ path: ['hash', 'key', index, 'type'], message }],
  );
}

function healthCheckFaults({ healthCheck }: PoolSettings, protocol: Protocol): Fault[] {
  if (protocol !== 'UDP' || !healthCheck?.tls || kindsOf(healthCheck).some((kind) => kind !== 'exchange')) return [];
  return [{ path: ['healthCheck', 'tls'], message: 'a datagram cannot use TLS; remove it, or probe a path over HTTP' }];
}

/** What is wrong with a pool's merged settings. Paths are relative to the settings. */
export function choosingFaults(settings: PoolSettings, protocol: Protocol): Fault[] {
  return [...hashFaults(settings, protocol), ...healthCheckFaults(settings, protocol)];
}
