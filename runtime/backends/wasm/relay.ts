/**
 * Shares the phases of a pass among threads, without a barrier. A phase begins once every list of the one before is
 * finished, by whichever thread. Each takes its own list and then any that nobody has begun, so a thread that has lost
 * its core to another program holds nobody up. For the same reason a thread that naps need not be woken.
 */
import type { Driver, Pass } from '../cpu/driver.ts';

/** Over all phases. It turns negative if a thread fails. */
const FINISHED = 0;
/** From here on, for each list, in how many phases it has been taken. */
const BEGUN = 1;

/** A nap takes longer than a step of a small grid, so a thread watches for a while first. */
const SPINS = 5000;
const NAP_MILLISECONDS = 0.1;

/** The counters of one pass. A thread that comes late finds that pass over, and cannot disturb the next. */
export function createRelay(threads: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer((BEGUN + threads) * Int32Array.BYTES_PER_ELEMENT));
}

/** Whether `count` lists got finished, rather than a thread failing. */
function waitFor(relay: Int32Array, count: number, mayNap: boolean): boolean {
  for (let spin = 0; ; spin++) {
    const finished = Atomics.load(relay, FINISHED);
    if (finished < 0 || finished >= count) return finished >= 0;
    if (mayNap && spin > SPINS) Atomics.wait(relay, FINISHED, finished, NAP_MILLISECONDS);
  }
}

/** Returns when the whole pass is over. A thread that may not nap spins, and only for lists that are under way. */
export function runRelay(relay: Int32Array, pass: Pass, driver: Driver, thread: number, mayNap: boolean = true): void {
  const lists = relay.length - BEGUN;
  try {
    for (let phase = 0; phase < pass.repeats * pass.schedule.phases; phase++) {
      for (let i = 0; i < lists; i++) {
        const list = (thread + i) % lists;
        if (Atomics.compareExchange(relay, BEGUN + list, phase, phase + 1) !== phase) continue;
        driver.runList(pass, phase, list);
        Atomics.add(relay, FINISHED, 1);
      }
      if (!waitFor(relay, (phase + 1) * lists, mayNap)) throw new Error('a thread of the wasm back end has failed');
    }
  } catch (error) {
    Atomics.store(relay, FINISHED, -(2 ** 30));
    throw error;
  }
}
