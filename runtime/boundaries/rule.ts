/**
 * The one mechanism behind every boundary. Where a population cannot stream in from a fluid neighbour, a rule makes it
 * as a weighted sum of the populations of one fluid cell nearby, one step earlier. All are departures from rest.
 */
import type { Vector } from '../grid/box.ts';

export interface Term {
  readonly direction: number;
  readonly weight: number;
  /** Take the population as it was before the collision. */
  readonly before?: boolean;
}

export interface Rule {
  /** Where the terms are read, relative to the receiving cell: at most one cell along each axis. */
  readonly source: Vector;
  readonly terms: readonly Term[];
  /** Added to the sum. A function is asked again at every step. */
  readonly constant: number | ((time: number) => number);
  /** The index of the solid that takes the momentum of this link. */
  readonly solid?: number;
}

/** Cells are whole-grid indices in three dimensions, with 0 for the dimensions that the flow lacks. */
export interface Boundaries {
  /** For x, y and z. */
  readonly periodic: readonly boolean[];
  /** Whether any cell can be solid. */
  readonly hasSolids: boolean;
  isSolid(x: number, y: number, z: number): boolean;
  /** The rule for a population of a fluid cell whose upstream neighbour is solid or beyond a face of the box. */
  rule(x: number, y: number, z: number, direction: number): Rule;
}
