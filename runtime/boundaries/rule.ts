/**
 * Where a population cannot stream in from a fluid neighbour, it comes from a face of the box or from a wall.
 * All populations here are departures from rest.
 */
import type { Vector } from '../grid/box.ts';
import type { Directions } from './directions.ts';
import type { Voxels } from './voxels.ts';

export interface Term {
  readonly direction: number;
  readonly weight: number;
}

/** `factor` times a number that is asked for again at every step. Many may share one `at`. */
export interface Timed {
  readonly factor: number;
  at(time: number): number;
}

/** A face makes a population as a weighted sum of those of one fluid cell nearby, after their last collision. */
export interface Rule {
  /** Where the terms are read, relative to the receiving cell. It is no further than a population moves. */
  readonly source: Vector;
  readonly terms: readonly Term[];
  /** Added to the sum. */
  readonly constant: number | readonly Timed[];
  /** The index of the face, if what passes through it is to be counted. */
  readonly face?: number;
}

/**
 * A wall sends back `sign` times what went out to it, plus `slope` times the difference between what next comes in from
 * the other side and what last went out that way, which puts the wall at its true place in the link. That is the
 * central rule of Ginzburg, Verhaeghe and d'Humières (2008), whose error does not depend on the viscosity. With the sign
 * −1, which holds a scalar's value, it takes their sum in the place of the difference.
 */
export interface Wall {
  readonly solid: number;
  readonly sign: 1 | -1;
  readonly slope: number;
  /** If so, `sign` times what went to the wall stands for what went the other way, as in the rule of Bouzidi and others. */
  readonly damped?: boolean;
  /** For a surface that moves, or holds a value or a flux. */
  readonly push?: Push;
}

export interface Push {
  readonly variesInTime: boolean;
  /** What is added to the population, and for a flow the mass that the link should carry from cell to cell. */
  at(time: number): readonly [added: number, carried?: number];
}

/** Cells are whole-grid indices in three dimensions, with 0 for the dimensions that the flow lacks. */
export interface Boundaries {
  /** For x, y and z. */
  readonly periodic: readonly boolean[];
  readonly directions: Directions;
  readonly solidCount: number;
  readonly voxels: Voxels;
  isSolid(x: number, y: number, z: number): boolean;
  /** False only if the box of cells is all fluid, and no wall touches it. */
  mayHaveWalls(from: Vector, to: Vector): boolean;
  /** Visits the populations of a fluid cell that come from walls. */
  forEachWall(x: number, y: number, z: number, visit: (direction: number, wall: Wall) => void): void;
  /** Whether a population comes to this fluid cell straight from another. */
  isOpen(x: number, y: number, z: number, direction: number): boolean;
  /** These two are for a population of a fluid cell whose upstream neighbour is beyond a face. A wall may come first. */
  isWalledOff(x: number, y: number, z: number, direction: number): boolean;
  rule(x: number, y: number, z: number, direction: number): Rule;
}
