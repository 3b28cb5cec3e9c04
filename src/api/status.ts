import { z } from 'zod';

const conditionSchema = z.object({
  type: z.string().describe('Accepted, ResolvedRefs, Programmed, Ready, Stalled or Published.'),
  status: z.enum(['True', 'False', 'Unknown']).describe('Whether the condition holds.'),
  reason: z.string().describe('The cause, as one CamelCase word for programs.'),
  message: z.string().describe('The cause and its fix, for people.'),
  observedGeneration: z.int().describe('The generation of the spec that this condition is about.'),
  lastTransitionTime: z.string().meta({ format: 'date-time' }).describe('When `status` last changed.'),
});

const common = {
  observedGeneration: z.int().default(-1).describe('The generation of the spec that this status is about.'),
  conditions: z
    .array(conditionSchema)
    .meta({ 'x-kubernetes-list-type': 'map', 'x-kubernetes-list-map-keys': ['type'] })
    .optional()
    .describe('What the controller observed. Ready=True means that a request sent now is served.'),
};

const counts = z.object({
  ready: z.int().describe('How many can take new requests.'),
  total: z.int().describe('How many there are.'),
});

const addressSchema = z.object({
  type: z.enum(['IPAddress', 'Hostname']).describe('The kind of address.'),
  value: z.string().describe('The address.'),
});

const certificateSchema = z.object({
  dnsNames: z.array(z.string()).describe('The names that the certificate is valid for.'),
  fingerprint: z.string().describe('SHA-256 of the certificate, as colon-separated hexadecimal.'),
  notAfter: z.string().meta({ format: 'date-time' }).describe('When the certificate expires.'),
});

export const balancerStatusSchema = z
  .object({
    ...common,
    addresses: z.array(addressSchema).optional().describe('Where clients reach this Balancer.'),
    port: z.int().optional().describe('The port being served, with the default applied.'),
    protocol: z.string().optional().describe('The protocol being served, with the default applied.'),
    members: counts.optional().describe('The members of all pools.'),
    certificate: certificateSchema.optional().describe('The certificate being served.'),
  })
  .describe('What the controller observed.');

export const backendServerStatusSchema = z
  .object({
    ...common,
    endpoints: counts.optional().describe('The addresses that this BackendServer stands for.'),
    lastProbeFailure: z
      .object({
        endpoint: z.string().describe('The address that was probed.'),
        message: z.string().describe('Why the probe failed.'),
        time: z.string().meta({ format: 'date-time' }).describe('When probes began to fail for this reason.'),
      })
      .optional()
      .describe('The latest health check that failed.'),
  })
  .describe('What the controller observed.');

export type Condition = z.output<typeof conditionSchema>;
export type Counts = z.output<typeof counts>;
export type StatusAddress = z.output<typeof addressSchema>;
export type CertificateSummary = z.output<typeof certificateSchema>;
export type BalancerStatus = z.output<typeof balancerStatusSchema>;
export type BackendServerStatus = z.output<typeof backendServerStatusSchema>;
export type ProbeFailure = NonNullable<BackendServerStatus['lastProbeFailure']>;
