/** A barrier for threads that share memory. A thread that fails breaks it, so that nobody waits for ever. */

const ARRIVED = 0;
const ROUND = 1;
const BROKEN = 2;

/** Waking a sleeper takes longer than a step of a small grid, so a thread watches for a while first. */
const SPINS = 20_000;

export function createBarrier(): Int32Array {
  return new Int32Array(new SharedArrayBuffer(3 * Int32Array.BYTES_PER_ELEMENT));
}

function release(barrier: Int32Array): void {
  Atomics.add(barrier, ROUND, 1);
  Atomics.notify(barrier, ROUND);
}

export function breakBarrier(barrier: Int32Array): void {
  Atomics.store(barrier, BROKEN, 1);
  release(barrier);
}

export function meet(barrier: Int32Array, threads: number): void {
  const round = Atomics.load(barrier, ROUND);
  if (Atomics.add(barrier, ARRIVED, 1) === threads - 1) {
    Atomics.store(barrier, ARRIVED, 0);
    release(barrier);
  }
  for (let spin = 0; Atomics.load(barrier, ROUND) === round && !Atomics.load(barrier, BROKEN); spin++) {
    if (spin > SPINS) Atomics.wait(barrier, ROUND, round);
  }
  if (Atomics.load(barrier, BROKEN)) throw new Error('a thread of the wasm back end has failed');
}
