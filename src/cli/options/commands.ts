/** The options of the commands other than `run`. Each shares its meaning, variable and config key with `run`. */
import { z } from 'zod';
import { port } from '../../api/fields.js';
import { tuningSchema } from '../../nginx/tuning.js';
import { coreOptions, path } from './core.js';
import { optionsSchema } from './options.js';

/** For every command that asks a running controller. */
export const clientOptions = z.strictObject({
  admin: z.string().default(coreOptions.shape.admin.parse(undefined)).describe('HOST:PORT or URL of the admin API.'),
  token: z
    .string()
    .regex(/^[!-~]+$/, 'must be one word of ASCII')
    .optional()
    .describe('The bearer token, where the admin API asks for one. EVENKEEL_TOKEN keeps it out of the process list.'),
  tokenFile: path.optional().describe('Read the token from this file.'),
  kubeconfig: path.optional().describe("Send the token of this kubeconfig's current user, if no other is given."),
});

export type ClientOptions = z.output<typeof clientOptions>;

export const statusOptions = clientOptions.extend({
  namespace: coreOptions.shape.namespace.describe('Show only these namespaces.'),
});

export const demoOptions = optionsSchema.omit({ dir: true, kubeconfig: true }).extend({
  port: port.optional().describe("The demo Balancer's port: 8080, or a free one, unless set."),
  stateDir: coreOptions.shape.stateDir.describe("Where nginx's files are kept. A temporary folder unless set."),
  bind: coreOptions.shape.bind.unwrap().default('127.0.0.1').describe('The address that Balancers listen on.'),
  // Within the limit of open files that a terminal usually has.
  workerConnections: tuningSchema.shape.workerConnections
    .unwrap()
    .default(512)
    .describe('The most connections of one worker.'),
  logLevel: coreOptions.shape.logLevel.unwrap().default('warn').describe('The least severe messages to log.'),
});

export const reviewOptions = optionsSchema.pick({ admin: true, probes: true }).extend({
  allowLocalBackends: z
    .boolean()
    .default(true)
    .describe('Allow loopback, link-local and unix: backends, as a folder does and a cluster does not.'),
});

export type ReviewOptions = z.output<typeof reviewOptions>;

export const renderOptions = reviewOptions.extend({
  out: path.optional().describe('Write nginx.conf into this folder, with the files and Secrets that it names.'),
  secretsDir: path
    .optional()
    .describe('Where nginx finds Secrets, as NAMESPACE/NAME/KEY: /etc/evenkeel/secrets, or below --out, unless set.'),
  nginx: path.optional().describe('Render for this nginx binary. For the official image of 1.30 unless set.'),
  ...coreOptions.pick({ nginxModules: true, bind: true, class: true }).shape,
  ...tuningSchema.shape,
});
