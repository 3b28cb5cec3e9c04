import { z } from 'zod';
import { label } from '../../api/fields.js';
import { DEFAULT_CLASS } from '../../api/resources.js';

export const coreOptions = z.object({
  dir: z.string().optional().describe('Read resources from this folder of manifests instead of a cluster.'),
  stateDir: z.string().optional().describe("Where nginx's files and the last good versions are kept."),
  nginx: z.string().default('nginx').describe('The nginx binary.'),
  nginxModules: z.string().optional().describe('The folder of dynamic modules, if it is not where "nginx -V" says.'),
  reload: z.enum(['child', 'sidecar', 'systemd']).default('child').describe('How nginx is run and reloaded.'),
  systemdUnit: z.string().default('evenkeel-nginx.service').describe("nginx's unit, for --reload systemd."),
  bind: z.string().optional().describe('The address that Balancers listen on. All addresses unless set.'),
  admin: z.string().default('127.0.0.1:26590').describe('HOST:PORT of the console and the admin API.'),
  probes: z.string().default('127.0.0.1:26591').describe('HOST:PORT of /healthz, /readyz and /metrics.'),
  class: label.default(DEFAULT_CLASS).describe('Serve the Balancers with this className.'),
  namespace: z.array(label).default([]).describe('Serve only these namespaces. All of them unless set.'),
  allowLocalBackends: z
    .boolean()
    .optional()
    .describe('Allow loopback, link-local and unix: backends. On with --dir, off in a cluster.'),
  logLevel: z.enum(['debug', 'info', 'warn', 'error']).default('info').describe('The least severe messages to log.'),
});
