import { z } from 'zod';
import { parseAddress } from './address.js';
import { label, lifetime, matching, objectName, port } from './fields.js';
import { parse, type Parsed } from './parse.js';
import { exactlyOneOf, withRules } from './rules.js';

export const DEFAULT_POOL = 'default';

const ADDRESS =
  'an address such as "10.0.0.5:8080", "[2001:db8::5]:8080", "app.example.com:8080" or "unix:/run/app.sock"';

const address = matching(
  // oxlint-disable-next-line no-control-regex
  /^(unix:\/[\w./@+-]+|(\[[0-9a-fA-F:.]+\]|[^\x00-,/:-@[-^`{-\x7f]+)(:[0-9]{1,5})?)$/,
  260,
  ADDRESS,
).refine((value) => parseAddress(value) !== undefined, `must be ${ADDRESS}`);

export const backendServerSpecSchema = withRules(
  z.strictObject({
    balancerRef: z
      .strictObject({ name: objectName.describe('The name of a Balancer in the same namespace.') })
      .describe('The Balancer that sends traffic here.'),
    pool: label.default(DEFAULT_POOL).describe('The pool to join. A pool exists once something names it.'),
    address: address
      .optional()
      .describe(
        'An IPv4 address, [IPv6] address or DNS name, with an optional port, or unix:/path. Names are resolved again by their TTL.',
      ),
    service: z
      .strictObject({
        name: label.describe('The name of a Service in the same namespace.'),
        port: z
          .union([port, label], 'must be a port number or a port name')
          .describe("The Service's port, by number or name."),
      })
      .optional()
      .describe('A Service whose ready endpoints, or whose ExternalName, get the traffic.'),
    weight: z
      .int()
      .min(1)
      .max(10_000)
      .default(1)
      .describe("This BackendServer's share of the pool's traffic, divided among its endpoints."),
    availability: z
      .enum(['Available', 'Backup', 'Draining', 'Unavailable'])
      .default('Available')
      .describe(
        'Backup gets traffic only while no Available member works. Draining keeps its sessions and gets no new ones. Unavailable gets nothing.',
      ),
    maxConnections: z
      .int()
      .min(0)
      .max(1_000_000)
      .default(0)
      .describe('The most requests or connections that one replica has open to each endpoint. 0 is no limit.'),
    maxFails: z
      .int()
      .min(0)
      .max(1000)
      .default(1)
      .describe(
        'Failed attempts within failTimeout after which an endpoint is left out for failTimeout. 0 turns this off.',
      ),
    failTimeout: lifetime
      .default('10s')
      .describe('The time over which failures count, and for which an endpoint is left out.'),
    route: matching(/^[A-Za-z0-9_-]+$/, 32, 'letters, digits, "_" and "-"')
      .optional()
      .describe('The id by which route affinity finds this BackendServer.'),
  }),
  [exactlyOneOf('address', 'service')],
).describe('One backend of a Balancer: an address, a DNS name or a Service.');

export type BackendServerSpec = z.output<typeof backendServerSpecSchema>;
export type Availability = BackendServerSpec['availability'];

export function parseBackendServerSpec(spec: unknown): Parsed<BackendServerSpec> {
  return parse(backendServerSpecSchema, spec, ['spec']);
}
