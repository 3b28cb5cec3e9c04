export type FieldPath = readonly (string | number)[];

/** Something wrong with one field of a resource. */
export interface Fault {
  /** From the root of the resource: `['spec', 'routes', 0, 'path']`. */
  path: FieldPath;
  /** What is wrong and how to fix it, written to follow the field's name. */
  message: string;
}

export function formatPath(path: FieldPath): string {
  return path.map((step, index) => (typeof step === 'number' ? `[${step}]` : index ? `.${step}` : step)).join('');
}

export function formatFault(fault: Fault): string {
  return fault.path.length > 0 ? `${formatPath(fault.path)}: ${fault.message}` : fault.message;
}

export function formatFaults(faults: readonly Fault[]): string {
  return faults.map(formatFault).join('; ');
}

/** A user's value as it appears in a message: quoted, escaped and short. */
export function show(value: unknown): string {
  const text = typeof value === 'string' ? JSON.stringify(value.slice(0, 81)) : (JSON.stringify(value) ?? 'nothing');
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
