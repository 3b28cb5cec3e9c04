/** Reading a spec before it has been checked. */
import { isRecord } from './outline.js';
import type { Resource } from './resources.js';

/** A part of a spec, which is as it was written and may be anything. */
export function valueAt(value: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce<unknown>((parent, step) => {
    if (typeof step === 'number') return Array.isArray(parent) ? parent[step] : undefined;
    return isRecord(parent) && Object.hasOwn(parent, step) ? parent[step] : undefined;
  }, value);
}

export function textAt(value: unknown, ...path: (string | number)[]): string | undefined {
  const found = valueAt(value, path);
  return typeof found === 'string' || typeof found === 'number' ? String(found) : undefined;
}

export function balancerNameOf({ spec }: Pick<Resource, 'spec'>): string | undefined {
  return textAt(spec, 'balancerRef', 'name');
}
