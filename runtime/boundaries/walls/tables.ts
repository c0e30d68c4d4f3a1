/**
 * The walls of a block, as flat lists that every back end applies alike.
 *
 * A link belongs to one fluid cell, and has one place in the mail. After a row has collided, each of its links puts there
 * what left for the wall. Before it next collides, that comes back in the opposite direction. Whatever a curved or moving
 * wall adds to this, it takes from the cell's population at rest, so that mass is kept.
 */
import type { Reals } from '../../../common/kernel.ts';
import type { Push } from '../rule.ts';

/** A link is one word: its cell in the row, whether it is damped, whether its sign is −1, and the direction that comes from the wall. */
export const CELL_SHIFT = 10;
export const DAMPED = 512;
export const NEGATIVE = 256;
export const DIRECTION_MASK = 255;

export interface WallTables {
  /** For each row, and last for the end: where its links begin, and where its spans begin. */
  readonly wallRows: Uint32Array;
  /** Within a row they are in the order of their cells. */
  readonly wallLinks: Uint32Array;
  /** The stretches of each row that are fluid, as pairs of start and end. */
  readonly spans: Int32Array;
  /** For each link. It is empty if every wall is a plain one half-way. */
  readonly slopes: Reals;
}

export interface Walls extends WallTables {
  readonly count: number;
  /** The solid of each link. */
  readonly solids: Uint16Array | Uint32Array;
  readonly pushes: readonly { readonly link: number; readonly solid: number; readonly push: Push }[];
  /** The direction of the flow that does not move, or −1. */
  readonly rest: number;
}

/** Without solids there are no rows. */
export function spansOf(
  { wallRows, spans }: Pick<WallTables, 'wallRows' | 'spans'>,
  row: number,
  length: number,
): ArrayLike<number> {
  return wallRows.length === 0 ? [0, length] : spans.subarray(wallRows[2 * row + 1], wallRows[2 * row + 3]);
}

/** Visits the stretches of a row that are not fluid. */
export function forEachSolid(
  walls: Pick<WallTables, 'wallRows' | 'spans'>,
  row: number,
  length: number,
  visit: (from: number, to: number) => void,
): void {
  const spans = spansOf(walls, row, length);
  for (let i = 0; i <= spans.length; i += 2) {
    const [from, to] = [i === 0 ? 0 : spans[i - 1], i === spans.length ? length : spans[i]];
    if (from < to) visit(from, to);
  }
}

export function varyInTime(blocks: readonly Walls[]): boolean {
  return blocks.some(({ pushes }) => pushes.some(({ push }) => push.variesInTime));
}
