/**
 * The equations that a scheme solves, by Chapman–Enskog to second order, in exact arithmetic.
 *
 * With M the raw moments of the collision's fixed point, the momentum flux is M_ab minus the viscous stress. That stress
 * is made of S_ab = ∂t M_ab + ∂c M_abc, with ∂t from the Euler equations: each second-order moment of S counts
 * 1/omega − 1/2 times, for its own rate. A Maxwellian has S_ab = rho cs² (∂a ub + ∂b ua). Anything more is an error.
 */
import { memo } from '../../common/memo.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero, ONE, type Rational, rational, ZERO } from '../algebra/rational.ts';
import type { Arithmetic } from '../graph/evaluate.ts';
import { type Moments, toRaw } from '../method/binomial.ts';
import { perScheme } from '../method/cache.ts';
import { maxwellian } from '../method/matching.ts';
import { RHO, velocity } from '../method/symbols.ts';
import { type Axis, type Monomial, momentOf, monomialsOfDegree, polynomialOf, valueAt } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { fixedPoint } from './linearise.ts';

/** A moment of the fixed point that is not the Maxwellian's. */
export interface MomentError {
  readonly moment: Monomial;
  readonly error: Polynomial;
  /** What the monomial equals on the lattice, in the moments that are relaxed. Their equilibrium is what it gets. */
  readonly alias: Polynomial;
}

/** Σ factor · (1/omega − 1/2), where omega is the rate of the moment with this index. */
export type Viscosity = readonly { readonly moment: number; readonly factor: Rational }[];

export interface Transport {
  readonly soundSpeedSquared: Rational;
  /** Kinematic, at rest. In one dimension it is half the coefficient of ∂x ux, as it would be in more. */
  readonly shearViscosity: Viscosity;
  /** One dimension has none of its own. */
  readonly bulkViscosity?: Viscosity;
  /** Of second order, which spoil the Euler equations, and of third order, which spoil the stress. */
  readonly momentErrors: readonly MomentError[];
  /** The error of each S_ab that has one, in `rho`, `ux` … and gradients such as `dux_dy` and `drho_dz`. */
  readonly stressErrors: readonly { readonly component: Monomial; readonly error: Polynomial }[];
  /**
   * The share of the nominal viscosity that a shear wave feels when it is carried along its wavevector. The orientation
   * `xy` is a velocity along x that varies along y, and its share is a polynomial in `uy`.
   */
  readonly shearWaves: readonly { readonly orientation: string; readonly share: Polynomial }[];
}

const SYMBOLIC: Arithmetic<Polynomial> = {
  constant: (value) => Polynomial.from(value),
  add: (left, right) => left.plus(right),
  subtract: (left, right) => left.minus(right),
  multiply: (left, right) => left.times(right),
  reciprocal: (value) => value.pow(-1),
};

const gradient = (field: string, axis: string): string => `d${field}_d${axis}`;

function equilibriumMoments(scheme: Scheme): Moments {
  const populations = fixedPoint(scheme, SYMBOLIC, RHO, scheme.axes.map(velocity));
  return memo((monomial) => {
    const powers = scheme.velocities.map((direction) => valueAt(monomial, direction));
    return Polynomial.combination(powers, populations);
  });
}

/** S, for a monomial of any order. It is 0 for the conserved ones. */
function strainOf({ axes }: Scheme, moments: Moments): Moments {
  const fields = ['rho', ...axes.map((axis) => `u${axis}`)];
  const chainRule = (value: Polynomial, changes: readonly Polynomial[]): Polynomial =>
    Polynomial.sum(fields.map((field, index) => value.derivative(field).times(changes[index])));
  const gradients = (axis: Axis): Polynomial[] => fields.map((field) => Polynomial.variable(gradient(field, axis)));
  const outflow = (monomial: Monomial): Polynomial =>
    Polynomial.sum(axes.map((axis) => chainRule(moments(monomial + axis), gradients(axis))));
  const acceleration = (axis: Axis): Polynomial =>
    outflow('').times(velocity(axis)).minus(outflow(axis)).times(RHO.pow(-1));
  const euler = [outflow('').times(-1), ...axes.map(acceleration)];
  return memo((monomial) => chainRule(moments(monomial), euler).plus(outflow(monomial)));
}

/** At rest and at unit density, with the named gradients at 1 and the others at 0. */
function atRest(value: Polynomial, gradients: readonly string[] = []): Rational {
  return value.evaluate((name) => (name === 'rho' || gradients.includes(name) ? ONE : ZERO));
}

/** The stress of one polynomial at rest under these gradients, times `share`. */
function viscosityOf(
  scheme: Scheme,
  strain: Moments,
  parts: readonly Monomial[],
  gradients: string[],
  share: Rational,
): Viscosity {
  return scheme.moments.flatMap(({ polynomial, order }, moment) => {
    if (order !== 2) return [];
    const weight = parts.reduce((sum, part) => sum.add(scheme.inMoments(part)[moment]), ZERO);
    const factor = atRest(momentOf(polynomial, strain), gradients).mul(weight).mul(share);
    return isZero(factor) ? [] : { moment, factor };
  });
}

function viscosities(scheme: Scheme, strain: Moments): Pick<Transport, 'shearViscosity' | 'bulkViscosity'> {
  const { axes } = scheme;
  const dilation = axes.map((axis) => gradient(`u${axis}`, axis));
  if (axes.length === 1) return { shearViscosity: viscosityOf(scheme, strain, ['xx'], dilation, rational(1, 2)) };
  const trace = axes.map((axis) => axis + axis);
  return {
    shearViscosity: viscosityOf(scheme, strain, ['xy'], [gradient('ux', 'y')], ONE),
    bulkViscosity: viscosityOf(scheme, strain, trace, dilation, rational(1, axes.length ** 2)),
  };
}

function shearWaves({ axes, cs2 }: Scheme, strain: Moments): Transport['shearWaves'] {
  const pairs = axes.flatMap((across) => axes.flatMap((along) => (across === along ? [] : [[across, along]])));
  return pairs.map(([across, along]) => {
    const response = strain(across + along).derivative(gradient(`u${across}`, along));
    const carried = response.substitute((name) => (name === `u${along}` ? undefined : Number(name === 'rho')));
    return { orientation: across + along, share: carried.times(cs2.inverse()) };
  });
}

/** Undefined if a stress is not made of the moments up to second order, which only a list of one's own can cause. */
export const transportOf: (scheme: Scheme) => Transport | undefined = perScheme((scheme) => {
  const [second, third] = [2, 3].map((order) => monomialsOfDegree(order, scheme.axes));
  const isHeld = (monomial: Monomial): boolean =>
    scheme.inMoments(monomial).every((factor, index) => isZero(factor) || scheme.moments[index].order <= 2);
  if (!second.every(isHeld)) return undefined;

  const moments = equilibriumMoments(scheme);
  const ideal: Moments = memo((monomial) => toRaw(polynomialOf(monomial), maxwellian(scheme)));
  const [strain, idealStrain] = [strainOf(scheme, moments), strainOf(scheme, ideal)];
  const relaxed = scheme.moments.map(({ polynomial }) => polynomial);
  const aliasOf = (monomial: Monomial): Polynomial => Polynomial.combination(scheme.inMoments(monomial), relaxed);
  const isWrong = ({ error }: { error: Polynomial }): boolean => !error.isZero;
  return {
    soundSpeedSquared: atRest(moments('xx').derivative('rho')),
    ...viscosities(scheme, strain),
    momentErrors: [...second, ...third]
      .map((moment) => ({ moment, error: moments(moment).minus(ideal(moment)), alias: aliasOf(moment) }))
      .filter(isWrong),
    stressErrors: second
      .map((component) => ({ component, error: strain(component).minus(idealStrain(component)) }))
      .filter(isWrong),
    shearWaves: shearWaves(scheme, strain),
  };
});
