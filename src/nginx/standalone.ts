import { listenersFor } from '../plan/assign.js';
import type { MembersOf } from '../plan/members.js';
import type { Objection, Refusal, Revision } from '../plan/model.js';
import { type Capabilities, parseCapabilities } from './capabilities.js';
import { assemble } from './config/assemble.js';
import { indexListeners, isRefusal, renderSection, type Section } from './config/section.js';
import type { Environment } from './context.js';
import type { Layout } from './layout.js';
import type { Tuning } from './tuning.js';

export interface StandaloneOptions {
  revision: Revision;
  membersOf: MembersOf;
  tuning: Tuning;
  /** Those of the official image unless given. */
  capabilities?: Capabilities;
  bind?: string;
  ipv6?: boolean;
  /** Where the config expects each Secret, as `NAMESPACE/NAME/KEY`. */
  secretsFolder?: string;
  /** Leaves further Balancers out. */
  objection?: Objection;
}

export interface Standalone {
  config: string;
  /** The other files that the config names, below `files/` in nginx's prefix. None comes from a Secret. */
  files: Map<string, Buffer | string>;
  /** The Balancers that were left out. */
  refusals: Refusal[];
}

export const DEFAULT_SECRETS_FOLDER = '/etc/evenkeel/secrets';

const STOCK_MODULES =
  'http_ssl http_v2 http_realip http_auth_request http_gunzip http_gzip_static http_slice stream stream_ssl stream_ssl_preread stream_realip';

const STOCK = parseCapabilities(`nginx version: nginx/1.30.0\n${STOCK_MODULES.replace(/\w+/g, '--with-$&')}`);

/** Relative to nginx's prefix, which is then the only folder that has to exist. */
const LAYOUT: Layout = {
  root: '.',
  config: 'nginx.conf',
  candidate: 'nginx.conf',
  files: 'files',
  cache: '.',
  temp: '.',
  pid: 'nginx.pid',
  failures: 'failures.log',
  sockets: '/tmp',
};

function sizeOf({ text, shared, files }: Section): number {
  const tokens = [text.http, text.stream, ...shared.http.values(), ...shared.stream.values()];
  return [...tokens.map(String), ...files.values()].reduce((sum, part) => sum + Buffer.byteLength(part), 0);
}

function judged(rendered: Section | Refusal, objection: Objection | undefined): Section | Refusal {
  if (isRefusal(rendered) || !objection) return rendered;
  const grounds = objection({ bytes: sizeOf(rendered), paths: [...rendered.files.keys()] });
  return grounds ? { plan: rendered.plan, ...grounds } : rendered;
}

/** A Balancer that is left out changes the listeners of the others, so those are rendered again. */
function renderAll(
  { balancers, listeners: all }: Revision,
  environment: Environment,
  objection?: Objection,
): Standalone {
  const listeners = indexListeners(all);
  const rendered = balancers.map((plan) => judged(renderSection(plan, listeners, environment), objection));
  const refusals = rendered.filter(isRefusal);
  const sections = rendered.filter((section): section is Section => !isRefusal(section));
  if (refusals.length > 0) {
    const plans = sections.map(({ plan }) => plan);
    const rest = renderAll({ balancers: plans, listeners: listenersFor(plans) }, environment, objection);
    return { ...rest, refusals: [...refusals, ...rest.refusals] };
  }
  const files = new Map(sections.flatMap((section) => [...section.files]));
  return { config: assemble(sections, listeners, environment).text, files, refusals };
}

/** The config for an nginx that no controller drives: members are written in, and keys are only referred to. */
export function renderStandalone(options: StandaloneOptions): Standalone {
  const {
    revision,
    objection,
    capabilities = STOCK,
    ipv6 = false,
    secretsFolder = DEFAULT_SECRETS_FOLDER,
    ...rest
  } = options;
  const environment: Environment = { ...rest, capabilities, ipv6, secretsFolder, layout: LAYOUT };
  return renderAll(revision, environment, objection);
}
