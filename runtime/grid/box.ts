/** Boxes of cells in three dimensions, and arrays that hold some values for each of their cells. */
import type { Reals } from '../../common/kernel.ts';

/** One entry for each dimension. */
export type Vector = readonly number[];

/** The cells from `from` up to, but not including, `to`. */
export interface Box {
  readonly from: Vector;
  readonly to: Vector;
}

export function modulo(value: number, period: number): number {
  return ((value % period) + period) % period;
}

export function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

export function product(values: Vector): number {
  return values.reduce((a, b) => a * b, 1);
}

/** Gives a vector the dimensions that it lacks. */
export function inThree(vector: Vector, filler: number): Vector {
  return [0, 1, 2].map((axis) => vector[axis] ?? filler);
}

export function sizeOf({ from, to }: Box): Vector {
  return to.map((end, axis) => end - from[axis]);
}

export function volumeOf(box: Box): number {
  return product(sizeOf(box));
}

export function intersect(a: Box, b: Box): Box {
  const from = a.from.map((start, axis) => Math.max(start, b.from[axis]));
  return { from, to: a.to.map((end, axis) => Math.max(from[axis], Math.min(end, b.to[axis]))) };
}

/** How many cells apart neighbours along x, y and z are, when x runs fastest. */
export function stridesOf(box: Box): Vector {
  const [nx, ny] = sizeOf(box);
  return [1, nx, nx * ny];
}

export function cellAt(box: Box, index: number): Vector {
  const size = sizeOf(box);
  return stridesOf(box).map((stride, axis) => box.from[axis] + (Math.floor(index / stride) % size[axis]));
}

export function forEachCell({ from, to }: Box, visit: (index: number, x: number, y: number, z: number) => void): void {
  let index = 0;
  for (let z = from[2]; z < to[2]; z++) {
    for (let y = from[1]; y < to[1]; y++) {
      for (let x = from[0]; x < to[0]; x++) visit(index++, x, y, z);
    }
  }
}

/** Copies the cells that two boxes share, from the array of one to the array of the other. */
export function copyCells(source: Reals, sourceBox: Box, target: Reals, targetBox: Box, width: number): void {
  const { from, to } = intersect(sourceBox, targetBox);
  const length = (to[0] - from[0]) * width;
  const rowStart = (box: Box): ((y: number, z: number) => number) => {
    const [, dy, dz] = stridesOf(box);
    return (y, z) => (from[0] - box.from[0] + (y - box.from[1]) * dy + (z - box.from[2]) * dz) * width;
  };
  const [inSource, inTarget] = [rowStart(sourceBox), rowStart(targetBox)];
  for (let z = from[2]; z < to[2]; z++) {
    for (let y = from[1]; y < to[1]; y++) {
      target.set(source.subarray(inSource(y, z), inSource(y, z) + length), inTarget(y, z));
    }
  }
}
