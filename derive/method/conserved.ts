/** Moments as sums of populations, and the density and velocity that every collision starts from. */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { type Monomial, valueAt } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { force, indexed, RHO, type Section } from './symbols.ts';

/** Σ f e^monomial. */
export function populationSum({ velocities }: Scheme, monomial: Monomial): Polynomial {
  return Polynomial.sum(velocities.map((velocity, index) => indexed('f', index).times(valueAt(monomial, velocity))));
}

export function conservedSection(scheme: Scheme): Section {
  const share = scheme.forcing === 'none' ? 0 : HALF;
  const velocities = scheme.axes.map((axis) => ({
    name: `u${axis}`,
    value: populationSum(scheme, axis).plus(force(axis).times(share)).times(RHO.pow(-1)),
  }));
  return {
    title: 'Density and velocity',
    formulas: [{ name: 'rho', value: populationSum(scheme, '') }, ...velocities],
  };
}
