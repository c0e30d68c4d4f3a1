/** The lattice weights, which are the fluid at rest, and how closely they imitate a Gaussian. */
import { dot, solve } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { ONE, type Rational, rational, total, ZERO } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import type { Moment } from './moments.ts';
import {
  divisorsOf,
  exponentsOf,
  type Monomial,
  monomialsIn,
  monomialsOfDegree,
  polynomialOf,
  tabulate,
  valuesOf,
} from './monomial.ts';

/** The central moment of a Gaussian of unit mass with this variance along every axis. */
export function gaussianMoment(monomial: Monomial, variance: Rational = ONE): Rational {
  const along = (power: number): Rational => {
    if (power < 2) return power === 0 ? ONE : ZERO;
    return along(power - 2).mul(variance.mul(power - 1));
  };
  return exponentsOf(monomial).reduce((product, power) => product.mul(along(power)), ONE);
}

/** The product of Hermite polynomials that starts with a monomial, which is its mean under a shift of variance −cs². */
export function hermiteOf(monomial: Monomial, cs2: Rational): Polynomial {
  return Polynomial.sum(
    divisorsOf(monomial).map(({ divisor, quotient, binomial }) =>
      polynomialOf(divisor).times(binomial.mul(gaussianMoment(quotient, cs2.neg()))),
    ),
  );
}

/** The populations whose moments are those of a Gaussian at rest. */
export function weightsOf(lattice: Lattice, moments: readonly Moment[], cs2: Rational): Rational[] {
  return solve(
    moments.map(({ polynomial }) => tabulate(polynomial, lattice)),
    moments.map(({ polynomial }) =>
      total(monomialsIn(polynomial).map(([monomial, factor]) => factor.mul(gaussianMoment(monomial, cs2)))),
    ),
  );
}

/** A cs2 with so long a fraction stands for an irrational one, and what it gets right it gets right but for rounding. */
export function isRounded(cs2: Rational): boolean {
  return cs2.d > 10n ** 6n;
}

const ROUNDING = rational(1, 10 ** 13);

/** The highest order up to which every moment of the weights is the Gaussian's. Navier–Stokes needs 4. */
export function isotropyOf(lattice: Lattice, weights: readonly Rational[], cs2: Rational): number {
  const matches = (monomial: Monomial): boolean => {
    const exact = gaussianMoment(monomial, cs2);
    const error = dot(weights, valuesOf(monomial, lattice)).sub(exact);
    return error.abs().lte(isRounded(cs2) ? exact.mul(ROUNDING) : ZERO);
  };
  let order = 0;
  while (monomialsOfDegree(order + 1, lattice.axes).every(matches)) order++;
  return order;
}
