/** Moments as sums of populations, and the density and velocity that every collision starts from. */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { type Monomial, polynomialOf, valuesOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { forceIn, indexed, inertiaOf, RHO, type Section } from './symbols.ts';

/** Σ f e^monomial. */
export function populationSum(scheme: Scheme, monomial: Monomial): Polynomial {
  return Polynomial.sum(valuesOf(monomial, scheme).map((value, index) => indexed('f', index).times(value)));
}

export function isConserved({ carried }: Scheme, monomial: Monomial): boolean {
  return monomial.length <= (carried ? 0 : 1);
}

/** The mass or a momentum, half-way through the force. */
export function conservedMoment(scheme: Scheme, monomial: Monomial): Polynomial {
  return monomial === '' ? RHO : inertiaOf(scheme).times(polynomialOf(monomial, 'u'));
}

export function conservedSection(scheme: Scheme): Section {
  const density = { name: 'rho', value: populationSum(scheme, '') };
  if (scheme.carried) return { title: 'The scalar', formulas: [density] };
  const velocities = scheme.axes.map((axis) => ({
    name: `u${axis}`,
    value: populationSum(scheme, axis).plus(forceIn(scheme, axis).times(HALF)).times(inertiaOf(scheme).pow(-1)),
  }));
  return { title: 'Density and velocity', formulas: [density, ...velocities] };
}
