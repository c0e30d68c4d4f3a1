/** What the sets of a scheme conserve, and the part of a linear collision that relaxes. */
import type { Polynomial } from '../algebra/polynomial.ts';
import { toNumber } from '../algebra/rational.ts';
import { tabulate } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { setsOf } from '../scheme/system.ts';
import { type Matrix, solved } from './dense.ts';

export interface Quantity {
  readonly set: number;
  readonly polynomial: Polynomial;
  /** Its factor for each population of all the sets. */
  readonly row: readonly number[];
}

export function conservedOf(scheme: Scheme): Quantity[] {
  const sets = setsOf(scheme);
  return sets.flatMap(({ scheme: own }, set) =>
    (own ?? scheme).moments
      .filter(({ role, order }) => (own ? role === 'conserved' : order === 0))
      .map(({ polynomial }) => ({
        set,
        polynomial,
        row: sets.flatMap(({ velocities }, other) =>
          other === set ? tabulate(polynomial, own ?? scheme).map(toNumber) : velocities.map(() => 0),
        ),
      })),
  );
}

/**
 * Solves (1 − J) V + R M = `right` for the populations V that hold `amounts` of the quantities in `rows`. The columns of
 * R take up what the collision J cannot relax, and M says how much that is. A rate of 0 leaves no solution.
 */
export function relaxed(
  jacobian: Matrix,
  rows: Matrix,
  columns: Matrix,
  right: Matrix,
  amounts: Matrix = rows.map(() => right[0].map(() => 0)),
): { populations: Matrix; remainder: Matrix } | undefined {
  const bordered = [
    ...jacobian.map((row, i) => [...row.map((value, j) => Number(i === j) - value), ...columns[i]]),
    ...rows.map((row) => [...row, ...rows.map(() => 0)]),
  ];
  const solution = solved(bordered, [...right, ...amounts]);
  return solution && { populations: solution.slice(0, jacobian.length), remainder: solution.slice(jacobian.length) };
}
