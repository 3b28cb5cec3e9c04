/** Materials are the checked contents of the Secrets and ConfigMaps that a Balancer names. */
import type { MaterialType } from '../api/fields.js';
import type { Data } from '../api/resources.js';
import { type Certificate, MaterialError, readCertificates, readKeyPair } from './certificates.js';

/** Every material is plain JSON, since last good versions are stored. */
export interface MaterialOf {
  certificate: Certificate;
  /** PEM certificates to trust. */
  authority: string;
  /** `user:hash` lines. */
  passwords: string;
  /** File name to base64. */
  files: Record<string, string>;
}

/** By type, then by the name of the Secret or ConfigMap. */
export type Materials = { readonly [Type in MaterialType]?: Readonly<Record<string, MaterialOf[Type]>> };

interface Reader<Material> {
  kind: 'Secret' | 'ConfigMap';
  /** Throws a MaterialError. */
  read(data: Data): Material;
  /** Whether the previous contents stand in for broken ones. Never for what decides who gets in. */
  keepsLastGood: boolean;
  /** What stands in when the object does not exist. Without it the Balancer is closed. */
  whenAbsent?: Material;
}

function entry(data: Data, name: string): Buffer {
  const content = data[name];
  if (content === undefined) throw new MaterialError(`it has no key ${name}; add it`);
  return content;
}

/** A worker computes the hash for every request and serves nobody meanwhile, so the cost that a hash names is bounded. */
const AFFORDABLE_HASH =
  /^(\{(PLAIN|SHA|SSHA)\}|\$(apr1|1)\$|\$2[aby]\$(0[4-9]|10)\$|\$[56]\$(?!rounds=(?!\d{4,5}\$))|[./0-9A-Za-z]{13}(:|$))/;

function readPasswords(data: Data): string {
  const lines = entry(data, 'auth')
    .toString()
    .replace(/^\ufeff/, '')
    .split(/\r?\n/)
    .map((line) => line.trim());
  const broken = lines.findIndex((line) => !/^(#.*|[^:]+:.+|)$/.test(line));
  if (broken >= 0) throw new MaterialError(`line ${broken + 1} of auth is not "user:hash"; write it with htpasswd`);
  const costly = lines.findIndex((line) => /^[^#]/.test(line) && !AFFORDABLE_HASH.test(line.replace(/^[^:]+:/, '')));
  if (costly >= 0) {
    throw new MaterialError(
      `line ${costly + 1} of auth has a hash that is unknown or too slow to check on every request; use "htpasswd -B" with a cost of at most 10`,
    );
  }
  return `${lines.join('\n')}\n`;
}

function readFiles(data: Data): Record<string, string> {
  const names = Object.keys(data).sort();
  if (names.some((name) => !/^[\w.-]{1,253}$/.test(name) || name === '.' || name.startsWith('..'))) {
    throw new MaterialError('its keys must be file names made of letters, digits, "-", "_" and "."');
  }
  return Object.fromEntries(names.map((name) => [name, entry(data, name).toString('base64')]));
}

export const READERS: { [Type in MaterialType]: Reader<MaterialOf[Type]> } = {
  certificate: {
    kind: 'Secret',
    read: (data) => readKeyPair(entry(data, 'tls.crt'), entry(data, 'tls.key')),
    keepsLastGood: true,
  },
  authority: {
    kind: 'Secret',
    read: (data) => readCertificates(entry(data, 'ca.crt'), 'ca.crt').map(String).join(''),
    keepsLastGood: false,
  },
  passwords: { kind: 'Secret', read: readPasswords, keepsLastGood: false },
  files: { kind: 'ConfigMap', read: readFiles, keepsLastGood: true, whenAbsent: {} },
};

export function findMaterial<Type extends MaterialType>(
  materials: Materials,
  type: Type,
  name: string,
): MaterialOf[Type] | undefined {
  const named = materials[type] as Record<string, MaterialOf[Type]> | undefined;
  return named && Object.hasOwn(named, name) ? named[name] : undefined;
}

/** A plan that is not closed has every material that its spec names. */
export function material<Type extends MaterialType>(materials: Materials, type: Type, name: string): MaterialOf[Type] {
  const found = findMaterial(materials, type, name);
  if (found === undefined) throw new Error(`the plan has no ${type} from "${name}"`);
  return found;
}
