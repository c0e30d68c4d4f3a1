/** Where a link meets a solid, and the bounce-back that puts the wall just there. */
import type { Solid, Vector } from '../flow.ts';
import type { Directions } from './directions.ts';
import type { Term } from './rule.ts';
import type { Voxels } from './voxels.ts';

export interface Surface {
  readonly solid: number;
  /** The fraction of the link that lies in the fluid. */
  readonly q: number;
}

/** A fraction of a link that is well above rounding and well below anything that matters to a flow. */
const HAIR = 1e-6;

function holds(solid: Solid, [x, y, z]: Vector): boolean {
  return solid.spans(y, z).filter((end) => end <= x).length % 2 === 1;
}

/** The first surface between a fluid cell and the solid cell that lies upstream of it, against the velocity `e`. */
export function firstSurface(solids: readonly Solid[], voxels: Voxels, cell: Vector, e: Vector): Surface {
  const along = (shift: Vector, q: number): Vector =>
    cell.map((index, axis) => index + 0.5 + shift[axis] - q * e[axis]);
  const ends = voxels.covering(cell[0] - e[0], cell[1] - e[1], cell[2] - e[2]);
  let first: Surface = { solid: -1, q: Number.POSITIVE_INFINITY };
  for (const { solid, shift } of ends) {
    const q = solids[solid].crossing(along(shift, 0), along(shift, 1));
    if (q < first.q) first = { solid, q };
  }
  // Where two solids abut, or one meets its own periodic image, a diagonal link may pass through the other one first.
  for (let corner = 1; corner < 7; corner++) {
    if (e.some((step, axis) => step === 0 && (corner >> axis) & 1)) continue;
    const [x, y, z] = cell.map((index, axis) => index - ((corner >> axis) & 1) * e[axis]);
    for (const { solid, shift } of voxels.covering(x, y, z)) {
      const known = ends.some((end) => end.solid === solid && end.shift.every((step, axis) => step === shift[axis]));
      const short = first.q - HAIR;
      if (known || short <= 0 || !holds(solids[solid], along(shift, short))) continue;
      first = { solid, q: short * solids[solid].crossing(along(shift, 0), along(shift, short)) };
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
  const terms: Term[] =
    q < 0.5
      ? [
          { direction: outward, weight: 2 * q },
          { direction: outward, weight: 1 - 2 * q, before: true },
        ]
      : [
          { direction: outward, weight: 1 / (2 * q) },
          { direction, weight: 1 - 1 / (2 * q) },
        ];
  return terms.filter(({ weight }) => weight !== 0);
}
