/** Finds the cells in which a code has clamped a population, its density or its speed. They say nothing of its collision. */
import type { Scheme } from '../../../scheme/scheme.ts';
import { gainIn } from './replies.ts';
import type { Cell } from './sample.ts';

/** How many of the gentlest cells no clamp may touch, and how far above the threshold the errors of a clamp lie. */
const [GENTLE, LEAP] = [16, 30];

/**
 * A clamp spoils mass or momentum, as a typo may. But the errors of a typo fade as the cells get gentler, and so come in
 * all sizes, while those of a clamp are either large or none.
 */
function isAbrupt(errors: readonly number[], threshold: number): boolean {
  const spoiled = errors.filter((error) => error > threshold);
  const slight = spoiled.filter((error) => error <= LEAP * threshold);
  return errors.slice(0, GENTLE).every((error) => error <= threshold) && slight.length <= spoiled.length / 10;
}

/** `cells` start with the gentlest. */
export function clampedAmong(cells: readonly Cell[], { velocities, axes }: Scheme, threshold: number): Set<Cell> {
  const errorsOf = (factors: readonly number[], expected: (cell: Cell) => number): number[] =>
    cells.map((cell) => Math.abs(gainIn(cell, factors) - expected(cell)));
  const momenta = axes.map((_, a) => velocities.map((velocity) => velocity[a]));
  const abrupt = [
    errorsOf(
      velocities.map(() => 1),
      () => 0,
    ),
    // The code may take the force, or not.
    ...[0, 1].map((share) => {
      const alongAxes = momenta.map((factors, a) => errorsOf(factors, ({ force }) => share * force[a]));
      return cells.map((_, x) => Math.hypot(...alongAxes.map((errors) => errors[x])));
    }),
  ].filter((errors) => isAbrupt(errors, threshold));
  return new Set(cells.filter((_, x) => abrupt.some((errors) => errors[x] > threshold)));
}
