/** The orthogonal basis K, by Gram–Schmidt on the nominal basis. */
import { dot, type Rationals } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import type { Rational } from '../algebra/rational.ts';
import { primitive } from '../scheme/choose-moments.ts';
import { tabulate } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { perScheme } from './cache.ts';

export interface BasisVector {
  readonly polynomial: Polynomial;
  /** The polynomial at each velocity: a column of the matrix K. */
  readonly values: Rationals;
  readonly squaredNorm: Rational;
}

export const orthogonalBasis: (scheme: Scheme) => readonly BasisVector[] = perScheme((scheme) => {
  const { basis, scale } = scheme;
  const orthogonal: BasisVector[] = [];
  for (const [index, nominal] of basis.entries()) {
    const nominalValues = tabulate(nominal, scheme);
    const shadows = orthogonal.map((earlier) =>
      earlier.polynomial.times(dot(nominalValues, earlier.values).div(earlier.squaredNorm)),
    );
    const polynomial = primitive(nominal.minus(Polynomial.sum(shadows))).times(scale[index]);
    const values = tabulate(polynomial, scheme);
    orthogonal.push({ polynomial, values, squaredNorm: dot(values, values) });
  }
  return orthogonal;
});
