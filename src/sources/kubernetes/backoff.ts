import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_MS = 250;
const LONGEST_MS = 8000;

/** Waits longer the more often something has failed, with jitter so that replicas do not return at once. */
export async function backOff(failures: number, signal: AbortSignal): Promise<void> {
  const longest = Math.min(LONGEST_MS, FIRST_MS * 2 ** (failures - 1));
  await sleep((longest * (1 + Math.random())) / 2, undefined, { signal }).catch(() => {});
}
