/** Why a file, or a document in it, cannot be used. The message never quotes a Secret. */
export interface Problem {
  /** From 1. Absent when the problem is with the file as a whole. */
  line?: number;
  message: string;
}

/** Thrown for a file of which nothing can be trusted. */
export class Unreadable extends Error {
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

const REASONS: Record<string, string> = {
  ENOENT: 'does not exist, or is a link to nothing',
  EACCES: 'cannot be read by this user; check its owner and mode',
  ENOTDIR: 'is not a folder',
  ELOOP: 'is a link that leads back to itself',
};

export function problemOf(error: unknown): Problem {
  if (error instanceof Unreadable) return { line: error.line, message: error.message };
  const { code, name } = error as NodeJS.ErrnoException;
  return { message: REASONS[code ?? ''] ?? `cannot be read (${code ?? name})` };
}

export function formatProblem(file: string, { line, message }: Problem): string {
  return `${file}${line === undefined ? '' : `:${line}`}: ${message}`;
}
