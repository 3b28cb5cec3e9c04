/** Checks what a user wants stored, as strictly as an API server and the controller together would. */
import { createHash } from 'node:crypto';
import { z } from 'zod';
import { parseBackendServerSpec } from '../api/backend-server.js';
import { parseBalancerSpec } from '../api/balancer.js';
import { isRejection, Rejection, type ResourceKind, type Written } from '../api/editor.js';
import { type Fault, show } from '../api/fault.js';
import { annotationsSchema, label, labelsSchema, objectName } from '../api/fields.js';
import { applyPatch } from '../api/merge-patch.js';
import { isRecord } from '../api/outline.js';
import { parse } from '../api/parse.js';
import { API_VERSION, DEFAULT_CLASS, type Resource } from '../api/resources.js';
import { listOf } from '../api/rules.js';
import { textAt, valueAt } from '../api/written.js';
import type { AdminParts } from './parts.js';
import { holdsKey, requireNoKey } from './private-keys.js';

const MAX_DEPTH = 32;

export const metadataSchema = z.strictObject({
  name: objectName,
  namespace: label.optional().describe('As in the path, if given.'),
  labels: labelsSchema.optional(),
  annotations: annotationsSchema.optional(),
  resourceVersion: z.string().optional().describe('In a write: the change is made only to this version.'),
  uid: z.string().optional().describe('Ignored in a write.'),
  generation: z.int().optional().describe('Ignored in a write.'),
  creationTimestamp: z.string().optional().describe('Ignored in a write.'),
});

function envelopeOf(kind: ResourceKind) {
  return z.strictObject({
    apiVersion: z.literal(API_VERSION).optional(),
    kind: z.literal(kind).optional(),
    metadata: metadataSchema,
    spec: z.unknown().optional(),
    status: z.unknown().optional(),
  });
}

const ENVELOPES = { Balancer: envelopeOf('Balancer'), BackendServer: envelopeOf('BackendServer') };

/** Refuses what would overflow the stack of any code that walks it. */
export function requireShallow(value: unknown, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > MAX_DEPTH) throw new Rejection(400, `the manifest is nested more than ${MAX_DEPTH} levels deep`);
  for (const child of Object.values(value)) requireShallow(child, depth + 1);
}

function documentsIn({ readers }: AdminParts, text: string): unknown[] {
  try {
    return readers.yaml(text);
  } catch (error) {
    if (!isRejection(error) || !holdsKey(text)) throw error;
    throw new Rejection(400, 'the YAML cannot be parsed; the reason is left out, as it could quote the private key');
  }
}

/** The one document in YAML text. */
export function soleDocument(parts: AdminParts, text: string): unknown {
  const documents = documentsIn(parts, text).filter((value) => value !== null);
  if (documents.length !== 1) throw new Rejection(400, `give one manifest, not ${documents.length}`);
  requireShallow(documents[0]);
  return documents[0];
}

/** What a new Balancer's spec needs to belong to this install. */
export function classField({ className }: AdminParts): { className?: string } {
  return className === DEFAULT_CLASS ? {} : { className };
}

function placeFaults({ namespaces, className }: AdminParts, { kind, metadata, spec }: Written): Fault[] {
  const faults: Fault[] = [];
  if (namespaces.length > 0 && !namespaces.includes(metadata.namespace)) {
    const message = `this install serves only ${listOf(namespaces, 'and')}`;
    faults.push({ path: ['metadata', 'namespace'], message });
  }
  if (kind === 'Balancer' && (textAt(spec, 'className') ?? DEFAULT_CLASS) !== className) {
    faults.push({ path: ['spec', 'className'], message: `must be "${className}", the class of this install` });
  }
  return faults;
}

/** `fixed` is what the manifest's metadata may leave out and may not contradict. */
export function checkManifest(
  parts: AdminParts,
  kind: ResourceKind,
  manifest: unknown,
  fixed: { namespace?: string; name?: string },
): Written {
  if (!isRecord(manifest)) throw new Rejection(422, `a manifest is a mapping with metadata and spec`);
  requireNoKey(manifest);
  const given = { ...manifest, metadata: applyPatch(fixed, manifest.metadata ?? {}) };
  const envelope = parse(ENVELOPES[kind], given, []);
  const spec = applyPatch({}, manifest.spec ?? {});
  const faults = [
    ...(envelope.faults ?? []),
    ...Object.entries(fixed)
      .filter(([field, value]) => valueAt(given, ['metadata', field]) !== value)
      .map(([field, value]) => ({
        path: ['metadata', field],
        message: `must be ${show(value)}; it cannot be changed`,
      })),
    ...((kind === 'Balancer' ? parseBalancerSpec(spec) : parseBackendServerSpec(spec)).faults ?? []),
  ];
  if (!envelope.value || faults.length > 0) throw Rejection.invalid(faults);
  const { name, namespace = 'default', labels, annotations } = envelope.value.metadata;
  const metadata = { name, namespace, ...(labels && { labels }), ...(annotations && { annotations }) };
  const misplaced = placeFaults(parts, { kind, metadata, spec });
  if (misplaced.length > 0) throw Rejection.invalid(misplaced);
  return { kind, metadata, spec };
}

/** What its author wrote, as a manifest. */
export function manifestOf({ kind, metadata: { name, namespace, labels, annotations }, spec }: Written): Written {
  const metadata = { name, namespace, ...(labels && { labels }), ...(annotations && { annotations }) };
  return { apiVersion: API_VERSION, kind, metadata, spec } as Written;
}

/** Changes with all that an author can change. Unlike a resourceVersion, it stays when only the status is written. */
export function versionOf(resource: Resource): string {
  const content = JSON.stringify([resource.metadata.uid, manifestOf(resource)]);
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

/** Somebody else has changed the resource since the user saw it. */
export class Conflict extends Rejection {
  constructor(readonly current: Resource) {
    super(409, `${current.kind} ${current.metadata.name} has been changed since you read it; read it again`);
  }
}

export function requireVersion(current: Resource, version: string): void {
  if (version !== versionOf(current)) throw new Conflict(current);
}
