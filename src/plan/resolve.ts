import type { Fault, FieldPath } from '../api/fault.js';
import type { MaterialType } from '../api/fields.js';
import type { Data } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import { MaterialError } from './certificates.js';
import type { MaterialUse } from './draft.js';
import { findMaterial, type Materials, READERS } from './materials.js';
import type { Problem } from './model.js';

export interface Resolution {
  materials: Materials;
  /** Whether every use has a material, be it the present one or a stand-in. */
  complete: boolean;
  unresolved?: Problem;
}

type Outcome = { material?: unknown; reason?: string; message?: string; path?: FieldPath };

/** Reading a key pair takes a millisecond, and a Balancer is planned again whenever one of its BackendServers changes. */
const readings = new WeakMap<Data, Partial<Record<MaterialType, unknown>>>();

function read(type: MaterialType, data: Data): unknown {
  const known = readings.get(data) ?? {};
  readings.set(data, known);
  return (known[type] ??= READERS[type].read(data));
}

function resolveOne(
  { type, name, reference, key }: MaterialUse,
  snapshot: Pick<Snapshot, 'data'>,
  kept: Materials,
): Outcome {
  const { kind, keepsLastGood, whenAbsent } = READERS[type];
  const data = snapshot.data(reference);
  if (!data) {
    const message = `${kind} ${reference.key} does not exist; create it or name another`;
    return { material: whenAbsent, reason: `${kind}NotFound`, message };
  }
  try {
    const material = read(type, data);
    if (!key || Object.hasOwn(data, key.name)) return { material };
    const message = `${kind} ${reference.key} has no key ${key.name}; add it or name another`;
    return { material, reason: `Invalid${kind}`, message, path: key.path };
  } catch (error) {
    const material = keepsLastGood ? findMaterial(kept, type, name) : undefined;
    // A library's message might quote the Secret.
    const cause = error instanceof MaterialError ? error.message : 'its contents cannot be read';
    const message = `${kind} ${reference.key}: ${cause}${material ? ' (its previous contents stay in use)' : ''}`;
    return { material, reason: `Invalid${kind}`, message };
  }
}

export function resolveMaterials(
  uses: readonly MaterialUse[],
  snapshot: Pick<Snapshot, 'data'>,
  kept: Materials,
): Resolution {
  const materials: Partial<Record<MaterialType, Record<string, unknown>>> = {};
  const faults: Fault[] = [];
  let firstReason: string | undefined;
  let complete = true;
  for (const use of uses) {
    const { material, reason, message, path = use.path } = resolveOne(use, snapshot, kept);
    if (material === undefined) complete = false;
    else (materials[use.type] ??= {})[use.name] = material;
    if (message) faults.push({ path, message });
    firstReason ??= reason;
  }
  const unresolved = firstReason === undefined ? undefined : { reason: firstReason, faults };
  return { materials: materials as Materials, complete, unresolved };
}
