/** What the console and the API both do to resources. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Context } from 'hono';
import { findCondition } from '../api/conditions.js';
import { type Kept, type KeyPair, Rejection, type ResourceKind, type Verb, type WriteOptions } from '../api/editor.js';
import { label, objectName } from '../api/fields.js';
import { applyPatch } from '../api/merge-patch.js';
import { DEFAULT_CLASS, type Key, keyOf, type Resource } from '../api/resources.js';
import { textAt } from '../api/written.js';
import { PurgeError, type PurgeResult } from '../controller/purge/purger.js';
import { observed, type Of } from './listing.js';
import { checkManifest, classField } from './manifest.js';
import type { Visit } from './parts.js';
import { holdsKey, NO_KEY } from './private-keys.js';

/** How long a write waits for this replica to see it, so that the next read shows it. */
const SEEN_WITHIN_MS = 2000;
const POLL_MS = 25;

export interface Named {
  namespace: string;
  name: string;
}

export function namedIn({ req }: Context): Named {
  return { namespace: req.param('namespace') ?? '', name: req.param('name') ?? '' };
}

/** Names come from URLs, and go into paths of the API server and of files. */
function requireServed({ namespaces }: Visit, kind: string, named: Named): Key {
  const sound = label.safeParse(named.namespace).success && objectName.safeParse(named.name).success;
  if (sound && (namespaces.length === 0 || namespaces.includes(named.namespace))) return keyOf(named);
  throw Rejection.absent(kind, keyOf(named));
}

export async function requireRight(
  { editor }: Visit,
  verb: Verb,
  kind: ResourceKind,
  named: Partial<Named>,
): Promise<void> {
  if (await editor.may(verb, kind, named.namespace, named.name)) return;
  const right = `${verb} on ${kind.toLowerCase()}s in namespace ${named.namespace}`;
  throw new Rejection(403, `${editor.user} is not allowed to do this; it takes the RBAC verb ${right}`);
}

function requireStarted(visit: Visit): void {
  if (!visit.started()) throw new Rejection(503, 'Evenkeel is still starting; try again in a moment');
}

function requireOwn({ className }: Visit, { kind, metadata, spec }: Resource): void {
  if (kind === 'BackendServer' || (textAt(spec, 'className') ?? DEFAULT_CLASS) === className) return;
  throw new Rejection(404, `Balancer ${keyOf(metadata)} belongs to another install, with another --class`);
}

function observedAs(visit: Visit, kind: ResourceKind, { namespace, name }: Named): Resource | undefined {
  return observed(visit, kind).find(({ metadata }) => metadata.name === name && metadata.namespace === namespace);
}

/** With the status that this replica observes, which is never older than the stored one. */
function withStatus(visit: Visit, kept: Kept): Kept {
  const seen = observedAs(visit, kept.kind, kept.metadata);
  return seen?.metadata.uid === kept.metadata.uid ? ({ ...kept, status: seen.status } as Kept) : kept;
}

export function isObserved({ metadata, status }: Resource): boolean {
  return (status?.observedGeneration ?? -1) >= metadata.generation;
}

export function isReady(resource: Resource): boolean {
  return isObserved(resource) && findCondition(resource.status?.conditions, 'Ready')?.status === 'True';
}

async function until(condition: () => boolean, limitMs: number, signal?: AbortSignal): Promise<void> {
  const deadline = performance.now() + limitMs;
  for (let pause = POLL_MS; !condition() && performance.now() < deadline && !signal?.aborted; pause += POLL_MS / 5) {
    await sleep(Math.min(pause, deadline - performance.now()));
  }
}

/** Gives the resource once it is Ready, or as it is when the time is up. */
export async function awaitReady(visit: Visit, kept: Kept, limitMs: number, signal: AbortSignal): Promise<Kept> {
  await until(() => isReady(withStatus(visit, kept)), limitMs, signal);
  return withStatus(visit, kept);
}

async function recorded(visit: Visit, action: string, kept: Kept, options?: WriteOptions): Promise<Kept> {
  if (options?.dryRun) return kept;
  visit.log.info({ kind: kept.kind, resource: keyOf(kept.metadata), user: visit.editor.user }, action);
  await until(() => isObserved(withStatus(visit, kept)), SEEN_WITHIN_MS);
  return withStatus(visit, kept);
}

export async function read<Kind extends ResourceKind>(
  visit: Visit,
  kind: Kind,
  named: Named,
): Promise<Kept & Of<Kind>> {
  requireStarted(visit);
  const kept = await visit.editor.read(kind, requireServed(visit, kind, named));
  requireOwn(visit, kept);
  return withStatus(visit, kept) as Kept & Of<Kind>;
}

/** A Balancer that names no class gets this install's. */
export async function create(
  visit: Visit,
  kind: ResourceKind,
  manifest: unknown,
  fixed: Partial<Named>,
  options?: WriteOptions,
): Promise<Kept> {
  requireStarted(visit);
  const classed = kind === 'Balancer' ? applyPatch({ spec: classField(visit) }, manifest) : manifest;
  const written = checkManifest(visit, kind, classed, fixed);
  return recorded(visit, 'created on the admin port', await visit.editor.create(written, options), options);
}

/** `change` gives the manifest as it is to be. It may be asked again if the resource changes meanwhile. */
export async function update(
  visit: Visit,
  kind: ResourceKind,
  { namespace, name }: Named,
  change: (current: Kept) => unknown,
  options?: WriteOptions,
): Promise<Kept> {
  requireStarted(visit);
  const kept = await visit.editor.update(
    kind,
    requireServed(visit, kind, { namespace, name }),
    (current) => {
      requireOwn(visit, current);
      return checkManifest(visit, kind, change(current), { namespace, name });
    },
    options,
  );
  return recorded(visit, 'changed on the admin port', kept, options);
}

export async function remove(
  visit: Visit,
  kind: ResourceKind,
  named: Named,
  check: (current: Kept) => void,
): Promise<void> {
  requireStarted(visit);
  const key = requireServed(visit, kind, named);
  await visit.editor.remove(kind, key, (current) => {
    requireOwn(visit, current);
    check(current);
  });
  visit.log.info({ kind, resource: key, user: visit.editor.user }, 'deleted on the admin port');
  await until(() => observedAs(visit, kind, named) === undefined, SEEN_WITHIN_MS);
}

export async function storeCertificate(visit: Visit, secret: Named, pair: KeyPair, replace: boolean): Promise<void> {
  requireStarted(visit);
  const key = requireServed(visit, 'Secret', secret);
  await visit.editor.storeCertificate(key, pair, replace);
  visit.log.info({ kind: 'Secret', resource: key, user: visit.editor.user }, 'stored on the admin port');
}

/** A purge changes what clients get, so it takes the right to change the Balancer. */
export async function purge(visit: Visit, balancer: Named, url: string): Promise<PurgeResult> {
  const key = requireServed(visit, 'Balancer', balancer);
  await requireRight(visit, 'patch', 'Balancer', balancer);
  if (!observedAs(visit, 'Balancer', balancer)) throw Rejection.absent('Balancer', key);
  if (holdsKey(url)) throw new Rejection(400, `the path ${NO_KEY}`);
  const outcome = await visit.purging.purge(key, url).catch((error: unknown) => {
    throw error instanceof PurgeError ? new Rejection(error.status, error.message) : error;
  });
  visit.log.info({ kind: 'Balancer', resource: key, user: visit.editor.user }, 'purged on the admin port');
  return outcome;
}
