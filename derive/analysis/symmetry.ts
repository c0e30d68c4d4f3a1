/** The rotations and reflections of the axes, and which of them a linearised collision respects. */
import { permutations, range } from '../../common/collections.ts';
import { transpose } from '../algebra/linear.ts';
import { indexOfVelocity, type Lattice } from '../scheme/lattice.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { setsOf } from '../scheme/system.ts';
import { symbolOf } from './amplification.ts';
import { combination, type Matrix, product } from './dense.ts';
import type { Vector } from './linearise.ts';
import type { Step } from './step.ts';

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

/** A wavevector with nothing special about it. */
const PROBE = [0.7, 1.3, 2.1];

/** Stands for the collision of a wave, whose real and imaginary parts are one matrix here. */
function probed({ velocities, jacobian, couplings }: Step, wavevector: Vector): Matrix {
  if (couplings.length === 0) return jacobian;
  return combination(
    [1, jacobian],
    ...couplings.map((coupling) => {
      const { re, im } = symbolOf(coupling, velocities, wavevector);
      return [re + im, product(transpose([coupling.response]), [coupling.field])] as const;
    }),
  );
}

/** Whether turning the populations of each set makes the one step into the other. */
export function carries(scheme: Scheme, turn: Symmetry, from: Step, to: Step): boolean {
  const image = setsOf(scheme).flatMap(({ first, velocities }) =>
    velocities
      .map((velocity) => indexOfVelocity(velocities, turn(velocity)))
      .map((index) => (index < 0 ? index : first + index)),
  );
  if (image.includes(-1)) return false;
  const wavevector = PROBE.slice(0, scheme.axes.length);
  const [before, after] = [probed(from, wavevector), probed(to, turn(wavevector))];
  return before.every((row, i) => row.every((value, j) => Math.abs(value - after[image[i]][image[j]]) < 1e-11));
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
