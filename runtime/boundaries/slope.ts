/** From where a wall lies within a link, which is the share q of it from the cell, to the numbers of its rule. */
import { modulo, type Vector } from '../grid/box.ts';
import type { Solid } from './enclosure.ts';
import type { Voxels } from './voxels.ts';

/** In cells. Beyond it, the bend of a profile moves a wall by under a thirtieth of a link. */
const WIDEST_GAP = 32;

/** Shear rates from which the central rule may blow up: for a wall at the cell's centre, and for any in the nearer half. */
const [CALM, RESTLESS] = [1.8, 1.89];

/** From this rate on, so may any rule for a wall at either end of a link. */
const INVISCID = 1.99;

/**
 * The central rule is exact for a straight profile, and half-way also for a parabola. Across a narrow gap between walls
 * at rest the profile is near the parabola that vanishes at both. Adding (q² − ¼)/gap to q would put that one's zero on
 * the wall. A further (q − ½)²/gap keeps q from falling below 0, and the error from jumping as a wall passes a cell.
 */
export function inGap(voxels: Voxels, solids: readonly Solid[], cell: number[], e: Vector, q: number): number {
  const { size, periodic } = voxels;
  for (let cells = 1; q !== 0.5 && cells <= WIDEST_GAP; cells++) {
    for (let axis = 0; axis < 3; axis++) {
      cell[axis] += e[axis];
      if (cell[axis] >= 0 && cell[axis] < size[axis]) continue;
      if (!periodic[axis]) return q;
      cell[axis] = modulo(cell[axis], size[axis]);
    }
    const solid = voxels.solidAt(cell[0], cell[1], cell[2]);
    if (solid >= 0) return solids[solid].velocity ? q : q + (q * (2 * q - 1)) / (cells - 0.5 - q);
  }
  return q;
}

export function mayDamp(shearRate: number): boolean {
  return shearRate > CALM;
}

/** A scalar has no shear rate, and is damped wherever that is possible. */
export function slopeOf(q: number, shearRate?: number): [slope: number, damped: boolean] {
  const depth = shearRate !== undefined && shearRate > INVISCID ? Math.min(0.8, Math.max(0.1, q)) : q;
  const damped = depth < 0.5 && (shearRate === undefined || shearRate > Math.min(CALM + 2 * depth, RESTLESS));
  return [(1 - 2 * depth) / (damped ? 1 : 1 + 2 * depth), damped];
}
