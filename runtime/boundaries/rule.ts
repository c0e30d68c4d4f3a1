/**
 * Where a population cannot stream in from a fluid neighbour, it comes from a face of the box or from a wall.
 * All populations here are departures from rest.
 */
import type { Vector } from '../grid/box.ts';
import type { Directions } from './directions.ts';
import type { Enclosure } from './enclosure.ts';
import type { Equilibria, Prescribed } from './equilibria.ts';
import type { Clock } from './terms.ts';
import type { Voxels } from './voxels.ts';

/**
 * (`weight` × `source` + `constant`), times `at` and `by` if it has them. A cell's values are those after its last
 * collision. Its Q populations come first. Value Q + s is a reading of species s: the sum of its populations, which for a
 * scalar that follows the flow is divided by the density.
 */
export interface Operation {
  readonly source: number;
  readonly weight: number;
  readonly constant: number;
  readonly at?: Clock;
  readonly by?: number;
}

/** A sum of operations on one fluid cell. */
export interface Part {
  /** From the receiving cell. It is no further than a population moves. */
  readonly offset: Vector;
  readonly operations: readonly Operation[];
}

/** How a face makes a population. */
export interface Rule {
  /** They add up to it. */
  readonly parts: readonly Part[];
  /** What the fluid gains by it, from each face. Gains that cancel between links are left out. */
  readonly tallies: readonly (Part & { readonly face: number })[];
  /** Whether every cell that is placed alike among the faces has this rule. */
  readonly isShared: boolean;
}

/** Where a solid cuts a link. walls/formula.ts has what comes back from it. */
export interface Wall {
  readonly solid: number;
  /** The share of the link that lies between the cell and the wall. */
  readonly depth: number;
  readonly slope: number;
  readonly damped: boolean;
}

/** Cells are whole-grid indices in three dimensions, with 0 for the dimensions that the flow lacks. */
export interface Boundaries {
  readonly flow: Enclosure;
  /** For x, y and z. */
  readonly periodic: readonly boolean[];
  readonly directions: Directions;
  readonly equilibria: Equilibria;
  readonly shearRate: number;
  readonly solidCount: number;
  /** For each solid. */
  readonly prescribed: readonly Prescribed[];
  readonly voxels: Voxels;
  isSolid(x: number, y: number, z: number): boolean;
  /** False only if the box of cells is all fluid, and no wall touches it. */
  mayHaveWalls(from: Vector, to: Vector): boolean;
  /**
   * Visits the populations of a fluid cell that come from walls. After each of the flow's come those that follow it. A wall
   * is good until the visitor returns.
   */
  forEachWall(x: number, y: number, z: number, visit: (direction: number, wall: Wall) => void): void;
  /** The unit normal of the wall from which a population comes, in true lengths. It points into the fluid. */
  normalAt(x: number, y: number, z: number, direction: number, solid: number): Vector;
  /** The point that lies a share of a link back from a cell, as near to the centre of a solid as periodic faces allow. */
  pointOn(cell: Vector, direction: number, share: number, solid: number): Vector;
  /** Whether a population comes to this fluid cell straight from another. */
  isOpen(x: number, y: number, z: number, direction: number): boolean;
  /** These two are for a population of a fluid cell whose upstream neighbour is beyond a face. A wall may come first. */
  isWalledOff(x: number, y: number, z: number, direction: number): boolean;
  rule(x: number, y: number, z: number, direction: number): Rule;
}
