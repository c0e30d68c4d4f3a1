/** Walks a grid a box at a time, so that nothing ever holds all of it. */

import type { Box, Vector } from '../../../runtime/grid/box.ts';
import { forEachCell as forEachInThree, inThree, product, sizeOf } from '../../../runtime/grid/box.ts';

const CELLS_AT_ONCE = 2 ** 16;

export function wholeGrid(size: Vector): Box {
  return { from: size.map(() => 0), to: size };
}

/** Cuts a box into small ones, which in turn give its cells with x running fastest. */
export function* slabs(box: Box, axis: number = box.to.length - 1): Generator<Box> {
  const layer = product(sizeOf(box).slice(0, axis));
  const thickness = Math.max(1, Math.floor(CELLS_AT_ONCE / layer));
  for (let start = box.from[axis]; start < box.to[axis]; start += thickness) {
    const slab = { from: box.from.with(axis, start), to: box.to.with(axis, Math.min(box.to[axis], start + thickness)) };
    if (layer > CELLS_AT_ONCE) yield* slabs(slab, axis - 1);
    else yield slab;
  }
}

/** Evenly spaced slabs that stand for a grid, with about `cells` in all or else all of it. Each turn takes the next ones. */
export function someSlabs(size: Vector, cells: number, turn: number = 0): Box[] {
  const all = [...slabs(wholeGrid(size))];
  const stride = Math.min(all.length, Math.ceil(product(size) / cells));
  return all.filter((_, i) => i % stride === ((stride >> 1) + turn) % stride);
}

/** Visits the cells of a box with x running fastest. The dimensions that the box lacks have the index 0. */
export function forEachCell({ from, to }: Box, action: (index: number, x: number, y: number, z: number) => void): void {
  forEachInThree({ from: inThree(from, 0), to: inThree(to, 1) }, action);
}

/** A part of a box that lies inside the grid once it has been moved by `shift`. */
export interface Piece extends Box {
  readonly shift: Vector;
}

/** The cells of the grid that a box covers when it reaches through periodic faces. Other faces cut it off. */
export function wrapped(box: Box, size: Vector, periodic: readonly boolean[]): Piece[] {
  let pieces: Piece[] = [{ from: [], to: [], shift: [] }];
  size.forEach((side, axis) => {
    const shifts = periodic[axis] ? [-2, -1, 0, 1, 2].map((turns) => turns * side) : [0];
    pieces = shifts.flatMap((shift) => {
      const [start, end] = [Math.max(0, box.from[axis] + shift), Math.min(side, box.to[axis] + shift)];
      if (start >= end) return [];
      return pieces.map((piece) => ({
        from: [...piece.from, start],
        to: [...piece.to, end],
        shift: [...piece.shift, shift],
      }));
    });
  });
  return pieces;
}
