/** JSON merge patches (RFC 7386): a mapping changes the fields that it names, and null removes one. */
import { isDeepStrictEqual } from 'node:util';
import type { Written } from './editor.js';
import { isRecord } from './outline.js';

export function applyPatch(target: unknown, patch: unknown): unknown {
  if (!isRecord(patch)) return patch;
  const fields = new Map(Object.entries(isRecord(target) ? target : {}));
  for (const [name, value] of Object.entries(patch)) {
    if (value === null) fields.delete(name);
    else fields.set(name, applyPatch(fields.get(name), value));
  }
  return Object.fromEntries(fields);
}

/** The smallest patch that turns `before` into `after`. A field that is null counts as absent. */
export function patchBetween(before: unknown, after: unknown): unknown {
  if (!isRecord(before) || !isRecord(after)) return after;
  const [old, wanted] = [new Map(Object.entries(before)), new Map(Object.entries(after))];
  return Object.fromEntries(
    [...new Set([...old.keys(), ...wanted.keys()])]
      .filter((name) => !isDeepStrictEqual(old.get(name) ?? null, wanted.get(name) ?? null))
      .map((name) => [name, patchBetween(old.get(name), wanted.get(name)) ?? null]),
  );
}

/** The patch of a whole manifest. It names single labels and annotations, so those that were not shown stay. */
export function resourcePatch(before: Written, after: Written): { metadata?: object; spec?: unknown } {
  const authored = ({ metadata: { labels = {}, annotations = {} }, spec }: Written): object => ({
    metadata: { labels, annotations },
    spec,
  });
  return patchBetween(authored(before), authored(after)) as object;
}
