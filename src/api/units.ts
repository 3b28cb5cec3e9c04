const MILLISECONDS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const BYTES: Record<string, number> = { '': 1, k: 1e3, M: 1e6, G: 1e9, Ki: 2 ** 10, Mi: 2 ** 20, Gi: 2 ** 30 };

/** Reads a duration that a schema has accepted, such as `1m30s`. */
export function toMilliseconds(duration: string): number {
  let total = 0;
  for (const [, count, unit = ''] of duration.matchAll(/(\d+)(ms|s|m|h|d)/g)) {
    total += Number(count) * (MILLISECONDS[unit] ?? 0);
  }
  return total;
}

/** Reads a size that a schema has accepted, such as `10Mi`. */
export function toBytes(size: string | number): number {
  const [, count, unit = ''] = /^(\d+)(\D*)$/.exec(String(size)) ?? [];
  return Number(count) * (BYTES[unit] ?? 1);
}
