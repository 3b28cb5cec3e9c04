import { isIP } from 'node:net';
import { z } from 'zod';
import { normaliseName } from '../address.js';
import { duration, matching, materialName } from '../fields.js';
import { HTTP_PROTOCOLS, onlyFor, STREAM_PROTOCOLS } from '../protocols.js';
import { withRules } from '../rules.js';
import { backendProtocolSettings } from './backend-protocol.js';
import { queueSchema } from './queue.js';

export const keepAliveSchema = z.strictObject({
  enabled: z.boolean().default(true).describe('Whether connections to members are used again.'),
  connections: z
    .int()
    .min(1)
    .max(10_000)
    .default(128)
    .describe('The most idle connections that each nginx worker keeps.'),
  requests: z.int().min(1).max(100_000_000).default(10_000).describe('Requests after which a connection is closed.'),
  timeout: duration
    .default('4s')
    .describe("How long a connection may idle. Keep it below the backend's own limit, which is often 5s."),
});

const DNS_NAME = 'a DNS name such as "api.example.com"';

const backendTlsSchema = withRules(
  z.strictObject({
    verify: z.boolean().default(true).describe("Whether the member's certificate must be trusted and name serverName."),
    caSecretName: materialName('authority')
      .optional()
      .describe("A Secret with the certificates to trust in ca.crt. The system's roots unless set."),
    serverName: matching(/^[A-Za-z0-9_.-]+$/, 253, DNS_NAME)
      .refine((name) => normaliseName(name) !== undefined, `must be ${DNS_NAME}`)
      .optional()
      .describe(
        "The name to send as SNI and to verify. Unless set, the Balancer's first exact hostname in alphabetical order, or else the name of the pool's first BackendServer's target.",
      ),
    clientSecretName: materialName('certificate')
      .optional()
      .describe('A Secret with a client certificate in tls.crt and its key in tls.key.'),
  }),
  [
    {
      cel: '!has(self.caSecretName) || !has(self.verify) || self.verify',
      holds: ({ verify, caSecretName }) => verify || caSecretName === undefined,
      message: 'caSecretName has no effect with verify: false; remove one of them',
      path: ['caSecretName'],
    },
  ],
);

export const timeoutsSchema = z.strictObject({
  connect: duration.optional().describe('How long connecting to a member may take. 5s unless set.'),
  read: onlyFor(HTTP_PROTOCOLS, duration)
    .optional()
    .describe(
      'How long a member may stay silent, also on a WebSocket. Unless set, 1h for HTTP and gRPC and 1m for the other backend protocols.',
    ),
  send: onlyFor(HTTP_PROTOCOLS, duration)
    .optional()
    .describe('How long a member may take to accept more of a request. 1m unless set.'),
  idle: onlyFor(STREAM_PROTOCOLS, duration)
    .optional()
    .describe('How long a stream may carry nothing in either direction. Unless set, 1h, and 30s for UDP.'),
});

const retriesSchema = z.strictObject({
  tries: z.int().min(1).max(100).default(10).describe('The most members to try, the first included. 1 never retries.'),
  timeout: duration.default('30s').describe('The time after which no further member is tried.'),
  conditions: onlyFor(HTTP_PROTOCOLS, z.array(z.enum(['Error', 'Timeout', 'InvalidResponse'])).max(3))
    .optional()
    .describe('The failures after which the next member is tried. Error and Timeout unless set.'),
  codes: onlyFor(HTTP_PROTOCOLS, z.array(z.literal([403, 404, 429, 500, 502, 503, 504])).max(7))
    .optional()
    .describe(
      'The response statuses after which the next member is tried. All but 403 and 404 count towards maxFails.',
    ),
  nonIdempotent: onlyFor(HTTP_PROTOCOLS, z.boolean())
    .optional()
    .describe('Whether a POST, PATCH or LOCK that has reached a member may be sent again.'),
});

export type Timeouts = z.output<typeof timeoutsSchema>;
export type Retries = z.output<typeof retriesSchema>;

const ADDRESS = 'an IP address such as "10.0.0.5"';

/** The pool settings that decide how nginx talks to the chosen member. */
export const connectingSettings = {
  keepAlive: onlyFor(HTTP_PROTOCOLS, keepAliveSchema)
    .optional()
    .describe('Reuse of connections to members. On unless turned off.'),
  ...backendProtocolSettings,
  backendTLS: onlyFor(['HTTP', 'HTTPS', 'TCP', 'TLS'], backendTlsSchema)
    .optional()
    .describe('TLS towards members, for backendProtocol HTTPS and GRPCS. On a stream, setting it turns TLS on.'),
  timeouts: timeoutsSchema.optional().describe('How long to wait for a member.'),
  retries: retriesSchema.optional().describe('When another member is tried.'),
  sourceAddress: matching(/^[0-9a-fA-F:.]+$/, 45, ADDRESS)
    .refine((address) => isIP(address) !== 0, `must be ${ADDRESS}`)
    .optional()
    .describe("The address of nginx's machine from which connections to members are made."),
  queue: onlyFor(HTTP_PROTOCOLS, queueSchema)
    .optional()
    .describe('Lets requests wait, first come first served, while every member is at its maxConnections.'),
};
