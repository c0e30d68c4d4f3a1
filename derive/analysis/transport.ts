/**
 * The equations that a scheme solves, by Chapman–Enskog to second order, in exact arithmetic.
 *
 * With M the raw moments of the collision's fixed point, the momentum flux is M_ab minus the viscous stress. That stress
 * is made of S_ab = ∂t M_ab + ∂c M_abc, with ∂t from the Euler equations: each second-order moment of S counts
 * 1/omega − 1/2 times, for its own rate. A Maxwellian has S_ab = rho cs² (∂a ub + ∂b ua). Anything more is an error.
 * For a scalar, all this is one order lower. Where energy is conserved, its flux is made of the third-order S likewise.
 */
import { memo } from '../../common/memo.ts';
import { Atoms } from '../algebra/atoms.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, ONE, type Rational, rational, total } from '../algebra/rational.ts';
import { type Moments, toRaw } from '../method/binomial.ts';
import { perScheme } from '../method/cache.ts';
import { conservedMoment, isConserved } from '../method/conserved.ts';
import { correctionsOf, maxwellian } from '../method/matching.ts';
import { relaxationsOf } from '../method/relaxation.ts';
import { inertiaOf, RHO, TEMPERATURE, velocity } from '../method/symbols.ts';
import { isThermal } from '../scheme/moments.ts';
import { type Axis, type Monomial, momentOf, momentsOf, monomialsOfDegree, polynomialOf } from '../scheme/monomial.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { isRounded } from '../scheme/weights.ts';
import { fixedPoint, uniformFlow } from './linearise.ts';

/** A moment of the fixed point that is not the Maxwellian's. */
export interface MomentError {
  readonly moment: Monomial;
  readonly error: Polynomial;
  /** What the monomial equals on the lattice, in the moments that are relaxed. Their equilibrium is what it gets. */
  readonly alias: Polynomial;
}

/** Σ factor · (1/omega − 1/2), for the omega with the index `rate`. */
export type Viscosity = readonly { readonly rate: number; readonly factor: Polynomial }[];

export interface Transport {
  /** The parts of these formulas that are no polynomials. */
  readonly atoms: Atoms;
  /** S, for a monomial of the lowest order that relaxes. */
  readonly strain: Moments;
  readonly soundSpeedSquared: Polynomial;
  /** Kinematic, at rest. In one dimension it is half the coefficient of ∂x ux, as it would be in more. For a scalar it is the diffusivity. */
  readonly shearViscosity: Viscosity;
  /** One dimension has none of its own. */
  readonly bulkViscosity?: Viscosity;
  /** Where energy is conserved. */
  readonly thermalDiffusivity?: Viscosity;
  /** Of second order, which spoil the Euler equations, of third, which spoil the stress, and of fourth, for a heat flux. */
  readonly momentErrors: readonly MomentError[];
  /** The error of each S_ab that has one, in `rho`, `ux` … and gradients such as `dux_dy` and `drho_dz`. */
  readonly stressErrors: readonly { readonly component: Monomial; readonly error: Polynomial }[];
  /**
   * The share of the nominal viscosity that a shear wave feels when it is carried along its wavevector. The orientation
   * `xy` is a velocity along x that varies along y, and its share is a polynomial in `uy`.
   */
  readonly shearWaves: readonly { readonly orientation: string; readonly share: Polynomial }[];
}

export const gradient = (field: string, axis: string): string => `d${field}_d${axis}`;

/** Drops the terms that are there only because an irrational cs2 was rounded. */
export function withoutRounding({ cs2 }: Scheme, value: Polynomial): Polynomial {
  return isRounded(cs2) ? value.filter(({ coefficient }) => coefficient.abs().gt(rational(1, 10 ** 12))) : value;
}

export function atRest(atoms: Atoms, value: Polynomial): Polynomial {
  return atoms.substitute(value, (name) => (/^u[xyz]$/.test(name) ? Polynomial.ZERO : undefined));
}

/** S, for a monomial of any order. It is 0 for the conserved ones. */
function strainOf(scheme: Scheme, atoms: Atoms, moments: Moments): Moments {
  const { axes, carried, compressible } = scheme;
  const fields = [
    'rho',
    ...(carried ? [] : axes.map((axis) => `u${axis}`)),
    ...(isThermal(scheme) ? ['temperature'] : []),
  ];
  const chainRule = (value: Polynomial, changes: readonly Polynomial[]): Polynomial =>
    Polynomial.sum(changes.map((change, index) => atoms.derivative(value, fields[index]).times(change)));
  const gradients = (axis: Axis): Polynomial[] => fields.map((field) => Polynomial.variable(gradient(field, axis)));
  const outflow = (monomial: Monomial): Polynomial =>
    Polynomial.sum(axes.map((axis) => chainRule(moments(monomial + axis), gradients(axis))));
  const acceleration = (axis: Axis): Polynomial =>
    outflow('')
      .times(compressible ? velocity(axis) : 0)
      .minus(outflow(axis))
      .times(inertiaOf(scheme).pow(-1));
  const euler = [outflow('').times(-1), ...(carried ? [] : axes.map(acceleration))];
  if (isThermal(scheme)) {
    const energy = Polynomial.sum(axes.map((axis) => moments(axis + axis)));
    const loss = Polynomial.sum([chainRule(energy, euler), ...axes.map((axis) => outflow(axis + axis))]);
    euler.push(loss.times(RHO.times(scheme.cs2.mul(-axes.length)).pow(-1)));
  }
  return memo((monomial) => chainRule(moments(monomial), euler).plus(outflow(monomial)));
}

/** The Maxwellian's moments, or those that Galilean invariance asks of a scheme with its own pressure and viscosity. */
function idealMoments(scheme: Scheme, atoms: Atoms, moments: Moments): Moments {
  if (isThermal(scheme) || (!hasOwnEquilibrium(scheme) && scheme.compressible))
    return (monomial) => toRaw(polynomialOf(monomial), maxwellian(scheme));
  const pressure = atRest(atoms, moments('xx'));
  const third =
    scheme.axes.length > 1 && !scheme.carried ? atRest(atoms, atoms.derivative(moments('xyy'), 'ux')) : pressure;
  return (monomial) => {
    if (monomial === '') return moments('');
    const central = (lower: Monomial): Polynomial => {
      if (lower === '') return inertiaOf(scheme);
      return lower.length === 2 && lower[0] === lower[1] ? (monomial.length === 2 ? pressure : third) : Polynomial.ZERO;
    };
    return toRaw(polynomialOf(monomial), central);
  };
}

/** The stress of a sum of monomials at rest under these gradients, times `share`. */
function coefficientOf(
  scheme: Scheme,
  { atoms, strain }: Pick<Transport, 'atoms' | 'strain'>,
  parts: readonly Monomial[],
  gradients: string[],
  share: Rational,
): Viscosity {
  const perInertia = scheme.carried ? Polynomial.ONE : inertiaOf(scheme).pow(-1);
  return relaxationsOf(scheme).flatMap(({ polynomial, rate }, index) => {
    if (polynomial.degree !== parts[0].length) return [];
    const weight = total(parts.map((part) => scheme.inMoments(part)[index])).mul(share);
    const stress = momentOf(polynomial, strain).times(weight);
    const response = Polynomial.sum(gradients.map((name) => stress.derivative(name)));
    const factor = withoutRounding(scheme, atRest(atoms, response).times(perInertia));
    return factor.isZero ? [] : { rate, factor };
  });
}

export function valueOfViscosity({ atoms }: Transport, viscosity: Viscosity, flow: (name: string) => number): number {
  return viscosity.reduce(
    (sum, { rate, factor }) => sum + atoms.numberAt(factor, flow) * (1 / flow(`omega${rate}`) - 1 / 2),
    0,
  );
}

function viscosities(
  scheme: Scheme,
  terms: Pick<Transport, 'atoms' | 'strain'>,
): Pick<Transport, 'shearViscosity' | 'bulkViscosity'> {
  const { axes } = scheme;
  if (scheme.carried) return { shearViscosity: coefficientOf(scheme, terms, ['x'], [gradient('rho', 'x')], ONE) };
  const dilation = axes.map((axis) => gradient(`u${axis}`, axis));
  if (axes.length === 1) return { shearViscosity: coefficientOf(scheme, terms, ['xx'], dilation, HALF) };
  const trace = axes.map((axis) => axis + axis);
  return {
    shearViscosity: coefficientOf(scheme, terms, ['xy'], [gradient('ux', 'y')], ONE),
    bulkViscosity: coefficientOf(scheme, terms, trace, dilation, rational(1, axes.length ** 2)),
  };
}

/** Sound is adiabatic, and heat diffuses at a uniform pressure. Both follow from the enthalpy h that the momentum carries. */
function thermalTerms(
  scheme: Scheme,
  { atoms, strain }: Pick<Transport, 'atoms' | 'strain'>,
  moments: Moments,
): Pick<Transport, 'soundSpeedSquared' | 'thermalDiffusivity'> {
  const parts = scheme.axes.map((axis) => `x${axis}${axis}`);
  const enthalpy = withoutRounding(
    scheme,
    atRest(atoms, atoms.derivative(Polynomial.sum(parts.map(moments)), 'ux')).times(RHO.pow(-1)),
  );
  const isobaric: Moments = (monomial) =>
    strain(monomial)
      .substitute((name) =>
        name === gradient('rho', 'x')
          ? Polynomial.variable(gradient('temperature', 'x')).times(RHO).times(TEMPERATURE.pow(-1)).times(-1)
          : undefined,
      )
      .times(TEMPERATURE)
      .times(atoms.arithmetic.reciprocal(enthalpy));
  return {
    soundSpeedSquared: enthalpy.times(rational(1, scheme.axes.length)),
    thermalDiffusivity: coefficientOf(scheme, { atoms, strain: isobaric }, parts, [gradient('temperature', 'x')], ONE),
  };
}

function shearWaves(scheme: Scheme, atoms: Atoms, strain: Moments, ideal: Moments): Transport['shearWaves'] {
  const { axes, carried } = scheme;
  const pairs = axes.flatMap((across) =>
    axes.flatMap((along) => (across === along || carried ? [] : [[across, along]])),
  );
  return pairs.flatMap(([across, along]) => {
    const [felt, nominal] = [strain, ideal].map((moments) =>
      atoms.substitute(moments([across, along].sort().join('')).derivative(gradient(`u${across}`, along)), (name) =>
        name === 'rho' ? Polynomial.ONE : /^u[xyz]$/.test(name) && name !== `u${along}` ? Polynomial.ZERO : undefined,
      ),
    );
    if (nominal.isZero) return [];
    return {
      orientation: across + along,
      share: withoutRounding(scheme, felt.times(atoms.arithmetic.reciprocal(nominal))),
    };
  });
}

/** What the scheme's corrections take from S, to leading order. */
function cancelled(scheme: Scheme, monomial: Monomial): Polynomial {
  return Polynomial.combination(scheme.inMoments(monomial), correctionsOf(scheme)).substitute((name) => {
    const [, a, b] = /^strain_(.)(.)$/.exec(name) ?? [];
    return a
      ? Polynomial.variable(gradient(`u${a}`, b))
          .plus(Polynomial.variable(gradient(`u${b}`, a)))
          .times(HALF)
      : undefined;
  });
}

/**
 * Of the first set alone. Undefined if a stress is not made of the moments up to second order, which only a list of one's
 * own can cause, or if the scheme conserves more than mass, momentum and energy.
 */
export const transportOf: (scheme: Scheme) => Transport | undefined = perScheme((scheme) => {
  const lowest = scheme.carried ? 1 : 2;
  const orders = [lowest, lowest + 1, ...(isThermal(scheme) ? [lowest + 2] : [])];
  const [fluxes, ...above] = orders.map((order) => monomialsOfDegree(order, scheme.axes));
  const isHeld = (monomial: Monomial): boolean =>
    scheme.inMoments(monomial).every((factor, index) => factor.equals(0) || scheme.moments[index].order <= lowest);
  const further = scheme.moments.filter(({ role, order }) => role === 'conserved' && order > 1);
  if (!fluxes.every(isHeld) || further.length > Number(isThermal(scheme))) return undefined;

  const atoms = new Atoms(uniformFlow(scheme, 1.5, []));
  const inUniformFlow = (name: string): Polynomial =>
    scheme.system.derivatives.some(({ symbol }) => symbol === name) ? Polynomial.ZERO : Polynomial.variable(name);
  const exact = momentsOf(fixedPoint(scheme, atoms.arithmetic, inUniformFlow), scheme);
  const moments: Moments = (monomial) =>
    isConserved(scheme, monomial) ? conservedMoment(scheme, monomial) : exact(monomial);
  const ideal: Moments = memo(idealMoments(scheme, atoms, moments));
  const [uncorrected, idealStrain] = [strainOf(scheme, atoms, moments), strainOf(scheme, atoms, ideal)];
  const strain: Moments = memo((monomial) =>
    monomial.length === lowest ? uncorrected(monomial).minus(cancelled(scheme, monomial)) : uncorrected(monomial),
  );
  const relaxed = scheme.moments.map(({ polynomial }) => polynomial);
  const aliasOf = (monomial: Monomial): Polynomial => Polynomial.combination(scheme.inMoments(monomial), relaxed);
  const gap = (own: Moments, right: Moments, monomial: Monomial): Polynomial =>
    withoutRounding(scheme, own(monomial).minus(right(monomial)));
  const isWrong = ({ error }: { error: Polynomial }): boolean => !error.isZero;
  return {
    atoms,
    strain,
    soundSpeedSquared: atRest(atoms, atoms.derivative(moments('xx'), 'rho')),
    ...viscosities(scheme, { atoms, strain }),
    ...(isThermal(scheme) && thermalTerms(scheme, { atoms, strain }, moments)),
    momentErrors: [...fluxes, ...above.flat()]
      .map((moment) => ({ moment, error: gap(moments, ideal, moment), alias: aliasOf(moment) }))
      .filter(isWrong),
    stressErrors: fluxes
      .map((component) => ({ component, error: gap(strain, idealStrain, component) }))
      .filter(isWrong),
    shearWaves: shearWaves(scheme, atoms, strain, idealStrain),
  };
});
