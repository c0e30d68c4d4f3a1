/** Threads and temporal blocking only reorder the work. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { blockedSchedule, deepest, TASK_FIELDS } from '../../../runtime/backends/cpu/schedule.ts';
import { tilingOf } from '../../../runtime/backends/cpu/tiling.ts';
import { modulo } from '../../../runtime/grid/box.ts';
import { paddedLayout } from '../../../runtime/grid/layout.ts';
import { createSimulation } from '../../../runtime/index.ts';
import { kernelOf, sameBits, TARGETS, using } from '../../support/backends.ts';
import { obstacleCourse, stirred } from '../flows.ts';

/** Plays each thread's part of a phase against the state before that phase, as if the others had not yet begun. */
function play({ tasks, starts, phases }, [, rows, planes], threads, reach) {
  let taken = new Int32Array(rows * planes);
  for (let phase = 0; phase < phases; phase++) {
    const merged = taken.slice();
    for (let list = phase * threads; list < (phase + 1) * threads; list++) {
      const seen = taken.slice();
      for (let at = starts[list]; at < starts[list + 1]; at += TASK_FIELDS) {
        const [step, k, from, to] = tasks.subarray(at);
        for (let j = from; j < to; j++) {
          for (let dk = -reach; dk <= reach; dk++) {
            for (let dj = -reach; dj <= reach; dj++) {
              if (seen[modulo(j + dj, rows) + rows * modulo(k + dk, planes)] < step) return 'too early';
            }
          }
          if (seen[j + rows * k]++ !== step || merged[j + rows * k]++ !== step) return 'out of turn';
        }
      }
    }
    taken = merged;
  }
  return [...new Set(taken)];
}

test('a blocked schedule takes every row through every step, after its neighbours', () => {
  const upTo = (max) => fc.integer({ min: 1, max });
  const property = fc.property(
    upTo(20),
    upTo(40),
    upTo(4),
    upTo(3),
    upTo(9),
    upTo(8),
    (rows, planes, threads, reach, width, wanted) => {
      const size = [1, rows, planes];
      const depth = Math.min(wanted, deepest(size, threads, reach));
      expect(play(blockedSchedule(size, threads, reach, { depth, width }), size, threads, reach)).toEqual([depth]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a grid is blocked once it outgrows the cache, as deeply as its planes allow', () => {
  const tiling = (size, threads, wanted) =>
    tilingOf(
      { layout: paddedLayout(size, 27, 16, 1, true), stencil: { reach: 1 }, threads, precision: 'f32' },
      undefined,
      wanted,
    );
  expect(tiling([32, 32, 32], 2).depth).toBe(1);
  expect(tiling([256, 256, 256], 2).depth).toBe(16);
  expect(tiling([256, 256, 256], 32).depth).toBe(5);
  expect(tiling([256, 256, 256], 2, 1).depth).toBe(1);
  // The second of the cases below relies on this.
  expect(tiling([250, 33, 32], 1, 16).width).toBeLessThan(33);
});

const ripples = (cells) => new Float32Array(cells).map((_, cell) => 1 + (cell % 101) / 2000);

/** A scheme, a flow, and pairs of threads and depth. */
const CASES = {
  'an obstacle course': ['d3q27', obstacleCourse([33, 7, 35]), [2, 1], [3, 3]],
  'a periodic box of several tiles': [
    'd3q27',
    { size: [250, 33, 32], omega: 1.7, force: [1e-4, 0, 0], initial: { density: ripples(250 * 33 * 32) } },
    [1, 16],
  ],
  'speeds of 2': ['d2q25', { size: [35, 61], omega: 1.2, initial: stirred }, [2, 8]],
};

describe.for(TARGETS.filter(({ name }) => ['wasm f32', 'c f64'].includes(name)))('$name', ({ options, skip }) => {
  test.skipIf(skip).each(Object.keys(CASES))('threads and depth change no bit: %s', async (name) => {
    const [scheme, flow, ...ways] = CASES[name];
    const run = (threads, depth) =>
      using(createSimulation(kernelOf(scheme), flow, { ...options, threads, depth }), async (simulation) => {
        expect([simulation.threads, simulation.depth]).toEqual([threads, depth]);
        await simulation.advance(1);
        await simulation.advance(19);
        return simulation.populations();
      });
    const plain = await run(1, 1);
    for (const [threads, depth] of ways) expect(sameBits(await run(threads, depth), plain)).toBe(true);
  });
});
