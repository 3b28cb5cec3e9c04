/** A Balancer's pools and traffic as this replica sees them. Nothing else of its plan, which holds keys, leaves here. */
import { z } from 'zod';
import { backendServerSpecSchema } from '../api/backend-server.js';
import { backendServerStatusSchema } from '../api/status.js';
import type { Inspection } from '../controller/controller.js';

const activitySchema = z.object({
  requests: z.number().describe('Requests, or stream sessions, that finished.'),
  errors: z.number().describe('Those that failed, or had a status of 500 or more.'),
  meanLatencyMs: z.number().optional().describe('Absent when nothing was timed.'),
  sentBytes: z.number().describe('Bytes sent to clients.'),
});

const lastMinute = activitySchema.optional().describe('Absent when there was no traffic.');

const memberSchema = z.object({
  address: z.string(),
  state: z
    .enum(['Ready', 'Checking', 'Unhealthy', 'NotReady'])
    .describe('Checking has not passed its first probe. NotReady is a pod that is not ready, or is taken out.'),
  weight: z.number().describe('Its weight in nginx now. 0 when it gets nothing.'),
  lastProbeFailure: backendServerStatusSchema.shape.lastProbeFailure,
  lastMinute,
});

const serverSchema = z.object({
  name: z.string().describe('The BackendServer.'),
  weight: z.int(),
  availability: backendServerSpecSchema.shape.availability.unwrap(),
  members: z.array(memberSchema),
  lastMinute,
});

const poolSchema = z.object({
  name: z.string(),
  algorithm: z.string(),
  healthChecked: z.boolean().describe('Whether its members are probed.'),
  serving: z.boolean().describe('Whether some member would take a new request.'),
  servers: z.array(serverSchema),
});

export const poolsSchema = z.object({ items: z.array(poolSchema) });

export const trafficSchema = z.object({
  intervalMs: z.int(),
  points: z
    .array(activitySchema.extend({ time: z.int().describe('When the interval starts, in milliseconds since 1970.') }))
    .describe('The last five minutes, oldest first. The last point is still filling.'),
});

export type Activity = z.output<typeof activitySchema>;
export type MemberView = z.output<typeof memberSchema>;
export type ServerView = z.output<typeof serverSchema>;
export type PoolView = z.output<typeof poolSchema>;
export type Traffic = z.output<typeof trafficSchema>;

export function poolsOf({ pools, traffic }: Inspection): PoolView[] {
  return pools.map(({ pool, report }) => {
    const endpoints = new Map(report?.servers.map((server) => [server.key, server.endpoints]));
    return {
      name: pool.name,
      algorithm: pool.settings.algorithm ?? 'RoundRobin',
      healthChecked: pool.settings.healthCheck !== undefined,
      serving: report?.serving ?? false,
      servers: pool.servers.map(({ key, weight, availability }) => ({
        name: key.slice(key.indexOf('/') + 1),
        weight,
        availability,
        members: (endpoints.get(key) ?? []).map((endpoint) => ({
          address: endpoint.address,
          state: endpoint.state,
          weight: endpoint.weight,
          lastProbeFailure: endpoint.lastProbeFailure,
          lastMinute: traffic.members[key]?.[endpoint.address],
        })),
        lastMinute: traffic.servers[key],
      })),
    };
  });
}

export function trafficOf({ traffic: { intervalMs, points } }: Inspection): Traffic {
  return { intervalMs, points };
}
