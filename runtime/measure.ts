/** What is read off the populations and the mail: density, velocity and the force on solids. */
import type { Kernel, Reals } from '../common/kernel.ts';
import type { Block } from './backend.ts';
import type { Boundaries } from './boundaries/rule.ts';
import type { Box, Vector } from './flow.ts';
import { forEachCell } from './grid/box.ts';
import { CONTACT_FIELDS } from './grid/tables.ts';
import type { World } from './world.ts';

/** Puts the solid cells of a box at rest, gives the density of every cell, and finds the first bad one. */
export function inspect(
  f: Reals,
  q: number,
  box: Box,
  boundaries: Boundaries,
): { density: Float64Array; bad?: Vector } {
  const density = new Float64Array(f.length / q);
  let bad: Vector | undefined;
  forEachCell(box, (cell, x, y, z) => {
    if (boundaries.hasSolids && boundaries.isSolid(x, y, z)) f.fill(0, cell * q, (cell + 1) * q);
    let excess = 0;
    for (let i = cell * q; i < (cell + 1) * q; i++) excess += f[i];
    density[cell] = 1 + excess;
    if (!(excess > -1 && excess < Number.POSITIVE_INFINITY)) bad ??= [x, y, z];
  });
  return { density, bad };
}

/** `force` is that of each cell, or one for all. */
export function velocityOf(
  { velocities }: Kernel,
  f: Reals,
  density: Float64Array,
  force: Reals,
  box: Box,
  boundaries: Boundaries,
): Float64Array {
  const q = velocities.length;
  const dimensions = velocities[0].length;
  const velocity = new Float64Array(density.length * dimensions);
  const forceStep = force.length === dimensions ? 0 : dimensions;
  for (let axis = 0; axis < dimensions; axis++) {
    const e = Float64Array.from(velocities, (vector) => vector[axis]);
    forEachCell(box, (cell, x, y, z) => {
      if (boundaries.hasSolids && boundaries.isSolid(x, y, z)) return;
      let momentum = 0;
      for (let i = 0; i < q; i++) momentum += e[i] * f[cell * q + i];
      velocity[cell * dimensions + axis] = (momentum + force[cell * forceStep + axis] / 2) / density[cell];
    });
  }
  return velocity;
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
