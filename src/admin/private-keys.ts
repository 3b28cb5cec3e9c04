/** A private key may have been pasted anywhere, and a fault quotes the value that it is about. */
import { Rejection } from '../api/editor.js';
import type { Fault, FieldPath } from '../api/fault.js';

/** It may be cut short. */
const KEY = /-----BEGIN [A-Z0-9 ]{0,40}PRIVATE KEY-----[^]*?(-----END [A-Z0-9 ]{0,60}-----|$)/g;

export const NO_KEY = 'must not hold a private key';

/** For all typed text that goes back into a page. */
export function withoutKeys(text: string): string {
  return text.replace(KEY, '');
}

export function holdsKey(text: string): boolean {
  return text.search(KEY) >= 0;
}

function keyFaults(value: unknown, path: FieldPath): Fault[] {
  if (typeof value === 'string') return holdsKey(value) ? [{ path, message: NO_KEY }] : [];
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((item, at) => keyFaults(item, [...path, at]));
  if (Object.keys(value).some(holdsKey)) return [{ path, message: NO_KEY }];
  return Object.entries(value).flatMap(([name, field]) => keyFaults(field, [...path, name]));
}

/** Comes before any other check of `value`. */
export function requireNoKey(value: unknown): void {
  const faults = keyFaults(value, []);
  if (faults.length > 0) throw Rejection.invalid(faults);
}
