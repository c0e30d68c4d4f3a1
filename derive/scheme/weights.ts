/** The lattice weights, which are the fluid at rest, and how closely they imitate a Gaussian. */
import { dot, solve } from '../algebra/linear.ts';
import { ONE, type Rational, total, ZERO } from '../algebra/rational.ts';
import type { Lattice } from './lattice.ts';
import type { Moment } from './moments.ts';
import { exponentsOf, type Monomial, monomialsIn, monomialsOfDegree, tabulate, valueAt } from './monomial.ts';

/** The central moment of a Gaussian of unit mass with this variance along every axis. */
export function gaussianMoment(monomial: Monomial, variance: Rational = ONE): Rational {
  const along = (power: number): Rational => {
    if (power < 2) return power === 0 ? ONE : ZERO;
    return along(power - 2).mul(variance.mul(power - 1));
  };
  return exponentsOf(monomial).reduce((product, power) => product.mul(along(power)), ONE);
}

/** The populations whose moments are those of a Gaussian at rest. */
export function weightsOf({ velocities }: Lattice, moments: readonly Moment[], cs2: Rational): Rational[] {
  return solve(
    moments.map(({ polynomial }) => tabulate(polynomial, velocities)),
    moments.map(({ polynomial }) =>
      total(monomialsIn(polynomial).map(([monomial, factor]) => factor.mul(gaussianMoment(monomial, cs2)))),
    ),
  );
}

/** The highest order up to which every moment of the weights is the Gaussian's. Navier–Stokes needs 4. */
export function isotropyOf({ velocities, axes }: Lattice, weights: readonly Rational[], cs2: Rational): number {
  const matches = (monomial: Monomial): boolean => {
    const values = velocities.map((velocity) => valueAt(monomial, velocity));
    return dot(weights, values).equals(gaussianMoment(monomial, cs2));
  };
  let order = 0;
  while (monomialsOfDegree(order + 1, axes).every(matches)) order++;
  return order;
}
