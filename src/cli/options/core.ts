import { isIP } from 'node:net';
import { z } from 'zod';
import { label } from '../../api/fields.js';
import { DEFAULT_CLASS } from '../../api/resources.js';

/** A file or folder. In the config file, a relative one starts from that file. */
export const path = z.string().min(1).meta({ 'x-evenkeel-path': true });

export const hostAndPort = z
  .string()
  .refine(
    (value) => Number(/^(?:\[[\da-fA-F:.]+\]|[\w.-]*):(\d{1,5})$/.exec(value)?.[1]) <= 65535,
    'must be HOST:PORT, such as "127.0.0.1:26590" or "[::]:26590"',
  );

export const coreOptions = z.object({
  dir: path.optional().describe('Read resources from this folder of manifests instead of a cluster.'),
  stateDir: path
    .optional()
    .describe(
      "Where nginx's files and the last good versions are kept: ~/.local/state/evenkeel, or /var/lib/evenkeel for root, unless set.",
    ),
  nginx: path.default('nginx').describe('The nginx binary.'),
  nginxModules: path.optional().describe('The folder of dynamic modules, if it is not where "nginx -V" says.'),
  reload: z.enum(['child', 'sidecar', 'systemd']).default('child').describe('How nginx is run and reloaded.'),
  systemdUnit: z
    .string()
    .regex(/^\w[\w:.@-]*$/, 'must be the name of a unit')
    .default('evenkeel-nginx.service')
    .describe("nginx's unit, for --reload systemd."),
  bind: z
    .string()
    .refine((value) => isIP(value) !== 0, 'must be an IP address, such as "10.0.0.5" or "::1"')
    .optional()
    .describe('The address that Balancers listen on. All addresses unless set.'),
  admin: hostAndPort.default('127.0.0.1:26590').describe('HOST:PORT of the console and the admin API.'),
  probes: hostAndPort.default('127.0.0.1:26591').describe('HOST:PORT of /healthz, /readyz and /metrics.'),
  class: label.default(DEFAULT_CLASS).describe('Serve the Balancers with this className.'),
  namespace: z.array(label).default([]).describe('Serve only these namespaces. All of them unless set.'),
  allowLocalBackends: z
    .boolean()
    .optional()
    .describe('Allow loopback, link-local and unix: backends. On with --dir, off in a cluster.'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info').describe('The least severe messages to log.'),
});
