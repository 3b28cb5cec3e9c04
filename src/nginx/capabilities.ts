import type { Fault, FieldPath } from '../api/fault.js';

/** What an nginx binary can do, read once from `nginx -V`. */
export interface Capabilities {
  version: string;
  features: ReadonlySet<Feature>;
  /** Optional modules by their configure name (`http_ssl`, `stream`), and how each was built. */
  modules: ReadonlyMap<string, 'static' | 'dynamic'>;
  /** Default modules that were left out. */
  without: ReadonlySet<string>;
  /** Where dynamic modules are. */
  modulesPath: string;
}

const OLDEST_VERSION = '1.22.0';

/** The release of open-source nginx that brought each feature. */
const SINCE = {
  http2Directive: '1.25.1',
  streamPass: '1.25.5',
  resolve: '1.27.3',
  keepaliveMinTimeout: '1.27.4',
  protocolsByName: '1.29.2',
  requestPort: '1.29.3',
  sticky: '1.29.6',
  keepaliveByDefault: '1.29.7',
  leastTime: '1.31.0',
} as const;

export type Feature = keyof typeof SINCE;

/** Thrown while rendering a Balancer that asks for more than this nginx or its operator offers. */
export class Unsupported extends Error {
  readonly fault: Fault;

  constructor(path: FieldPath, message: string) {
    super(message);
    this.fault = { path, message };
  }
}

function isAtLeast(version: string, wanted: string): boolean {
  const ordinal = (text: string): number => text.split('.').reduce((sum, part) => sum * 1000 + Number(part), 0);
  return ordinal(version) >= ordinal(wanted);
}

export function parseCapabilities(output: string, modulesPath?: string): Capabilities {
  const version = /^nginx version: \S+?\/(\d+\.\d+\.\d+)/m.exec(output)?.[1];
  if (version === undefined) throw new Error(`"nginx -V" printed no version: ${output.trim().slice(0, 200)}`);
  if (!isAtLeast(version, OLDEST_VERSION))
    throw new Error(`nginx ${version} is too old: install ${OLDEST_VERSION} or later`);
  const option = (name: string): string | undefined => new RegExp(`--${name}=(\\S+)`).exec(output)?.[1];
  const built = [...output.matchAll(/--with-(\w+?)(?:_module)?(=dynamic)?(?=\s|$)/g)];
  return {
    version,
    features: new Set((Object.keys(SINCE) as Feature[]).filter((feature) => isAtLeast(version, SINCE[feature]))),
    modules: new Map(built.map(([, name = '', dynamic]) => [name, dynamic ? 'dynamic' : 'static'])),
    without: new Set([...output.matchAll(/--without-(\w+?)(?:_module)?(?=\s|$)/g)].map(([, name = '']) => name)),
    modulesPath: modulesPath ?? option('modules-path') ?? `${option('prefix') ?? '/usr/local/nginx'}/modules`,
  };
}

export function has(capabilities: Capabilities, feature: Feature): boolean {
  return capabilities.features.has(feature);
}

export function requireFeature(capabilities: Capabilities, feature: Feature, path: FieldPath): void {
  if (has(capabilities, feature)) return;
  throw new Unsupported(path, `needs nginx ${SINCE[feature]} or later, and this is ${capabilities.version}`);
}

export function requireModule(capabilities: Capabilities, module: string, path: FieldPath): void {
  if (capabilities.modules.has(module)) return;
  throw new Unsupported(path, `needs an nginx built with the ${module} module, which this one lacks`);
}
