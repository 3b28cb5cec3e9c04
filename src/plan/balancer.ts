import { normaliseHostname } from '../api/address.js';
import { portOf } from '../api/balancer.js';
import type { Key } from '../api/resources.js';
import type { Snapshot } from '../api/snapshot.js';
import { digest } from './digest.js';
import type { Draft, Version } from './draft.js';
import { findMaterial, type Materials } from './materials.js';
import type { BalancerPlan, Problem } from './model.js';
import { planPools, requiredPools } from './pools.js';
import { type Resolution, resolveMaterials } from './resolve.js';
import { planRoutes } from './routes.js';
import type { ServerVerdict } from './servers.js';

/** The verdict on a Balancer by itself, before it is held against the others and against nginx. */
export interface BalancerVerdict extends Pick<Draft, 'key' | 'resource' | 'invalid'> {
  /** What could be served, best first. */
  plans: readonly BalancerPlan[];
  /** What is wrong with the Secrets and ConfigMaps of the newest valid version. */
  unresolved?: Problem;
}

function idOf(key: Key): string {
  return `b${digest(key)}`;
}

function planVersion(
  draft: Draft,
  version: Version,
  resolution: Resolution,
  servers: readonly ServerVerdict[],
): BalancerPlan {
  const { spec, written, generation, namedPools } = version;
  const { namespace, name, uid, creationTimestamp } = draft.resource.metadata;
  const closed = !resolution.complete;
  const materials = closed ? {} : resolution.materials;
  const hostnames = [...new Set(spec.hostnames?.map((hostname) => normaliseHostname(hostname) ?? hostname))].sort();
  const owner = {
    key: draft.key,
    metadata: { namespace, name, uid, generation, creationTimestamp },
    spec,
    hostnames,
    materials,
  };
  const routes = planRoutes(spec);
  const names = [
    ...namedPools,
    ...routes.flatMap(({ pool }) => pool ?? []),
    ...(spec.pools ?? []).map((pool) => pool.name),
  ];
  const pools = closed ? [] : planPools(owner, names, servers);
  return {
    ...owner,
    id: idOf(draft.key),
    digest: digest(JSON.stringify([uid, creationTimestamp, generation, spec, materials, closed])),
    written,
    port: portOf(spec),
    closed,
    routes,
    pools,
    requiredPools: requiredPools(spec, routes, pools),
  };
}

/**
 * A renewed certificate can be sound and still be refused by nginx, as for a weak key. A renewal makes no new
 * generation, so the same version is on offer once more, with the certificates that it had.
 */
function beforeRenewal(resolution: Resolution, kept: Materials): Resolution[] {
  const present = Object.entries(resolution.materials.certificate ?? {});
  const previous = present.flatMap(([name, { chain }]) => {
    const old = findMaterial(kept, 'certificate', name);
    return old && old.chain !== chain ? [[name, old] as const] : [];
  });
  if (!resolution.complete || previous.length === 0) return [];
  const certificate = Object.fromEntries([...present, ...previous]);
  return [{ ...resolution, materials: { ...resolution.materials, certificate } }];
}

export function planBalancer(
  draft: Draft,
  servers: readonly ServerVerdict[],
  snapshot: Pick<Snapshot, 'data'>,
): BalancerVerdict {
  const resolved = draft.versions.map(
    (version) => [version, resolveMaterials(version.uses, snapshot, draft.kept)] as const,
  );
  const plans = resolved.flatMap(([version, resolution]) =>
    [resolution, ...beforeRenewal(resolution, draft.kept)].map((each) => planVersion(draft, version, each, servers)),
  );
  return {
    key: draft.key,
    resource: draft.resource,
    invalid: draft.invalid,
    unresolved: resolved[0]?.[1].unresolved,
    plans: plans.sort((a, b) => Number(a.closed) - Number(b.closed)),
  };
}
