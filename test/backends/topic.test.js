import { expect, onTestFinished, test, vi } from 'vitest';
import { SILENCE_MS, Topic } from '../../src/backends/srv/topic.ts';

function isOwed(topic, port) {
  topic.hear(port, { id: 1 }, performance.now());
  return topic.owes(topic.subscriptions.get(port));
}

test('a line that was emptied, withdrawn and published empty again can still be confirmed', () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
  const topic = new Topic('line', true);
  topic.set([{ address: '10.0.0.1:80', weight: 1, backup: false }]);
  topic.set([]);
  topic.confirm(topic.version);
  vi.advanceTimersByTime(SILENCE_MS + 1);
  expect(isOwed(topic, 1000)).toBe(false);
  topic.set(undefined);
  topic.set([]);
  expect(isOwed(topic, 1001)).toBe(true);
});
