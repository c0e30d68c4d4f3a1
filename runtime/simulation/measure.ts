/** What is read off the populations: density, velocity, scalars, outputs and stress. */
import type { Kernel, Reals, RowFunction, Species } from '../../common/kernel.ts';
import { derivativeCount, isDriven, tableLength } from '../../common/parts.ts';
import type { Relaxation } from '../../common/rates.ts';
import { driveWidth, flowVelocities, isPositive, isScalar, speciesOf, stressAxes } from '../../common/species.ts';
import type { Row } from './transfer.ts';

/** Puts a row into arrays for the cells of its piece. Gives the index of the first bad cell, or else `Infinity`. */
export type Reader = (row: Row) => number;

/** For each of a row's `length` cells, the sum of its populations from `first` on, each times its factor. */
function addUp(sums: Float64Array, f: Reals, first: number, factors: readonly number[]): Float64Array {
  const { length } = sums.fill(0);
  for (let i = 0; i < factors.length; i++) {
    const [factor, start] = [factors[i], (first + i) * length];
    if (factor !== 0) for (let x = 0; x < length; x++) sums[x] += factor * f[start + x];
  }
  return sums;
}

/** Gives each species' sums to `take`, and finds the first that is not finite, or leaves no positive density. */
function totalReader(
  kernel: Kernel,
  take: (species: Species, index: number, sums: Float64Array, row: Row) => void,
): Reader {
  const all = speciesOf(kernel).map((species) => ({ species, ones: Array<number>(species.count).fill(1) }));
  let sums: Float64Array | undefined;
  return (row) => {
    sums ??= new Float64Array(row.solid.length);
    let bad = Number.POSITIVE_INFINITY;
    for (const [index, { species, ones }] of all.entries()) {
      const least = isPositive(species) ? -1 : Number.NEGATIVE_INFINITY;
      addUp(sums, row.f, species.first, ones);
      for (let x = 0; x < sums.length && x < bad; x++)
        if (!(sums[x] > least && sums[x] < Number.POSITIVE_INFINITY)) bad = x;
      take(species, index, sums, row);
    }
    return row.first + bad * row.stride;
  };
}

export function populationReader(kernel: Kernel, populations: Reals): Reader {
  const q = kernel.velocities.length;
  return totalReader(kernel, (species, _, { length }, { f, first, stride }) => {
    for (let x = 0, cell = first; x < length; x++, cell += stride) {
      for (let i = species.first; i < species.first + species.count; i++) populations[cell * q + i] = f[i * length + x];
    }
  });
}

/**
 * Runs a row function on a copy of a row. Gives the populations after it, then the drive, and then any outputs. A collision
 * so shows the force and the rates that the kernel makes itself.
 */
export function runner(kernel: Kernel, run: RowFunction, { rates }: Relaxation, drive: Reals): (row: Row) => Reals {
  const [q, width] = [kernel.velocities.length, driveWidth(kernel) + derivativeCount(kernel)];
  const entries = tableLength(kernel) + (kernel.outputs?.length ?? 0);
  let [memory, at] = [new Float64Array(), new Uint32Array()];
  return ({ f, solid: { length }, first, stride }) => {
    if (at.length === 0) {
      memory = new Float64Array((entries - q) * length);
      at = Uint32Array.from({ length: entries }, (_, i) => (i < q ? i : i - q) * length);
    }
    memory.set(f);
    for (let i = 0; i < width; i++) {
      for (let x = 0; x < length; x++)
        memory[(q + i) * length + x] = drive[(((first + x * stride) * width) % drive.length) + i];
    }
    run(memory, at, length, rates, 1);
    return memory;
  };
}

/** The viscous stress is minus the second central moment without its trace, half-way through a collision. */
function stressWriter(kernel: Kernel, velocity: Reals, stress: Reals): (row: Row, collided: Reals) => void {
  const speeds = flowVelocities(kernel);
  const dimensions = speeds[0].length;
  const pairs = stressAxes(dimensions);
  return ({ f, solid, first, stride }, collided) => {
    for (let x = 0, cell = first; x < solid.length; x++, cell += stride) {
      const u = velocity.subarray(cell * dimensions);
      const moments = pairs.map(([a, b]) =>
        speeds.reduce((sum, e, i) => {
          const at = i * solid.length + x;
          return sum + (kernel.weights[i] + (f[at] + collided[at]) / 2) * (e[a] - u[a]) * (e[b] - u[b]);
        }, 0),
      );
      const mean = moments.slice(0, dimensions).reduce((sum, moment) => sum + moment) / dimensions;
      for (const [c, moment] of moments.entries())
        stress[cell * pairs.length + c] = solid[x] ? 0 : (c < dimensions ? mean : 0) - moment;
    }
  };
}

/**
 * Into arrays of density, velocity, each scalar, each output and perhaps the stress. `drive` is all that each cell is
 * given, or one for all.
 */
export function fieldReader(
  kernel: Kernel,
  relaxation: Relaxation,
  [density, velocity, ...scalars]: readonly Reals[],
  drive: Reals,
): Reader {
  const [dimensions, width] = [kernel.velocities[0].length, driveWidth(kernel) + derivativeCount(kernel)];
  const driveStep = drive.length === width ? 0 : width;
  const speeds = kernel.velocities[0].map((_, axis) => flowVelocities(kernel).map((e) => e[axis]));
  const outputs = scalars.splice(speciesOf(kernel).length - 1, kernel.outputs?.length ?? 0);
  const stress = scalars[speciesOf(kernel).length - 1];
  const writeStress = stress && stressWriter(kernel, velocity, stress);
  const variant = { shearOnly: relaxation.shearOnly, forced: isDriven(kernel) };
  const collide = kernel.ownForce || stress ? runner(kernel, kernel.ts(variant), relaxation, drive) : undefined;
  const part = outputs.length > 0 ? kernel.parts?.(variant).outputs : undefined;
  const findOutputs = part && runner(kernel, part, relaxation, drive);
  const isGiven = isScalar(kernel);
  let buffers: Float64Array[] | undefined;

  return totalReader(kernel, ({ offset = 1, follows }, index, sums, row) => {
    const { f, solid, first, stride } = row;
    const totals = index === 0 ? density : scalars[index - 1];
    for (let x = 0, cell = first; x < sums.length; x++, cell += stride)
      totals[cell] = offset + (follows ? sums[x] / density[cell] : sums[x]);
    if (index > 0) return;
    const found = findOutputs?.(row).subarray((kernel.velocities.length + width) * sums.length) ?? [];
    for (const [i, output] of outputs.entries())
      for (let x = 0; x < sums.length; x++) output[first + x * stride] = solid[x] ? 0 : found[i * sums.length + x];
    buffers ??= [sums.slice(), sums.slice()];
    const collided = collide?.(row);
    for (let axis = 0; axis < dimensions; axis++) {
      const before = addUp(buffers[0], f, 0, speeds[axis]);
      const after = kernel.ownForce && collided && addUp(buffers[1], collided, 0, speeds[axis]);
      for (let x = 0, cell = first; x < sums.length; x++, cell += stride) {
        const force = after ? after[x] - before[x] : drive[cell * driveStep + axis];
        const speed = isGiven ? force : (before[x] + force / 2) / (kernel.incompressible ? 1 : density[cell]);
        velocity[cell * dimensions + axis] = solid[x] ? 0 : speed;
      }
    }
    if (collided) writeStress?.(row, collided);
  });
}
