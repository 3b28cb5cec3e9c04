import { z } from 'zod';
import type { Fault, FieldPath } from './fault.js';
import { hostname, label, port } from './fields.js';
import { outlineOf, walk } from './outline.js';
import { parse, type Parsed } from './parse.js';
import { allBut, HTTP_PROTOCOLS, onlyFor, type Protocol, PROTOCOLS, TLS_PROTOCOLS } from './protocols.js';
import { DEFAULT_CLASS } from './resources.js';
import { listOf, type Rule, withRules } from './rules.js';
import { httpSettings } from './settings/http.js';
import { passingFaults } from './settings/passing-faults.js';
import { type PoolSettings, poolSettings, poolSettingsFaults, poolsSchema } from './settings/pool.js';
import { routesSchema } from './settings/routes.js';
import { carriedAs, PINNING_FAULT, streamPoolFaults, survivesPinning } from './settings/stream-faults.js';
import { tlsSchema } from './settings/tls.js';

const fields = z.strictObject({
  className: label.default(DEFAULT_CLASS).describe('Which install serves this Balancer: the one with this --class.'),
  protocol: z
    .enum(PROTOCOLS)
    .default('HTTP')
    .describe('What clients speak. TLS ends at nginx and carries anything; TLSPassthrough ends at the member.'),
  port: port
    .optional()
    .describe('The port to listen on: 80 for HTTP and 443 for HTTPS unless set. Other protocols need it.'),
  hostnames: onlyFor(allBut('TCP', 'UDP'), z.array(hostname).max(10_000))
    .optional()
    .describe(
      'Exact names, or *.example.com for any name below it. Balancers share a port by hostname; one with none gets what no other claims.',
    ),
  acceptProxyProtocol: onlyFor(allBut('UDP'), z.boolean())
    .optional()
    .describe(
      "Requires a PROXY protocol header on each connection. Its address is believed from the operator's trusted proxies only. Balancers on one port must agree.",
    ),
  tls: onlyFor(TLS_PROTOCOLS, tlsSchema).optional(),
  routes: onlyFor(HTTP_PROTOCOLS, routesSchema).optional(),
  pools: poolsSchema.optional(),
  ...poolSettings,
  ...httpSettings,
});

export type BalancerSpec = z.output<typeof fields>;

export function portOf(spec: BalancerSpec): number {
  return spec.port ?? (spec.protocol === 'HTTPS' ? 443 : 80);
}

/** The Balancer's pool settings, each replaced by the one in `pools[]` where that gives it. */
export function settingsOfPool(spec: BalancerSpec, name: string | undefined): PoolSettings {
  const own = spec.pools?.find((pool) => pool.name === name);
  const names = Object.keys(poolSettings) as (keyof PoolSettings)[];
  return Object.fromEntries(
    names.map((field) => [field, own?.[field] ?? spec[field]]).filter(([, value]) => value !== undefined),
  );
}

/** CEL that is true when the Balancer's protocol, with its default, is among `protocols`. */
export function protocolIn(protocols: readonly Protocol[]): string {
  return `(has(self.protocol) ? self.protocol : 'HTTP') in [${protocols.map((name) => `'${name}'`).join(', ')}]`;
}

const rules: Rule<BalancerSpec>[] = [
  {
    cel: `has(self.port) || ${protocolIn(HTTP_PROTOCOLS)}`,
    holds: (spec) => spec.port !== undefined || HTTP_PROTOCOLS.includes(spec.protocol),
    message: 'only HTTP and HTTPS have a default port; set port',
    path: ['port'],
  },
  {
    cel: `has(self.tls) || !(${protocolIn(TLS_PROTOCOLS)})`,
    holds: (spec) => spec.tls !== undefined || !TLS_PROTOCOLS.includes(spec.protocol),
    message: `protocol ${listOf(TLS_PROTOCOLS, 'or')} needs tls.secretName, the Secret with the certificate`,
    path: ['tls'],
  },
  {
    cel: '!has(self.tls) || !has(self.tls.redirect) || (has(self.tls.redirect.port) ? self.tls.redirect.port : 80) != (has(self.port) ? self.port : 443)',
    holds: (spec) => spec.tls?.redirect?.port !== portOf(spec) || spec.protocol !== 'HTTPS',
    message: 'tls.redirect.port is the plain HTTP port and must differ from port',
    path: ['tls', 'redirect', 'port'],
  },
];

export const balancerSpecSchema = withRules(fields, rules).describe(
  'A port and hostnames that nginx serves, and how their traffic reaches BackendServers.',
);

export function protocolFaultMessage(protocols: readonly Protocol[]): string {
  return `applies only to protocol ${listOf(protocols, 'or')}; remove it or change spec.protocol`;
}

/** Looks at the spec as written, so that a default is never blamed. */
function protocolFaults(written: unknown, spec: BalancerSpec): Fault[] {
  const faults: Fault[] = [];
  walk(outlineOf(balancerSpecSchema), written, ({ 'x-evenkeel-protocols': protocols }, value, path) => {
    if (value === null || !protocols) return;
    const at = ['spec', ...path];
    if (faults.some((outer) => outer.path.every((step, index) => step === at[index]))) return;
    if (!protocols.includes(spec.protocol)) faults.push({ path: at, message: protocolFaultMessage(protocols) });
    else if (!protocols.includes(carriedAs(spec)) && !survivesPinning(path, value))
      faults.push({ path: at, message: PINNING_FAULT });
  });
  return faults;
}

/** Each pool's settings are checked as merged. A fault is blamed on `pools[]` only if the Balancer's own do not have it. */
function poolFaults(spec: BalancerSpec): Fault[] {
  const faultsOf = (name: string | undefined, root: FieldPath): Fault[] =>
    poolSettingsFaults(settingsOfPool(spec, name), carriedAs(spec)).map(({ path, message }) => ({
      path: [...root, ...path],
      message,
    }));
  const own = faultsOf(undefined, ['spec']);
  return own.length > 0
    ? own
    : (spec.pools ?? []).flatMap(({ name }, index) => faultsOf(name, ['spec', 'pools', index]));
}

export function parseBalancerSpec(spec: unknown): Parsed<BalancerSpec> {
  const parsed = parse(balancerSpecSchema, spec ?? {}, ['spec']);
  if (parsed.faults) return parsed;
  const { value } = parsed;
  const faults = [
    ...protocolFaults(spec, value),
    ...streamPoolFaults(value),
    ...poolFaults(value),
    ...passingFaults(value, (name) => settingsOfPool(value, name)),
  ];
  return faults.length > 0 ? { faults } : parsed;
}
