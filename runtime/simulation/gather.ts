import type { Kernel, Precision, Reals } from '../../common/kernel.ts';
import type { Relaxation } from '../../common/rates.ts';
import { scalarsOf, speciesOf, stressAxes } from '../../common/species.ts';
import { type Block, REALS, type Reading, type Stepper } from '../backends/backend.ts';
import type { Box, Vector } from '../grid/box.ts';
import { cellAt, copyCells, volumeOf } from '../grid/box.ts';
import type { Parcel, World } from '../grid/world.ts';
import { fieldReader, populationReader, type Reader } from './measure.ts';
import type { Fields } from './simulation.ts';
import { piecesOf, readRows } from './transfer.ts';

/** What to read of each cell, and into what arrays. */
export interface Order<T> {
  readonly reading: Reading;
  readonly Values: new (length: number) => T;
  readonly widths: readonly number[];
  readonly spares?: readonly T[];
  readerFor(arrays: T[], piece: Box): Reader;
}

export function populationOrder(kernel: Kernel, precision: Precision): Order<Reals> {
  return {
    reading: 'populations',
    Values: REALS[precision],
    widths: [kernel.velocities.length],
    readerFor: ([part]) => populationReader(kernel, part),
  };
}

/** The density, the velocity, each scalar, each output, and perhaps the stress. */
export function fieldOrder(
  kernel: Kernel,
  relaxation: Relaxation,
  driveIn: (piece: Box) => Reals,
  stress: boolean,
): Order<Float64Array> {
  const dimensions = kernel.velocities[0].length;
  return {
    reading: stress ? 'stress' : 'fields',
    Values: Float64Array,
    widths: [
      1,
      dimensions,
      ...[...scalarsOf(kernel), ...(kernel.outputs ?? [])].map(() => 1),
      ...(stress ? [stressAxes(dimensions).length] : []),
    ],
    readerFor: (arrays, piece) => fieldReader(kernel, relaxation, arrays, driveIn(piece)),
  };
}

/** Names the arrays of a `fieldOrder`. A system of equations has its velocity among its outputs, as `ux` and so on. */
export function asFields(kernel: Kernel, [density, velocity, ...others]: Float64Array[]): Fields {
  const scalars = scalarsOf(kernel).map(({ scalar }, i) => [scalar, others[i]]);
  const outputs = (kernel.outputs ?? []).map((name, i) => [name, others[scalars.length + i]]);
  const stress = others[scalars.length + outputs.length];
  // The populations of such a flow hold the stress over the true density.
  if (stress && speciesOf(kernel)[0].signed) {
    const { rho } = Object.fromEntries(outputs);
    for (let i = 0; i < stress.length; i++) stress[i] *= rho[Math.floor((i * rho.length) / stress.length)];
  }
  const dimensions = kernel.velocities[0].length;
  for (const [i, name] of (kernel.outputs ?? []).entries()) {
    const axis = ['ux', 'uy', 'uz'].indexOf(name);
    if (axis >= 0)
      for (const [cell, speed] of others[scalars.length + i].entries()) velocity[cell * dimensions + axis] = speed;
  }
  return {
    density,
    velocity,
    ...(scalars.length > 0 && { scalars: Object.fromEntries(scalars) }),
    ...(outputs.length > 0 && { outputs: Object.fromEntries(outputs) }),
    ...(stress && { stress }),
  };
}

/** The spare ones, if they fit. */
export function arraysFor<T extends Reals>({ Values, widths, spares = [] }: Order<T>, cells: number): T[] {
  const fits = widths.every((width, i) => spares[i] instanceof Values && spares[i].length === cells * width);
  return fits ? [...spares] : widths.map((width) => new Values(cells * width));
}

/** Has each rank read its pieces of a box. Gives the first cell of each that has a bad density. */
export async function collect<T extends Reals>(
  { stepper, world, parity }: { stepper: Stepper; world: World; parity: number },
  box: Box,
  results: T[],
  { Values, widths, readerFor }: Order<T>,
): Promise<Vector[]> {
  const bad: Vector[] = [];
  async function read(block: Block, piece: Box, reader: Reader): Promise<void> {
    let first = Number.POSITIVE_INFINITY;
    await readRows(stepper, block, piece, parity, (row) => {
      first = Math.min(first, reader(row));
    });
    if (Number.isFinite(first)) bad.push(cellAt(piece, first));
  }

  for (const index of stepper.domain.blocks.keys()) {
    const block = stepper.blocks.find((held) => held.index === index);
    if (!block && world.rank > 0) continue;
    for (const piece of piecesOf(stepper.domain, index, box)) {
      const isAll = world.rank === 0 && volumeOf(piece) === volumeOf(box);
      const parts = isAll ? results : widths.map((width) => new Values(volumeOf(piece) * width));
      const parcels = (rank: number): Parcel[] => parts.map((values) => ({ rank, values }));
      if (block) await read(block, piece, readerFor(parts, piece));
      else world.exchange([], parcels(index)).finish();
      if (world.rank > 0) world.exchange(parcels(0), []).finish();
      else if (!isAll) for (const [i, width] of widths.entries()) copyCells(parts[i], piece, results[i], box, width);
    }
  }
  return bad;
}
