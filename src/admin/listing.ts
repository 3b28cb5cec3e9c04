import type { ResourceKind } from '../api/editor.js';
import type { Resource } from '../api/resources.js';
import type { Visit } from './parts.js';

const QUESTIONS_AT_ONCE = 8;

export type Of<Kind extends ResourceKind> = Extract<Resource, { kind: Kind }>;

/** With the status that this replica observes, and whoever may see them. */
export function observed<Kind extends ResourceKind>({ controller }: Visit, kind: Kind): Of<Kind>[] {
  return (kind === 'Balancer' ? controller.balancers() : controller.backendServers()) as Of<Kind>[];
}

/** The resources that the user may list, in one namespace or in all. */
export async function visible<Kind extends ResourceKind>(visit: Visit, kind: Kind, only?: string): Promise<Of<Kind>[]> {
  const all = observed(visit, kind);
  const items = only === undefined ? all : all.filter(({ metadata }) => metadata.namespace === only);
  if (await visit.editor.may('list', kind, only)) return items;
  const waiting = [...new Set(items.map(({ metadata }) => metadata.namespace))].values();
  const allowed = new Set<string>();
  const askInTurn = async (): Promise<void> => {
    for (const namespace of waiting) if (await visit.editor.may('list', kind, namespace)) allowed.add(namespace);
  };
  await Promise.all(Array.from({ length: QUESTIONS_AT_ONCE }, askInTurn));
  return items.filter(({ metadata }) => allowed.has(metadata.namespace));
}

/** A resource as the API gives it. */
export function published({ apiVersion, kind, metadata, spec, status }: Resource): object {
  return { apiVersion, kind, metadata, spec, status };
}
