import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

function readNumbers(...paths: string[]): number[] {
  try {
    return paths.flatMap((path) => readFileSync(path, 'utf8').trim().split(' ').map(Number));
  } catch {
    return [];
  }
}

/** The CPUs that this container may use. nginx's `auto` counts those of the whole machine. */
export function usableCpus(cgroup = '/sys/fs/cgroup'): number {
  const [quota = NaN, period = NaN] = [
    ...readNumbers(`${cgroup}/cpu.max`),
    ...readNumbers(`${cgroup}/cpu/cpu.cfs_quota_us`, `${cgroup}/cpu/cpu.cfs_period_us`),
  ];
  return Math.min(availableParallelism(), quota > 0 ? Math.ceil(quota / period) : Infinity);
}

/** The most files that a child of this process can have open. Infinity where that cannot be read. */
export function descriptorLimit(limits = '/proc/self/limits'): number {
  try {
    return Number(/^Max open files +\S+ +(\d+)/m.exec(readFileSync(limits, 'utf8'))?.[1] ?? Infinity);
  } catch {
    return Infinity;
  }
}
