import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Election } from '../../src/controller/cluster/election.ts';

const log = { info() {}, warn() {} };
const pause = (time) => new Promise((resolve) => setTimeout(resolve, time));

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** Replicas around one compare-and-swap cell, each behind a network that can delay, lose requests or lose answers. */
function simulate(names) {
  const world = { lease: undefined, leaders: new Set(), mostLeaders: 0 };
  world.replicas = names.map((name) => {
    const replica = { name, network: { delay: 5 }, eligible: true };
    let seen;
    const over = async (timeoutMs, operation) => {
      const { delay, loses } = replica.network;
      await pause(Math.min(delay, timeoutMs));
      const result = loses === 'requests' ? undefined : operation();
      if (loses || delay > timeoutMs) throw new Error('no answer');
      return result;
    };
    const store = {
      read: async (timeoutMs) => (seen = await over(timeoutMs, () => world.lease)),
      async write(holder, durationMs, timeoutMs) {
        const swap = () =>
          world.lease === seen && (world.lease = { holder, durationMs, version: `${name}${Date.now()}` });
        const written = await over(timeoutMs, swap);
        return written ? (seen = written) : undefined;
      },
    };
    const onChange = (leading) => {
      world.leaders[leading ? 'add' : 'delete'](name);
      world.mostLeaders = Math.max(world.mostLeaders, world.leaders.size);
    };
    replica.election = new Election({
      store,
      name,
      durationMs: 15_000,
      log,
      eligible: () => replica.eligible,
      onChange,
    });
    replica.election.start();
    return replica;
  });
  world.stop = () =>
    Promise.all([...world.replicas.map((it) => it.election.stop()), vi.advanceTimersByTimeAsync(30_000)]);
  return world;
}

test('there are never two leaders, and there is one soon after the network heals', async () => {
  const step = fc.record({
    replica: fc.nat(2),
    network: fc.record({ delay: fc.nat(7000), loses: fc.constantFrom(undefined, 'requests', 'answers') }),
    eligible: fc.constantFrom(true, true, true, false),
    time: fc.nat(20_000),
  });
  const property = fc.asyncProperty(fc.array(step, { maxLength: 25 }), async (steps) => {
    const world = simulate(['a', 'b', 'c']);
    for (const { replica, time, ...state } of steps) {
      Object.assign(world.replicas[replica], state);
      await vi.advanceTimersByTimeAsync(time);
    }
    for (const replica of world.replicas) Object.assign(replica, { network: { delay: 5 }, eligible: true });
    await vi.advanceTimersByTimeAsync(30_000);
    const leaders = world.leaders.size;
    await world.stop();
    expect([world.mostLeaders, leaders]).toEqual([1, 1]);
  });
  await fc.assert(property, { seed: 4, numRuns: 100 });
});

test.each([
  ['is cut off', 20_000, (leader) => (leader.network = { delay: 5, loses: 'requests' })],
  ['stops', 3000, (leader) => void leader.election.stop()],
  ['becomes unfit', 3000, (leader) => (leader.eligible = false)],
])('when the leader %s, the other leads within %i ms, whenever that happens', async (_, limit, befall) => {
  for (let moment = 4000; moment < 8000; moment += 333) {
    const world = simulate(['a', 'b']);
    await vi.advanceTimersByTimeAsync(moment);
    expect([...world.leaders]).toEqual(['a']);
    befall(world.replicas[0]);
    await vi.advanceTimersByTimeAsync(limit);
    expect([[...world.leaders], world.mostLeaders]).toEqual([['b'], 1]);
    await world.stop();
  }
});
