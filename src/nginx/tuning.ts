import { z } from 'zod';
import { cidr, duration, matching } from '../api/fields.js';
import { cacheTuning } from './cache/tuning.js';

/** As a segment of a static root, it stands for the namespace of the Balancer that asks. */
export const NAMESPACE_MARK = '{namespace}';

const staticRoot = matching(
  /^(\/(\.?[\w@+-][\w.@+-]*|\{namespace\}))+\/?$/,
  1024,
  `an absolute path such as "/srv/www" or "/srv/www/${NAMESPACE_MARK}"`,
);

/** The operator's settings for nginx as a whole. Each is a flag of `evenkeel run`. */
export const tuningSchema = z.object({
  workers: z
    .int()
    .min(1)
    .max(256)
    .optional()
    .describe('nginx worker processes. One for each CPU that nginx may use, unless set.'),
  workerConnections: z
    .int()
    .min(64)
    .max(1_000_000)
    .default(16_384)
    .describe('The most connections of one worker, to clients and backends together.'),
  workerShutdownTimeout: duration.default('10m').describe('How long connections opened before a reload may stay open.'),
  listenBacklog: z
    .int()
    .min(1)
    .max(65_535)
    .default(4096)
    .describe('Connections that may wait to be accepted, for each port.'),
  sendfile: z.boolean().default(true).describe('Send files with sendfile(2).'),
  tcpNopush: z.boolean().default(true).describe('Fill packets when sending files.'),
  tcpNodelay: z.boolean().default(true).describe('Send small writes at once.'),
  trustedProxies: z.array(cidr).default([]).describe('Addresses or ranges whose X-Forwarded-* headers are believed.'),
  staticRoots: z
    .array(staticRoot)
    .default([])
    .describe(
      `Folders whose contents static routes may serve. A segment ${NAMESPACE_MARK} gives each namespace its own.`,
    ),
  accessLog: z
    .enum(['off', 'text', 'json'])
    .default('off')
    .describe("The format of nginx's request and session log on standard output."),
  trafficMetrics: z
    .boolean()
    .default(true)
    .describe('Count requests and sessions for /metrics, the console and LeastTime.'),
  ...cacheTuning,
  nginxLogLevel: z
    .enum(['info', 'notice', 'warn', 'error', 'crit'])
    .default('warn')
    .describe("The least severe of nginx's own messages to log."),
});

export type Tuning = z.output<typeof tuningSchema>;
