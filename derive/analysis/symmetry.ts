/** The rotations and reflections of the axes, and which of them a linearised collision respects. */
import { permutations, range } from '../../common/collections.ts';
import { indexOfVelocity, type Lattice } from '../scheme/lattice.ts';
import type { Jacobian, Vector } from './linearise.ts';

export type Symmetry = (vector: Vector) => Vector;

/** Every vector with this many components, each taken from `values`. */
export function tuples(values: readonly number[], dimensions: number): Vector[] {
  if (dimensions === 0) return [[]];
  return tuples(values, dimensions - 1).flatMap((rest) => values.map((value) => [...rest, value]));
}

/** Those that map the lattice to itself. */
export function symmetriesOf({ velocities, axes, spacing }: Lattice): Symmetry[] {
  const keepsCells = (order: readonly number[]): boolean =>
    order.every((from, axis) => spacing[from].equals(spacing[axis]));
  const all = permutations(range(axes.length))
    .filter(keepsCells)
    .flatMap((order) =>
      tuples([1, -1], axes.length).map(
        (signs): Symmetry =>
          (vector) =>
            order.map((from, axis) => signs[axis] * vector[from]),
      ),
    );
  return all.filter((turn) => velocities.every((velocity) => indexOfVelocity(velocities, turn(velocity)) >= 0));
}

/** Whether turning the populations makes the one Jacobian into the other. */
export function carries({ velocities }: Lattice, turn: Symmetry, from: Jacobian, to: Jacobian): boolean {
  const image = velocities.map((velocity) => indexOfVelocity(velocities, turn(velocity)));
  return from.every((row, i) => row.every((value, j) => Math.abs(value - to[image[i]][image[j]]) < 1e-11));
}

/** One of each set of vectors that the symmetries map to each other. `keyOf` says which vectors are the same. */
export function representatives(
  vectors: readonly Vector[],
  symmetries: readonly Symmetry[],
  keyOf: (vector: Vector) => number | string,
): Vector[] {
  const seen = new Set<number | string>();
  return vectors.filter((vector) => {
    if (seen.has(keyOf(vector))) return false;
    for (const turn of symmetries) seen.add(keyOf(turn(vector)));
    return true;
  });
}
