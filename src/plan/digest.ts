import { createHash } from 'node:crypto';

/** 96 bits of SHA-256 in hexadecimal: short enough for a name, too long for one tenant to aim at another's. */
export function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 24);
}
