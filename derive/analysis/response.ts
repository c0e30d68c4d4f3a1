/** The collision at rest as a linear map on its own moments, and the steps that expansions in gradients are made of. */
import { cheapest, range } from '../../common/collections.ts';
import { memo } from '../../common/memo.ts';
import type { Arithmetic } from '../algebra/arithmetic.ts';
import { type Rationals, Span, transpose } from '../algebra/linear.ts';
import { degreeOf } from '../algebra/polynomial.ts';
import { isZero, ONE, type Rational, rational, ZERO } from '../algebra/rational.ts';
import { perScheme } from '../method/cache.ts';
import { tabulate } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { linearised } from './linearise.ts';

/** Numbers, or formulas in the rates. */
export interface Scalars<T> extends Arithmetic<T> {
  numberOf(value: T): number;
  /** A number also counts as 0 if it is mere rounding beside one of this size. */
  isZero(value: T, beside?: number): boolean;
  /** Of a pivot. It may throw a RangeError where `reciprocal` would give what cannot cancel later. */
  invert(value: T): T;
  /** Elimination takes the pivot for which this is least. */
  awkwardness(value: T): number;
}

/**
 * From populations to the leading terms of the scheme's moments, and back. The lower terms would only bring in long
 * fractions. Each moment is 1 at most, so that elimination can compare them.
 */
const transformsOf = perScheme((scheme) => {
  const forward = scheme.moments.map(({ polynomial, order }) => {
    const values = tabulate(
      polynomial.filter((term) => degreeOf(term) === order),
      scheme,
    );
    const largest = values.reduce((size, value) => (value.abs().gt(size) ? value.abs() : size), ZERO);
    return values.map((value) => value.div(largest));
  });
  const span = new Span(forward);
  const backward = forward.map(
    (_, direction) => span.divide(forward.map((_, i) => (i === direction ? ONE : ZERO))).coefficients,
  );
  return { forward, backward };
});

/** Vectors here hold populations. */
export class Response<T> {
  readonly scalars: Scalars<T>;
  /** What the collision adds for a unit force along x, if it was asked for. */
  readonly push: T[];
  private readonly scheme: Scheme;
  private readonly relaxed: readonly number[];
  /** The change that the collision makes to each moment, by each moment. */
  private readonly change: T[][];
  private readonly constant: (value: Rational) => T;

  constructor(scheme: Scheme, scalars: Scalars<T>, input: (name: string) => T, forced: boolean = false) {
    this.scheme = scheme;
    this.scalars = scalars;
    this.constant = memo(scalars.constant);
    this.relaxed = range(scheme.moments.length).filter((index) => scheme.moments[index].role !== 'conserved');
    const { forward, backward } = transformsOf(scheme);
    const changes = backward.map((row) => row.map((entry) => this.constant(entry)));
    const slopes = transpose(linearised(scheme, scalars, scalars.numberOf, input, forced, changes));
    const images = slopes.slice(0, forward.length);
    this.push = slopes[forward.length];
    this.change = forward.map((moment, row) =>
      images.map((image, column) =>
        scalars.subtract(this.dot(moment, image), this.constant(row === column ? ONE : ZERO)),
      ),
    );
  }

  dot(factors: Rationals, values: readonly T[]): T {
    const { add, multiply, isZero: vanishes } = this.scalars;
    return factors.reduce(
      (sum, factor, i) =>
        isZero(factor) || vanishes(values[i]) ? sum : add(sum, multiply(this.constant(factor), values[i])),
      this.constant(ZERO),
    );
  }

  /** Σ factor · vector. */
  combine(terms: readonly (readonly [T, readonly T[]])[]): T[] {
    const { add, multiply } = this.scalars;
    return this.scheme.velocities.map((_, i) =>
      terms.reduce((sum, [factor, vector]) => add(sum, multiply(factor, vector[i])), this.constant(ZERO)),
    );
  }

  /** The term of this order in the Taylor series of a shift by `speeds`. */
  shifted(vector: readonly T[], speeds: Rationals, order: number): T[] {
    const factorial = rational(range(order).reduce((product, n) => product * (n + 1), 1));
    return vector.map((value, i) => this.scalars.multiply(this.constant(speeds[i].pow(order).div(factorial)), value));
  }

  /** The small departure from rest that the collision leaves alone, and that has the conserved moments of `vector`. */
  equilibrium(vector: readonly T[]): T[] {
    const { forward } = transformsOf(this.scheme);
    const kept = forward.map((moment, i) =>
      this.relaxed.includes(i) ? this.constant(ZERO) : this.dot(moment, vector),
    );
    const { add, multiply, subtract } = this.scalars;
    const lack = this.change.map((row) =>
      row.reduce((sum, entry, i) => subtract(sum, multiply(entry, kept[i])), this.constant(ZERO)),
    );
    return this.populationsOf(this.solveMoments(lack).map((value, i) => add(value, kept[i])));
  }

  /** What has no conserved moments, and is changed by the collision as `vector` says in all the others. */
  solve(vector: readonly T[]): T[] {
    return this.populationsOf(
      this.solveMoments(transformsOf(this.scheme).forward.map((moment) => this.dot(moment, vector))),
    );
  }

  private populationsOf(moments: readonly T[]): T[] {
    return transformsOf(this.scheme).backward.map((row) => this.dot(row, moments));
  }

  /** The moments that `right` stirs, directly or through others. The rest stay 0, even if their rate is. */
  private stirredBy(right: readonly T[]): number[] {
    const { isZero: vanishes, numberOf } = this.scalars;
    const size = Math.max(...right.map((value) => Math.abs(numberOf(value))));
    const stirred = new Set(this.relaxed.filter((row) => !vanishes(right[row], size)));
    for (const column of stirred) {
      for (const row of this.relaxed) if (!vanishes(this.change[row][column], 1)) stirred.add(row);
    }
    return [...stirred];
  }

  /** By Gauss–Jordan elimination, which finds the matrix all but triangular. */
  private solveMoments(right: readonly T[]): T[] {
    const { multiply, subtract, invert, isZero: vanishes, awkwardness } = this.scalars;
    const relaxed = this.stirredBy(right);
    const rows = relaxed.map((row) => [...relaxed.map((column) => this.change[row][column]), right[row]]);
    const order = range(relaxed.length).sort(
      (a, b) => this.scheme.moments[relaxed[a]].order - this.scheme.moments[relaxed[b]].order,
    );
    const pending = new Set(rows);
    const pivots = order.map((column) => {
      const pivot = cheapest(
        [rows[column], ...pending].filter((row) => pending.has(row)),
        (row) => (vanishes(row[column]) ? Number.POSITIVE_INFINITY : awkwardness(row[column])),
      );
      pending.delete(pivot);
      const inverse = invert(vanishes(pivot[column], 1) ? this.constant(ZERO) : pivot[column]);
      for (const [i, entry] of pivot.entries()) pivot[i] = multiply(entry, inverse);
      for (const row of rows.filter((other) => other !== pivot && !vanishes(other[column]))) {
        const factor = row[column];
        for (const [i, entry] of pivot.entries())
          if (!vanishes(entry)) row[i] = subtract(row[i], multiply(factor, entry));
      }
      return pivot;
    });
    const solution = right.map(() => this.constant(ZERO));
    for (const [place, column] of order.entries()) solution[relaxed[column]] = pivots[place][relaxed.length];
    return solution;
  }
}
