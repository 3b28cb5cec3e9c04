import { afterAll, beforeEach } from 'vitest';
import { pendingCleanUps, runCleanUps } from './cleanup.js';
import { recentOutput } from './process.js';

beforeEach(({ onTestFinished, task }) => {
  const keep = pendingCleanUps();
  onTestFinished(async () => {
    if (task.result?.state === 'fail') console.error(recentOutput());
    await runCleanUps(keep);
  });
});

afterAll(() => runCleanUps());
