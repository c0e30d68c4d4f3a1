/**
 * The grid as it is stored. Its axes are a permutation of x, y and z: cell `x` of row `j` of plane `k`. The rows and
 * planes may be cut into blocks, for ranks or for a GPU's buffers, but a row is always whole.
 */
import { InputError } from '../../common/errors.ts';
import type { Box, Vector } from './box.ts';
import { inThree, product, sizeOf } from './box.ts';

export interface Domain {
  /** Which of x, y and z each storage axis is. */
  readonly axes: Vector;
  readonly size: Vector;
  /** For each storage axis, where its blocks begin, and last its size. */
  readonly cuts: readonly Vector[];
  readonly blocks: readonly Box[];
}

/** An axis this long keeps its natural place. A shorter one gives way to a longer. */
const LONG_ENOUGH = 32;

export function toStorage(axes: Vector, vector: Vector): Vector {
  return axes.map((axis) => vector[axis]);
}

export function fromStorage(axes: Vector, vector: Vector): Vector {
  return [0, 1, 2].map((axis) => vector[axes.indexOf(axis)]);
}

export function boxFromStorage(axes: Vector, { from, to }: Box): Box {
  return { from: fromStorage(axes, from), to: fromStorage(axes, to) };
}

/** The three choices of row, best first. Long rows fill vectors, and many planes keep threads busy. */
function axisOrders(size: Vector): Vector[] {
  const rows = [0, 1, 2].sort((a, b) => Math.min(size[b], LONG_ENOUGH) - Math.min(size[a], LONG_ENOUGH));
  return rows.map((row) => {
    const [middle, outer] = [0, 1, 2].filter((axis) => axis !== row);
    return size[outer] < Math.min(size[middle], LONG_ENOUGH) ? [row, outer, middle] : [row, middle, outer];
  });
}

/** The numbers of blocks along each storage axis that expose the least surface, if `count` blocks fit at all. */
function leastSurface([, rows, planes]: Vector, count: number): Vector | undefined {
  const surface = ([, across, up]: Vector): number => (across > 1 ? across * planes : 0) + (up > 1 ? up * rows : 0);
  return Array.from({ length: Math.min(count, rows) }, (_, index) => [1, index + 1, count / (index + 1)])
    .filter(([, , up]) => Number.isInteger(up) && up <= planes)
    .sort((a, b) => surface(a) - surface(b))[0];
}

function cutAlong(gridSize: Vector, axes: Vector, count: number): Domain | undefined {
  const size = toStorage(axes, gridSize);
  const counts = leastSurface(size, count);
  if (!counts) return undefined;
  const cuts = counts.map((n, axis) => Array.from({ length: n + 1 }, (_, i) => Math.floor((i * size[axis]) / n)));
  const blocks = Array.from({ length: count }, (_, index): Box => {
    const [j, k] = [index % counts[1], Math.floor(index / counts[1])];
    return { from: [0, cuts[1][j], cuts[2][k]], to: [size[0], cuts[1][j + 1], cuts[2][k + 1]] };
  });
  return { axes, size, cuts, blocks };
}

/** Cuts a grid into a block for each rank. */
export function cutForRanks(size: Vector, ranks: number): Domain {
  const gridSize = inThree(size, 1);
  for (const axes of axisOrders(gridSize)) {
    const domain = cutAlong(gridSize, axes, ranks);
    if (domain) return domain;
  }
  throw new InputError(`size: ${size.join(' × ')} cells cannot be cut into ${ranks} blocks; use fewer ranks`);
}

/** Cuts a grid into as few blocks as it can, of at most `limit` cells each. */
export function cutToFit(size: Vector, limit: number): Domain {
  const gridSize = inThree(size, 1);
  const axes = axisOrders(gridSize).find(([row]) => gridSize[row] <= limit);
  if (!axes) throw new InputError(`size: one axis must have at most ${limit} cells on this device`);
  for (let count = Math.ceil(product(size) / limit); ; count++) {
    const domain = cutAlong(gridSize, axes, count);
    if (domain?.blocks.every((block) => product(sizeOf(block)) <= limit)) return domain;
  }
}

/** The index of the block that holds row `j` of plane `k`. */
export function ownerOf({ cuts }: Domain, j: number, k: number): number {
  const along = (axis: number, index: number): number => cuts[axis].findIndex((cut) => cut > index) - 1;
  return along(1, j) + (cuts[1].length - 1) * along(2, k);
}
