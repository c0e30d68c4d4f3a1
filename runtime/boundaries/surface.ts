/** Where a link meets a solid, and the bounce-back that puts the wall just there. */

import type { Vector } from '../grid/box.ts';
import type { Directions } from './directions.ts';
import type { Solid } from './enclosure.ts';
import type { Term } from './rule.ts';
import type { Cover, Voxels } from './voxels.ts';

export interface Surface {
  readonly solid: number;
  /** The fraction of the link that lies in the fluid. */
  readonly q: number;
}

/** A fraction of a link that is well above rounding and well below anything that matters to a flow. */
const HAIR = 1e-6;

/** The cells beside a diagonal link, by the axes along which each takes the link's step. */
const BESIDE = [1, 2, 3, 4, 5, 6].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);

function same(a: Cover, b: Cover): boolean {
  return a.solid === b.solid && a.shift.every((step, axis) => step === b.shift[axis]);
}

export function holds(solid: Solid, [x, y, z]: Vector): boolean {
  return solid.spans(y, z).filter((end) => end <= x).length % 2 === 1;
}

/** The first surface between a fluid cell and the solid cell that lies upstream of it, against the velocity `e`. */
export function firstSurface(solids: readonly Solid[], voxels: Voxels, [x, y, z]: Vector, e: Vector): Surface {
  const along = ({ shift }: Cover, q: number): Vector => [
    x + 0.5 + shift[0] - q * e[0],
    y + 0.5 + shift[1] - q * e[1],
    z + 0.5 + shift[2] - q * e[2],
  ];
  const ends = voxels.covering(x - e[0], y - e[1], z - e[2]);
  let first: Surface = { solid: -1, q: Number.POSITIVE_INFINITY };
  for (const end of ends) {
    const q = solids[end.solid].crossing(along(end, 0), along(end, 1));
    if (q < first.q) first = { solid: end.solid, q };
  }
  if (solids.length === 1 && voxels.inGrid(x - e[0], y - e[1], z - e[2])) return first;
  // Where two solids abut, or one meets its own periodic image, a diagonal link may pass through the other one first.
  for (const [a, b, c] of BESIDE) {
    if ((a && !e[0]) || (b && !e[1]) || (c && !e[2])) continue;
    for (const other of voxels.covering(x - a * e[0], y - b * e[1], z - c * e[2])) {
      const { solid } = other;
      const short = first.q - HAIR;
      if (short <= 0 || ends.some((end) => same(end, other)) || !holds(solids[solid], along(other, short))) continue;
      first = { solid, q: short * solids[solid].crossing(along(other, 0), along(other, short)) };
    }
  }
  return first;
}

/**
 * Bounce-back from a surface at the fraction `q` of the link (Bouzidi, Firdaouss and Lallemand). Below ½ their rule reads
 * a second cell; we read what that cell sent one step earlier (Zhao and Yong), which also works in a narrow gap.
 */
export function interpolate(directions: Directions, direction: number, q: number): Term[] {
  const outward = directions.opposite[direction];
  if (q === 0.5) return [{ direction: outward, weight: 1 }];
  if (q < 0.5) {
    return [
      { direction: outward, weight: 2 * q },
      { direction: outward, weight: 1 - 2 * q, before: true },
    ];
  }
  return [
    { direction: outward, weight: 1 / (2 * q) },
    { direction, weight: 1 - 1 / (2 * q) },
  ];
}
