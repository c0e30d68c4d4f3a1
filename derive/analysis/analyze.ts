/** The analysis of a scheme at given rates, as plain data: what `analyze --json` prints. */
import { InputError } from '../../common/errors.ts';
import type { Omega } from '../../common/rates.ts';
import { format } from '../algebra/format.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { toNumber } from '../algebra/rational.ts';
import { feedsBack } from '../compiler/forms/equilibrium.ts';
import { equilibriumPopulations, hermiteOrder } from '../method/populations.ts';
import { isThermal } from '../scheme/moments.ts';
import { polynomialOf } from '../scheme/monomial.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { coefficientsOf } from './coefficients.ts';
import { type Coefficient, type HigherOrder, higherOrderOf } from './higher-order.ts';
import { checkVector, ratesInFlow, topSpeed, uniformFlow, type Vector } from './linearise.ts';
import { inState, type State, shearRateOf, stateOf } from './operating-point.ts';
import { hasOwnStress, isPlain } from './reach.ts';
import { remarksOn } from './remarks.ts';
import { type Conditions, type Wave, waveAt, worstWave } from './stability.ts';
import { takesVelocity } from './step.ts';
import { type MomentError, type Transport, transportOf, type Viscosity, valueOfViscosity } from './transport.ts';
import { viscosityOf } from './viscosity.ts';
import { equationsOf, type Mode, modesOf } from './waves.ts';

export interface AnalyzeOptions extends Conditions, State {
  /** Default: the one that grows fastest. */
  readonly wavevector?: Vector;
  /** Default: those of the scheme's file. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** Of the uniform flow, or the depth of shallow water. Default: that of the scheme's `state`, or 1. */
  readonly density?: number;
}

/**
 * Formulas are text, in `rho`, `ux` …, rates such as `omega4` and gradients such as `dux_dy`. A scheme with neighbours,
 * scalars or sources has only the entries that hold for all of it.
 */
export interface TransportReport extends Partial<Omit<HigherOrder, 'viscosity'>> {
  /** A scalar has this, and neither a speed of sound nor a viscosity. */
  readonly diffusivity?: Coefficient;
  readonly soundSpeed: Coefficient;
  readonly shearViscosity: Coefficient;
  readonly bulkViscosity?: Coefficient;
  /** Where energy is conserved. The speed of sound is then the adiabatic one. */
  readonly thermalDiffusivity?: Coefficient;
  /** Of the scalars that the scheme carries, by name. */
  readonly diffusivities?: Readonly<Record<string, Coefficient>>;
  /** By monomial, such as `xzz`: how far its equilibrium is from the Maxwellian's, and why. */
  readonly momentErrors: Readonly<Record<string, { readonly error: string; readonly cause: string }>>;
  /** By component, such as `xz`: what those errors add to rho cs² (∂a ub + ∂b ua) in the viscous stress. */
  readonly stressErrors: Readonly<Record<string, string>>;
  /** By orientation: the share of its viscosity that a shear wave keeps on a moving fluid. `xz` is ux varying along z. */
  readonly shearWaves: Readonly<Record<string, string>>;
}

export interface LongWaves {
  /** A unit vector: that of the given wavevector, or else along x. */
  readonly direction: Vector;
  /** One for each conserved quantity, in the order of their speeds. */
  readonly modes: readonly Mode[];
}

export interface Analysis extends Wave {
  readonly scheme: string;
  readonly omega: Omega;
  readonly velocity: Vector;
  /** Absent if the stress is not made of the scheme's moments up to second order. */
  readonly transport?: TransportReport;
  /** These two are for a scheme with neighbours, scalars, inputs, sources or more to conserve. */
  readonly state?: ReturnType<typeof stateOf>;
  readonly longWaves?: LongWaves;
  /** What the analysis has had to assume. */
  readonly remarks?: readonly string[];
}

function coefficientOf(transport: Transport, viscosity: Viscosity, flow: (name: string) => number): Coefficient {
  const texts = viscosity.map(({ rate, factor }) => `(${transport.atoms.format(factor)})*(1/omega${rate} - 1/2)`);
  return { formula: texts.join(' + ') || '0', value: valueOfViscosity(transport, viscosity, flow) };
}

function causeOf(scheme: Scheme, { moment, alias }: MomentError): string {
  const own = polynomialOf(moment);
  if (hasOwnEquilibrium(scheme) && alias.degree >= moment.length) return "the scheme's own formulas make it so";
  if (equilibriumPopulations(scheme) && !hasOwnEquilibrium(scheme))
    return `the equilibrium has no terms past ${isThermal(scheme) ? `order ${hermiteOrder(scheme)}` : 'second order'} in u`;
  if (alias.equals(own)) return 'it follows from lower moments that the lattice cannot tell apart';
  return `on this lattice ${format(own)} = ${format(alias)}`;
}

/** `1 - 3*uz^2`, where `format` would put the constant last. */
function constantFirst({ atoms }: Transport, polynomial: Polynomial): string {
  const constant = polynomial.filter(({ powers }) => powers.length === 0);
  const parts = [constant, polynomial.minus(constant)].filter(({ isZero }) => !isZero);
  return (
    parts
      .map((part) => atoms.format(part))
      .join(' + ')
      .replace('+ -', '- ') || '0'
  );
}

function coefficients(
  scheme: Scheme,
  omega: Omega,
  transport: Transport,
  withHigher: boolean,
): Partial<TransportReport> {
  const flow = uniformFlow(scheme, shearRateOf(scheme, omega), [], ratesInFlow(scheme, omega));
  const { atoms, soundSpeedSquared } = transport;
  const main = coefficientOf(transport, transport.shearViscosity, flow);
  const { viscosity, ...higher } =
    withHigher && scheme.axes.length > 1 && !scheme.carried ? higherOrderOf(scheme, omega) : { viscosity: undefined };
  // Attractors that use the cell's own moments can change the viscosities. Then a long wave decides.
  const felt = feedsBack(scheme, 2) ? (viscosity?.value ?? viscosityOf(scheme, omega)) : main.value;
  const isChanged = Math.abs(felt - main.value) > 1e-10;
  const shear = isChanged ? (viscosity ?? { formula: String(felt), value: felt }) : main;
  if (scheme.carried) return { diffusivity: shear };
  return {
    soundSpeed: {
      formula: `sqrt(${atoms.format(soundSpeedSquared)})`,
      value: Math.sqrt(atoms.numberAt(soundSpeedSquared, flow)),
    },
    shearViscosity: shear,
    bulkViscosity:
      transport.bulkViscosity && !isChanged ? coefficientOf(transport, transport.bulkViscosity, flow) : undefined,
    ...(transport.thermalDiffusivity && {
      thermalDiffusivity: coefficientOf(transport, transport.thermalDiffusivity, flow),
    }),
    ...higher,
  };
}

function errorsOf(scheme: Scheme, transport: Transport): Partial<TransportReport> {
  const { atoms, momentErrors, stressErrors, shearWaves } = transport;
  return {
    momentErrors: Object.fromEntries(
      momentErrors.map((entry) => [entry.moment, { error: atoms.format(entry.error), cause: causeOf(scheme, entry) }]),
    ),
    stressErrors: Object.fromEntries(stressErrors.map(({ component, error }) => [component, atoms.format(error)])),
    shearWaves: Object.fromEntries(
      shearWaves.map(({ orientation, share }) => [orientation, constantFirst(transport, share)]),
    ),
  };
}

/** The whole scheme decides each value. A formula of its first set is kept where that comes to the same. */
function wholeReport(scheme: Scheme, omega: Omega, withHigher: boolean): Partial<TransportReport> | undefined {
  const [found, transport] = [coefficientsOf(scheme, omega), transportOf(scheme)];
  if (!found) return undefined;
  const { force, relaxationTime } = scheme.system;
  const isApart = transport !== undefined && hasOwnStress(scheme);
  const hasHigher = withHigher && isApart && !force && !relaxationTime && !isThermal(scheme);
  const first = transport ? coefficients(scheme, omega, transport, hasHigher) : {};
  const checked = (value?: number, claim?: Coefficient): Coefficient | undefined => {
    if (value === undefined || !Number.isFinite(value)) return undefined;
    if (claim && Math.abs(claim.value - value) < 2e-9) return claim;
    const certain = Number(value.toFixed(14)) + 0;
    return { formula: String(Number(certain.toPrecision(12))), value: certain };
  };
  const { diffusivities, ...named } = found;
  const entries = Object.entries({
    ...first,
    ...Object.fromEntries(
      Object.entries(named).map(([name, value]) => [name, checked(value, first[name as keyof typeof named])]),
    ),
    diffusivities:
      Object.keys(diffusivities).length > 0 &&
      Object.fromEntries(Object.entries(diffusivities).map(([name, value]) => [name, checked(value)])),
    ...(isApart && errorsOf(scheme, transport)),
  });
  return Object.fromEntries(entries.filter(([, entry]) => entry));
}

/** The errors of higher order take most of the time. */
export function transportReport(scheme: Scheme, omega: Omega, withHigher: boolean = true): TransportReport | undefined {
  // The type is that of a flow, as programs written for flows expect.
  if (!isPlain(scheme)) return wholeReport(scheme, omega, withHigher) as TransportReport | undefined;
  const transport = transportOf(scheme);
  return (
    transport &&
    ({ ...coefficients(scheme, omega, transport, withHigher), ...errorsOf(scheme, transport) } as TransportReport)
  );
}

/** All that an analysis has beside the stability and the transport coefficients. */
export function surveyOf(
  scheme: Scheme,
  omega: Omega,
  velocity: Vector,
  wavevector: Vector = [],
): Pick<Analysis, 'state' | 'longWaves' | 'remarks'> {
  const along = scheme.spacing.map((length, axis) =>
    wavevector.some(Boolean) ? wavevector[axis] / toNumber(length) : Number(axis === 0),
  );
  const direction = along.map((part) => part / Math.hypot(...along));
  const equations = isPlain(scheme) ? undefined : equationsOf(scheme, omega, velocity, direction);
  const remarks = remarksOn(scheme, omega, velocity, equations);
  return {
    ...(!isPlain(scheme) && { state: stateOf(scheme) }),
    ...(equations && { longWaves: { direction, modes: modesOf(equations) } }),
    ...(remarks.length > 0 && { remarks }),
  };
}

function checkVelocity(velocity: Vector, scheme: Scheme): void {
  checkVector('velocity', velocity, scheme);
  if (velocity.some(Boolean) && !takesVelocity(scheme))
    throw new InputError(
      `velocity: no formula of ${scheme.name} uses one; its state is in its density and its scalars`,
    );
  if (Math.hypot(...velocity) <= topSpeed(scheme)) return;
  throw new InputError(`velocity: it is faster than every population of ${scheme.name}; give it in cells per step`);
}

export function analyze(
  given: Scheme,
  { omega, velocity = given.axes.map(() => 0), wavevector, parameters, density, ...state }: AnalyzeOptions,
): Analysis {
  const scheme = inState(given, parameters, density, state);
  checkVelocity(velocity, scheme);
  const conditions = { omega, velocity };
  const wave = wavevector ? waveAt(scheme, conditions, wavevector) : worstWave(scheme, conditions);
  const transport = transportReport(scheme, omega);
  return { scheme: scheme.name, ...conditions, ...wave, transport, ...surveyOf(scheme, omega, velocity, wavevector) };
}
