import { setTimeout as sleep } from 'node:timers/promises';

/** Calls `check` until it stops throwing, and gives its result. Past the deadline, its last error is thrown. */
export async function eventually(check, { timeout = 30_000, interval = 50 } = {}) {
  const deadline = Date.now() + timeout;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await sleep(interval);
  }
}
