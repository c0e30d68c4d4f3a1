/** From where a wall lies within a link, which is the share q of it from the cell, to the numbers of its rule. */
import type { Vector } from '../grid/box.ts';
import type { Prescribed } from './equilibria.ts';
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
export function inGap(
  voxels: Voxels,
  solids: readonly Prescribed[],
  x: number,
  y: number,
  z: number,
  e: Vector,
  q: number,
): number {
  for (let cells = 1, i = x + e[0], j = y + e[1], k = z + e[2]; cells <= WIDEST_GAP; cells++) {
    if (!voxels.holds(i, j, k)) {
      if (voxels.leaves(i, j, k)) return q;
      i = voxels.nearest(0, i);
      j = voxels.nearest(1, j);
      k = voxels.nearest(2, k);
    }
    const solid = voxels.solidAt(i, j, k);
    if (solid >= 0) return solids[solid].velocity ? q : q + (q * (2 * q - 1)) / (cells - 0.5 - q);
    i += e[0];
    j += e[1];
    k += e[2];
  }
  return q;
}

export function mayDamp(shearRate: number): boolean {
  return shearRate > CALM;
}

/** A scalar has no shear rate, and is damped wherever that is possible. */
export function setSlope(wall: { slope: number; damped: boolean }, q: number, shearRate?: number): void {
  const depth = shearRate !== undefined && shearRate > INVISCID ? Math.min(0.8, Math.max(0.1, q)) : q;
  wall.damped = depth < 0.5 && (shearRate === undefined || shearRate > Math.min(CALM + 2 * depth, RESTLESS));
  wall.slope = (1 - 2 * depth) / (wall.damped ? 1 : 1 + 2 * depth);
}
