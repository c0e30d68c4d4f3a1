/**
 * The order in which threads take the rows of a block, for every CPU back end.
 *
 * Plain stepping takes each row once a step. Temporal blocking takes a tile through several steps while it is in cache.
 * It only reorders the same work: a row takes a step once its neighbours have taken the one before.
 */
import type { Vector } from '../../grid/box.ts';
import { modulo } from '../../grid/box.ts';

/** A task is a step, a plane, and the rows from one up to another. */
export const TASK_FIELDS = 4;

/** Takes every row through `depth` steps. A phase has a list for each thread, and begins when the last is over. */
export interface Schedule {
  readonly depth: number;
  readonly phases: number;
  readonly tasks: Int32Array;
  /** Where the tasks of each thread begin in `tasks`, phase by phase, and last where all end. */
  readonly starts: Int32Array;
}

export interface Tiling {
  readonly depth: number;
  /** In rows. */
  readonly width: number;
}

type Range = readonly [from: number, to: number];

function pack(depth: number, phases: readonly (readonly number[][])[]): Schedule {
  const lists = phases.flat();
  const starts = new Int32Array(lists.length + 1);
  for (const [i, list] of lists.entries()) starts[i + 1] = starts[i] + list.length;
  const tasks = new Int32Array(starts[lists.length]);
  for (const [i, list] of lists.entries()) tasks.set(list, starts[i]);
  return { depth, phases: phases.length, tasks, starts };
}

function share(count: number, part: number, parts: number): Range {
  return [Math.floor((count * part) / parts), Math.floor((count * (part + 1)) / parts)];
}

/** One step of the rows that are `chosen`, shared out evenly. */
export function plainSchedule([, rows, planes]: Vector, threads: number, chosen: (row: number) => boolean): Schedule {
  const all = new Int32Array(rows * planes).map((_, row) => row).filter(chosen);
  const lists = Array.from({ length: threads }, (_, thread) => {
    const tasks: number[] = [];
    for (const row of all.subarray(...share(all.length, thread, threads))) {
      const [j, k] = [row % rows, Math.floor(row / rows)];
      if (tasks.at(-3) === k && tasks.at(-1) === j) tasks[tasks.length - 1]++;
      else tasks.push(0, k, j, j + 1);
    }
    return tasks;
  });
  return pack(1, [lists]);
}

/** The deepest blocking for which the seams between the threads' slabs stay apart. */
export function deepest([, , planes]: Vector, threads: number, reach: number): number {
  return Math.floor(Math.floor(planes / threads) / (2 * reach)) + 1;
}

/**
 * Sweeps the planes `planesOf(step)` as a wavefront, one tile of rows after another. Each step trails the one before by
 * `reach` planes and `reach` rows. The rows are a ring, so each step also starts `reach` rows further on.
 */
function wavefront(size: Vector, reach: number, { depth, width }: Tiling, planesOf: (step: number) => Range): number[] {
  const [, rows, planes] = size;
  const skew = rows > width ? reach : 0;
  const ranges = Array.from({ length: depth }, (_, step) => planesOf(step));
  const lastFront = ranges[depth - 1][1] + (depth - 1) * reach;
  const tasks: number[] = [];
  for (let tile = 0; tile < rows + 2 * (depth - 1) * skew; tile += width) {
    for (let front = ranges[0][0]; front < lastFront; front++) {
      for (const [step, [first, end]] of ranges.entries()) {
        const k = front - step * reach;
        if (k < first || k >= end) continue;
        const to = Math.min(tile + width - step * skew, rows + step * skew);
        for (let j = Math.max(tile - step * skew, step * skew); j < to; ) {
          const count = Math.min(to - j, rows - (j % rows));
          tasks.push(step, modulo(k, planes), j % rows, (j % rows) + count);
          j += count;
        }
      }
    }
  }
  return tasks;
}

/** Each thread takes a slab of planes that narrows with every step, and then fills in the seam below it. */
export function blockedSchedule(size: Vector, threads: number, reach: number, tiling: Tiling): Schedule {
  const slabs = Array.from({ length: threads }, (_, thread) => share(size[2], thread, threads));
  return pack(tiling.depth, [
    slabs.map(([from, to]) => wavefront(size, reach, tiling, (step) => [from + step * reach, to - step * reach])),
    slabs.map(([from]) => wavefront(size, reach, tiling, (step) => [from - step * reach, from + step * reach])),
  ]);
}
