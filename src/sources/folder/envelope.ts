/** What an API server would check before a controller saw the object: kind, apiVersion, metadata and top-level fields. */
import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { type Fault, show } from '../../api/fault.js';
import { annotationsSchema, label, labelsSchema, objectName, port } from '../../api/fields.js';
import { isRecord } from '../../api/outline.js';
import { nearest, parse, type Parsed } from '../../api/parse.js';
import { API_VERSION, GROUP } from '../../api/resources.js';

const KINDS = {
  Balancer: { apiVersion: API_VERSION, fields: ['spec', 'status'] },
  BackendServer: { apiVersion: API_VERSION, fields: ['spec', 'status'] },
  Secret: { apiVersion: 'v1', fields: ['data', 'stringData', 'type', 'immutable'] },
  ConfigMap: { apiVersion: 'v1', fields: ['data', 'binaryData', 'immutable'] },
  Service: { apiVersion: 'v1', fields: ['spec', 'status'] },
  EndpointSlice: { apiVersion: 'discovery.k8s.io/v1', fields: ['addressType', 'endpoints', 'ports'] },
};

export type Kind = keyof typeof KINDS;

type Fields = Record<string, unknown>;

const MAX_DATA_BYTES = 2 ** 20;

const ignored = z.unknown().optional();

const metadataSchema = z.strictObject({
  name: objectName,
  namespace: label.default('default'),
  labels: labelsSchema.optional(),
  annotations: annotationsSchema.optional(),
  creationTimestamp: z.iso
    .datetime({ offset: true, error: 'must be a time such as "2025-01-31T12:00:00Z"' })
    .optional(),
  // What "kubectl get" adds.
  uid: ignored,
  generation: ignored,
  generateName: ignored,
  resourceVersion: ignored,
  selfLink: ignored,
  finalizers: ignored,
  ownerReferences: ignored,
  managedFields: ignored,
  deletionTimestamp: ignored,
  deletionGracePeriodSeconds: ignored,
});

export type WrittenMetadata = z.output<typeof metadataSchema>;

const ports = z.array(z.looseObject({ name: z.string().optional(), port: port.optional() })).max(1000);
const serviceSchema = z.looseObject({ ports: ports.optional() });
const sliceSchema = z.looseObject({
  addressType: z.enum(['IPv4', 'IPv6', 'FQDN']).optional(),
  ports: ports.optional(),
  endpoints: z.array(z.looseObject({ addresses: z.array(z.string()) })).optional(),
});

function resembles(written: unknown, wanted: string, edits: number): boolean {
  return typeof written === 'string' && distance(written.slice(0, 100).toLowerCase(), wanted.toLowerCase()) <= edits;
}

function found(value: unknown): string {
  return typeof value === 'string' ? `, not ${show(value)}` : '';
}

/** The kind that an object is or was meant to be. Undefined for one that belongs to some other program. */
export function intendedKind({ apiVersion, kind, metadata, spec }: Fields): Kind | undefined {
  const group = typeof apiVersion === 'string' && apiVersion.includes('/') ? apiVersion.split('/')[0] : undefined;
  const written = typeof kind === 'string' ? kind : '';
  if (resembles(group ?? apiVersion, GROUP, 4)) return nearest(written, ['Balancer', 'BackendServer']) as Kind;
  if (written === '') return (apiVersion ?? metadata ?? spec) === undefined ? undefined : 'Balancer';
  return (Object.keys(KINDS) as Kind[]).find(
    (name) =>
      resembles(written, name, 2) && (group === undefined || resembles(group, KINDS[name].apiVersion.slice(0, -3), 3)),
  );
}

function typeFaults(kind: Kind, object: Fields): Fault[] {
  const { apiVersion, fields } = KINDS[kind];
  const known = ['apiVersion', 'kind', 'metadata', ...fields];
  const unknown = Object.keys(object).find((name) => !known.includes(name));
  if (object.kind === undefined || object.kind === null) {
    const misspelt = Object.keys(object).find((name) => name !== 'kind' && resembles(name, 'kind', 2));
    if (misspelt) return [{ path: [misspelt], message: 'is not a known field; did you mean "kind"?' }];
    return [{ path: ['kind'], message: 'is required, such as "Balancer" or "BackendServer"' }];
  }
  if (object.kind !== kind) return [{ path: ['kind'], message: `is not a known kind; did you mean "${kind}"?` }];
  if (unknown !== undefined) {
    const meant = nearest(unknown, known) ?? '';
    const message = resembles(unknown, meant, 3) ? `did you mean "${meant}"?` : 'check its indentation';
    return [{ path: [unknown], message: `is not a known field; ${message}` }];
  }
  if (object.apiVersion === apiVersion) return [];
  return [{ path: ['apiVersion'], message: `must be "${apiVersion}"${found(object.apiVersion)}` }];
}

/** Does without the schemas, whose messages show values. */
function dataFaults(object: Fields, plain: string, encoded: string): Fault[] {
  let bytes = 0;
  for (const field of [plain, encoded]) {
    const values = object[field] ?? {};
    if (!isRecord(values)) return [{ path: [field], message: 'must be a mapping of names to text' }];
    for (const [name, value] of Object.entries(values)) {
      const path = [field, name];
      if (!/^[\w.-]{1,253}$/.test(name))
        return [{ path, message: 'must be named with letters, digits, "_", "." and "-"' }];
      if (value === null) continue;
      if (typeof value !== 'string') return [{ path, message: 'must be text (put it in quotes)' }];
      const bare = field === encoded ? value.replaceAll('\n', '') : undefined;
      if (bare !== undefined && (bare.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(bare))) {
        return [{ path, message: `must be base64; plain text goes under ${plain}` }];
      }
      bytes += bare === undefined ? Buffer.byteLength(value) : Buffer.byteLength(bare, 'base64');
      if (bytes > MAX_DATA_BYTES) return [{ path: [field], message: 'must hold at most 1 MiB, as in Kubernetes' }];
    }
  }
  return [];
}

function bodyFaults(kind: Kind, object: Fields): Fault[] {
  switch (kind) {
    case 'Secret':
      return dataFaults(object, 'stringData', 'data');
    case 'ConfigMap':
      return dataFaults(object, 'data', 'binaryData');
    case 'Service':
      return parse(serviceSchema, object.spec, ['spec']).faults ?? [];
    case 'EndpointSlice':
      return parse(sliceSchema, object, []).faults ?? [];
    default:
      // A file that is cut off after the metadata must not pass for a Balancer with every default.
      return (object.spec ?? null) === null ? [{ path: ['spec'], message: 'is required' }] : [];
  }
}

/** The spec of a Balancer or BackendServer is left to the plan, which reports its faults in status. */
export function checkEnvelope(kind: Kind, object: Fields): Parsed<WrittenMetadata> {
  const faults = typeFaults(kind, object);
  if (faults.length > 0) return { faults };
  const metadata = parse(metadataSchema, object.metadata, ['metadata']);
  faults.push(...(metadata.faults ?? []), ...bodyFaults(kind, object));
  return faults.length > 0 ? { faults } : metadata;
}
