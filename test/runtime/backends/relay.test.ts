/** Threads share a pass without depending on each other's being there. */
import { expect, onTestFinished, test, vi } from 'vitest';
import { createRelay, runRelay } from '../../../runtime/backends/wasm/relay.ts';

const PASS = { repeats: 2, schedule: { phases: 1 } };

function listsTaken(relay, thread) {
  const taken = [];
  runRelay(relay, PASS, { runList: (_, phase, list) => taken.push(`${phase}.${list}`) }, thread);
  return taken;
}

test('a thread takes its own list first and then those of the absent, and leaves nothing for a latecomer', () => {
  const relay = createRelay(3);
  expect(listsTaken(relay, 1)).toEqual(['0.1', '0.2', '0.0', '1.1', '1.2', '1.0']);
  expect(listsTaken(relay, 0)).toEqual([]);
});

test('nobody waits for a thread that has failed', () => {
  const relay = createRelay(2);
  expect(() => runRelay(relay, PASS, { runList: () => expect.fail('out of order') }, 1)).toThrow('out of order');
  expect(() => listsTaken(relay, 0)).toThrow('has failed');
});

test.for([true, false])('a thread that waits for a slow one blocks only if it may: %s', (mayNap) => {
  const relay = createRelay(2);
  // The other list has been taken, and is finished only after many looks.
  relay[2] = 1;
  let looks = 0;
  vi.spyOn(Atomics, 'load').mockImplementation(() => (++looks > 5010 ? 2 : 1));
  const wait = vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  onTestFinished(() => vi.restoreAllMocks());
  runRelay(relay, { ...PASS, repeats: 1 }, { runList: () => {} }, 0, mayNap);
  expect([looks, wait.mock.calls.length > 0]).toEqual([5011, mayNap]);
});
