/** What is read off the populations and the mail: density, velocity and the force on solids. */
import type { Kernel, Reals } from '../../common/kernel.ts';
import { isScalar } from '../../common/species.ts';
import type { Block } from '../backends/backend.ts';
import { CONTACT_FIELDS } from '../boundaries/links/tables.ts';
import { inThree } from '../grid/box.ts';
import type { World } from '../grid/world.ts';
import type { Row } from './transfer.ts';

/**
 * Puts a row into arrays for the cells of its piece. Gives the index of the first cell whose density is not finite and
 * positive, or else `Infinity`.
 */
export type Reader = (row: Row) => number;

function isHealthy(excess: number, least: number): boolean {
  return excess > least && excess < Number.POSITIVE_INFINITY;
}

function takePopulations(populations: Reals, q: number, least: number, { f, solid, first, stride }: Row): number {
  let bad = Number.POSITIVE_INFINITY;
  for (let x = 0, cell = first; x < solid.length; x++, cell += stride) {
    let excess = 0;
    for (let i = 0; i < q; i++) {
      excess += f[i * solid.length + x];
      populations[cell * q + i] = f[i * solid.length + x];
    }
    if (!isHealthy(excess, least)) bad = Math.min(bad, cell);
  }
  return bad;
}

export function populationReader(kernel: Kernel, populations: Reals): Reader {
  return (row) => takePopulations(populations, kernel.velocities.length, isScalar(kernel) ? -Infinity : -1, row);
}

/** `e` has three components for each direction. */
function takeFields(
  kernel: Kernel,
  [density, velocity]: readonly Reals[],
  e: Float64Array,
  force: Reals,
  row: Row,
): number {
  const { f, solid, first, stride } = row;
  const [q, dimensions] = [e.length / 3, velocity.length / density.length];
  const forceStep = force.length === dimensions ? 0 : dimensions;
  let bad = Number.POSITIVE_INFINITY;
  for (let x = 0, cell = first; x < solid.length; x++, cell += stride) {
    let excess = 0;
    let mx = 0;
    let my = 0;
    let mz = 0;
    for (let i = 0; i < q; i++) {
      const population = f[i * solid.length + x];
      excess += population;
      mx += e[3 * i] * population;
      my += e[3 * i + 1] * population;
      mz += e[3 * i + 2] * population;
    }
    density[cell] = 1 + excess;
    if (!isHealthy(excess, isScalar(kernel) ? -Infinity : -1)) bad = Math.min(bad, cell);
    for (let axis = 0; axis < dimensions; axis++) {
      const momentum = axis === 0 ? mx : axis === 1 ? my : mz;
      velocity[cell * dimensions + axis] = solid[x]
        ? 0
        : isScalar(kernel)
          ? force[cell * forceStep + axis]
          : (momentum * (kernel.spacing?.[axis] ?? 1) + force[cell * forceStep + axis] / 2) /
            (kernel.incompressible ? 1 : 1 + excess);
    }
  }
  return bad;
}

/** Into arrays of density and velocity. `force` is that of each cell, or one for all. */
export function fieldReader(kernel: Kernel, arrays: readonly Reals[], force: Reals): Reader {
  const e = Float64Array.from(kernel.velocities.flatMap((vector) => inThree(vector, 0)));
  return (row) => takeFields(kernel, arrays, e, force, row);
}

/** For each row and solid in touch: the row, the solid and the momentum that the solid gained. */
function rowForces({ velocities }: Kernel, { links }: Block, mail: Reals): number[][] {
  return links.contacts.flatMap(({ row, runs }) => {
    const sums = new Map<number, number[]>();
    for (let at = 0; at < runs.length; at += CONTACT_FIELDS) {
      const [solid, direction, length, , sent, taken] = runs.subarray(at, at + CONTACT_FIELDS);
      const sum = sums.get(solid) ?? [row, solid, 0, 0, 0];
      sums.set(solid, sum);
      let exchanged = 0;
      for (let n = 0; n < length; n++) exchanged += mail[sent + n] + mail[taken + n];
      for (const [axis, step] of velocities[direction].entries()) sum[2 + axis] -= step * exchanged;
    }
    return [...sums.values()];
  });
}

/**
 * By momentum exchange, from departures: the pressure of the fluid at rest does not count, even where a solid is not
 * surrounded by it. Rows are summed in the order of the whole grid, so that the cuts change no bit.
 */
export async function addSolidForces(
  totals: number[][],
  kernel: Kernel,
  blocks: readonly Block[],
  parity: number,
  world: World,
): Promise<void> {
  const own = await Promise.all(blocks.map(async (block) => rowForces(kernel, block, await block.mail(parity))));
  const records = world
    .share(Float64Array.from(own.flat(2)))
    .flatMap((values) => Array.from({ length: values.length / 5 }, (_, i) => values.subarray(5 * i, 5 * i + 5)));
  for (const [, solid, ...force] of records.sort((a, b) => a[0] - b[0])) {
    for (const axis of totals[solid].keys()) totals[solid][axis] += force[axis];
  }
}
