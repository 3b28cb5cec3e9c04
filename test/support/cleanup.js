import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const pending = [];

/** Runs `action` when the test that called this ends or, if called from beforeAll, when the file ends. */
export function cleanUp(action) {
  pending.push(action);
}

export function pendingCleanUps() {
  return pending.length;
}

export async function runCleanUps(keep = 0) {
  const failures = [];
  while (pending.length > keep) {
    try {
      await pending.pop()();
    } catch (error) {
      failures.push(error);
    }
  }
  if (failures.length > 0) throw failures[0];
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ek-'));
  cleanUp(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
