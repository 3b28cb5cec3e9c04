import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Line } from '../../src/controller/queue/line.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A line in front of a pool with `free` places. While `slow`, the pool's refusals come late and wait in `late`. */
function world(queue) {
  const state = { free: 0, slow: false, late: [], served: [], serving: [], refused: [], crowded: false, empty: false };
  const line = new Line({
    setCrowded: (crowded) => (state.crowded = crowded),
    isDown: () => false,
    onEmpty: () => (state.empty = true),
  });
  const join = (name) => {
    let end;
    const ended = new Promise((resolve) => (end = resolve));
    const offer = async (refusedLate) => {
      if (state.free === 0) return state.slow ? (state.late.push(refusedLate), 'taken') : 'refused';
      state.free--;
      state.served.push(name);
      state.serving.push(() => end(state.free++));
      return 'taken';
    };
    state.empty = false;
    line.join({ ended, offer, turnAway: () => end(state.refused.push(name)) }, queue);
  };
  return { state, line, join };
}

test('a refusal that comes late puts a request back in its place, and the last one out', async () => {
  const { state, join } = world({ size: 2, timeout: '1m' });
  state.slow = true;
  join('a');
  await vi.advanceTimersByTimeAsync(1);
  state.slow = false;
  join('b');
  join('c');
  state.late.pop()();
  expect(state.refused).toEqual(['c']);
  state.free = 2;
  await vi.advanceTimersByTimeAsync(100);
  expect(state.served).toEqual(['a', 'b']);
});

test('every request is served in order or refused, and the line ends empty and unmarked', async () => {
  const steps = fc.array(fc.oneof(fc.constantFrom('join', 'join', 'finish'), fc.nat(80)), { size: 'medium' });
  const property = fc.asyncProperty(steps, fc.integer({ min: 1, max: 3 }), async (actions, cap) => {
    const { state, line, join } = world({ size: 4, timeout: '200ms' });
    state.free = cap;
    let joined = 0;
    for (const action of ['join', ...actions]) {
      if (action === 'join') join(joined++);
      else if (action === 'finish') state.serving.shift()?.();
      await vi.advanceTimersByTimeAsync(Number(action) || 0);
      expect(line.length).toBeLessThanOrEqual(4);
    }
    await vi.advanceTimersByTimeAsync(300);
    for (const finish of state.serving) finish();
    await vi.advanceTimersByTimeAsync(0);
    const ascending = (numbers) => numbers.toSorted((a, b) => a - b);
    expect(state.served).toEqual(ascending(state.served));
    expect(ascending([...state.served, ...state.refused])).toEqual([...Array(joined).keys()]);
    expect([state.crowded, state.empty]).toEqual([false, true]);
  });
  await fc.assert(property, { seed: 5 });
});
