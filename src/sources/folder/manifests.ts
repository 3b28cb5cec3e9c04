import { type Fault, type FieldPath, formatFault } from '../../api/fault.js';
import { isRecord } from '../../api/outline.js';
import { type Key, keyOf } from '../../api/resources.js';
import { checkEnvelope, intendedKind, type Kind, type WrittenMetadata } from './envelope.js';
import { type Problem, problemOf } from './problem.js';
import { decodeText, type Section, splitSections } from './text.js';
import { parseYaml } from './yaml.js';

const MAX_PROBLEMS = 100;

/** An object of a kind that Evenkeel reads, with a sound envelope. */
export interface Manifest {
  kind: Kind;
  key: Key;
  metadata: WrittenMetadata;
  /** As written, with the namespace filled in. */
  object: Record<string, unknown>;
  /** The line of a field or, if it is not there, of the nearest field around it. */
  lineOf: (path: FieldPath) => number;
}

export interface Manifests {
  manifests: Manifest[];
  problems: Problem[];
}

/** Text that slipped out of a Secret's data can be read as the name of a field, so only likely names are shown. */
function describe(kind: Kind, object: Record<string, unknown>, fault: Fault): string {
  const { name } = isRecord(object.metadata) ? object.metadata : {};
  const subject =
    object.kind === kind && typeof name === 'string' && /^[\w.-]{1,253}$/.test(name) ? `${kind} ${name}: ` : '';
  const hidden = kind === 'Secret' && fault.message.includes('indentation');
  const path = fault.path.map((step) => (!hidden && /^[\w./-]{1,40}$/.test(`${step}`) ? step : '(this field)'));
  return subject + formatFault({ ...fault, path });
}

function itemsOf(value: unknown): { items: unknown[]; path: FieldPath } | undefined {
  if (Array.isArray(value)) return { items: value, path: [] };
  if (!isRecord(value) || typeof value.kind !== 'string' || !value.kind.endsWith('List')) return undefined;
  return Array.isArray(value.items) ? { items: value.items, path: ['items'] } : undefined;
}

function collect(value: unknown, lineOf: Manifest['lineOf'], into: Manifests): void {
  if (value === null || into.problems.length >= MAX_PROBLEMS) return;
  const list = itemsOf(value);
  if (list) {
    list.items.forEach((item, index) => collect(item, (path) => lineOf([...list.path, index, ...path]), into));
  } else if (!isRecord(value)) {
    into.problems.push({ line: lineOf([]), message: 'is not a manifest, which has apiVersion, kind and metadata' });
  } else if (value.kind === 'List' && value.items !== null) {
    into.problems.push({ line: lineOf(['items']), message: 'items: must be a list of manifests' });
  } else {
    collectObject(value, lineOf, into);
  }
}

function collectObject(object: Record<string, unknown>, lineOf: Manifest['lineOf'], into: Manifests): void {
  const kind = intendedKind(object);
  if (kind === undefined) return;
  const { value: metadata, faults = [] } = checkEnvelope(kind, object);
  if (metadata) into.manifests.push({ kind, key: keyOf(metadata), metadata, object: { ...object, metadata }, lineOf });
  for (const fault of faults) into.problems.push({ line: lineOf(fault.path), message: describe(kind, object, fault) });
}

/** A fault in an envelope costs only that object. Broken YAML throws Unreadable. */
export function readSection(section: Section): Manifests {
  const found: Manifests = { manifests: [], problems: [] };
  for (const document of parseYaml(section)) collect(document.value, (path) => document.lineOf(path), found);
  return found;
}

/** Everything in a file. Never throws: a file with broken YAML has one problem and no manifests. */
export function readManifests(bytes: Buffer): Manifests {
  try {
    const sections = Array.from(splitSections(decodeText(bytes)), readSection);
    return {
      manifests: sections.flatMap(({ manifests }) => manifests),
      problems: sections.flatMap(({ problems }) => problems).slice(0, MAX_PROBLEMS),
    };
  } catch (error) {
    return { manifests: [], problems: [problemOf(error)] };
  }
}
