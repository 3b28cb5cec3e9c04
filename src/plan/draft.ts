import { type BalancerSpec, balancerSpecSchema, parseBalancerSpec, portOf } from '../api/balancer.js';
import type { Fault, FieldPath } from '../api/fault.js';
import type { MaterialType } from '../api/fields.js';
import { isRecord, outlineOf, walk } from '../api/outline.js';
import { type Balancer, DEFAULT_CLASS, type Key, keyOf, type Reference } from '../api/resources.js';
import { textAt } from '../api/written.js';
import { type Materials, READERS } from './materials.js';
import type { LastGood, Problem } from './model.js';
import type { Policy } from './policy.js';
import { unreadableProblem } from './servers.js';

export interface MaterialUse {
  type: MaterialType;
  name: string;
  reference: Reference;
  /** The field that names it. */
  path: FieldPath;
  /** A key that it should have, and the field that names that. */
  key?: { name: string; path: FieldPath };
}

/** A spec that passed validation, and what it names. */
export interface Version {
  generation: number;
  written: unknown;
  spec: BalancerSpec;
  uses: readonly MaterialUse[];
  /** The pools that its fields send requests to. */
  namedPools: readonly string[];
}

/** All that can be said of a Balancer before anything that it refers to has been read. */
export interface Draft {
  key: Key;
  resource: Balancer;
  /** The present version if it is valid, then the last good one if that is another. */
  versions: readonly Version[];
  /** The materials of the last good version. */
  kept: Materials;
  invalid?: Problem;
}

function policyFaults(spec: BalancerSpec, policy: Policy): Fault[] {
  const ports: [FieldPath, number | undefined][] = [
    [['spec', 'port'], portOf(spec)],
    [['spec', 'tls', 'redirect', 'port'], spec.tls?.redirect?.port],
  ];
  return ports
    .filter(([, port]) => port !== undefined && policy.ownPorts.has(port))
    .map(([path, port]) => ({ path, message: `${port} is Evenkeel's own port; choose another` }));
}

/** `path` is that of the material's name, below `spec`. */
function wantedKey(spec: BalancerSpec, path: FieldPath, keyField: string | undefined): MaterialUse['key'] {
  if (keyField === undefined) return undefined;
  const keyPath = path.with(-1, keyField);
  const name = textAt(spec, ...keyPath);
  return name === undefined ? undefined : { name, path: ['spec', ...keyPath] };
}

function readVersion(written: unknown, generation: number, namespace: string, policy: Policy): Version | Fault[] {
  const { value: spec, faults = [] } = parseBalancerSpec(written);
  if (spec) faults.push(...policyFaults(spec, policy));
  if (!spec || faults.length > 0) return faults;
  const uses: MaterialUse[] = [];
  const namedPools: string[] = [];
  walk(outlineOf(balancerSpecSchema), spec, (outline, name, path) => {
    if (typeof name !== 'string') return;
    if (outline['x-evenkeel-pool']) namedPools.push(name);
    const type = outline['x-evenkeel-material'];
    if (!type) return;
    const reference = { kind: READERS[type].kind, key: keyOf({ namespace, name }) };
    const key = wantedKey(spec, path, outline['x-evenkeel-key-field']);
    uses.push({ type, name, reference, path: ['spec', ...path], key });
  });
  return { generation, written, spec, uses, namedPools };
}

export function draftBalancer(resource: Balancer, lastGood: LastGood | undefined, policy: Policy): Draft {
  const { namespace, generation, uid } = resource.metadata;
  const last = lastGood?.uid === uid ? lastGood : undefined;
  const present = readVersion(resource.spec, generation, namespace, policy);
  const previous =
    last && last.generation !== generation ? readVersion(last.spec, last.generation, namespace, policy) : [];
  const faults = Array.isArray(present) ? present : undefined;
  return {
    key: keyOf(resource.metadata),
    resource,
    versions: [present, previous].filter((version): version is Version => !Array.isArray(version)),
    kept: last?.materials ?? {},
    invalid: unreadableProblem(resource.unreadable) ?? (faults && { reason: 'InvalidSpec', faults }),
  };
}

export function referencesOf(draft: Draft): Reference[] {
  return draft.versions.flatMap(({ uses }) => uses.map(({ reference }) => reference));
}

/** Read from the spec as written, so that only one install reports on a Balancer that is broken elsewhere. */
export function classOf({ spec }: Balancer): string {
  return isRecord(spec) && typeof spec.className === 'string' ? spec.className : DEFAULT_CLASS;
}
