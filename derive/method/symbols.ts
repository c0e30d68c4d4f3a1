/** The names that formulas are written in. */
import type { RateRole } from '../../common/kernel.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { type Axis, type Monomial, subscripted } from '../scheme/monomial.ts';
import { takesForce } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';

export interface Formula {
  readonly name: string;
  readonly value: Polynomial;
}

/** Formulas that belong together: a section of the derivation, and a stage of a kernel. */
export interface Section {
  readonly title: string;
  readonly formulas: readonly Formula[];
}

export const RHO: Polynomial = Polynomial.variable('rho');

/** Of a scheme that conserves energy: the variance of a cell's velocities, over cs2. */
export const TEMPERATURE: Polynomial = Polynomial.variable('temperature');

export const velocity = (axis: Axis): Polynomial => Polynomial.variable(`u${axis}`);
export const force = (axis: Axis): Polynomial => Polynomial.variable(`F${axis}`);

/** `g16`, `f7`, `omega4`. */
export const indexed = (stem: string, index: number): Polynomial => Polynomial.variable(`${stem}${index}`);

/** `eta_xy`, `sigma_0`. */
export const moment = (stem: string, monomial: Monomial): Polynomial =>
  Polynomial.variable(subscripted(stem, monomial));

/** One formula for each value, named `stem0`, `stem1` and so on. */
export function numbered(stem: string, values: readonly Polynomial[]): Formula[] {
  return values.map((value, index) => ({ name: `${stem}${index}`, value }));
}

/** One formula for each monomial, named `stem_xy` and so on. */
export function byMonomial(
  stem: string,
  monomials: readonly Monomial[],
  valueFor: (monomial: Monomial) => Polynomial,
): Formula[] {
  return monomials.map((monomial) => ({ name: subscripted(stem, monomial), value: valueFor(monomial) }));
}

/** What each of the rates `omega0`, `omega1`, … relaxes. TRT has the even rate and then the odd. */
export function rateRoles({ rates }: Scheme): RateRole[] {
  return rates.map(({ role }) => role);
}

/** What the velocity is multiplied by to give the momentum. */
export function inertiaOf({ compressible }: Scheme): Polynomial {
  return compressible ? RHO : Polynomial.ONE;
}

/** The force along an axis, which is 0 in a scheme that takes none. */
export function forceIn(scheme: Scheme, axis: Axis): Polynomial {
  return takesForce(scheme) ? force(axis) : Polynomial.ZERO;
}
