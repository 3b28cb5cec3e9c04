import { Registry } from 'prom-client';
import { expect, test } from 'vitest';
import { probesApp } from '../../src/admin/probes.ts';
import { History, INTERVAL_MS } from '../../src/controller/traffic/history.ts';

test('a large scrape is made only as it is read, with turns for other work, and ends with its reader', async () => {
  const LINES = 200_000;
  let made = 0;
  let ended = false;
  const printMetrics = function* () {
    try {
      for (; made < LINES; made++) yield `series{index="${made}"} 1\n`;
    } finally {
      ended = true;
    }
  };
  const response = await probesApp(new Registry(), { ready: true, printMetrics }).request('/metrics');
  const reader = response.body.getReader();
  let turned = false;
  setImmediate(() => (turned = true));
  for (let chunk = 0; chunk < 3; chunk++) await reader.read();
  expect(turned).toBe(true);
  await reader.cancel();
  expect([made > 0, made < LINES / 10, ended]).toEqual([true, true, true]);
});

test('a history forgets what is older than its span, also across a gap', () => {
  const history = History.recent();
  const at = (interval) => interval * INTERVAL_MS;
  for (let interval = 0; interval < 30; interval++) history.record(at(interval), interval, 500, 1);
  expect(History.total([history], at(29))).toMatchObject({ requests: 282, errors: 282, sentBytes: 12 });
  expect(history.isEmpty(at(41))).toBe(true);
  history.record(at(100), 7, 200, 1);
  expect(History.total([history], at(100))).toMatchObject({ requests: 7, errors: 0, sentBytes: 1 });
});
