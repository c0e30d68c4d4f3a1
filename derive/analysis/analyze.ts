/** The analysis of a scheme at given rates, as plain data: what `analyze --json` prints. */
import { InputError } from '../../common/errors.ts';
import type { Omega } from '../../common/rates.ts';
import { format } from '../algebra/format.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { feedsBack } from '../compiler/forms/equilibrium.ts';
import { equilibriumPopulations } from '../method/populations.ts';
import { polynomialOf } from '../scheme/monomial.ts';
import { hasOwnEquilibrium, type Scheme } from '../scheme/scheme.ts';
import { type Coefficient, type HigherOrder, higherOrderOf } from './higher-order.ts';
import { checkVector, ratesInFlow, topSpeed, uniformFlow, type Vector } from './linearise.ts';
import { inState, shearRateOf } from './operating-point.ts';
import { type Conditions, type Wave, waveAt, worstWave } from './stability.ts';
import { type MomentError, type Transport, transportOf, type Viscosity, valueOfViscosity } from './transport.ts';
import { viscosityOf } from './viscosity.ts';

export interface AnalyzeOptions extends Conditions {
  /** Default: the one that grows fastest. */
  readonly wavevector?: Vector;
  /** Default: those of the scheme's file. */
  readonly parameters?: Readonly<Record<string, number>>;
  /** Of the uniform flow, or the depth of shallow water. Default: 1. */
  readonly density?: number;
}

/** Formulas are text, in `rho`, `ux` …, rates such as `omega4` and gradients such as `dux_dy`. */
export interface TransportReport extends Partial<Omit<HigherOrder, 'viscosity'>> {
  /** A scalar has this, and neither a speed of sound nor a viscosity. */
  readonly diffusivity?: Coefficient;
  readonly soundSpeed: Coefficient;
  readonly shearViscosity: Coefficient;
  readonly bulkViscosity?: Coefficient;
  /** By monomial, such as `xzz`: how far its equilibrium is from the Maxwellian's, and why. */
  readonly momentErrors: Readonly<Record<string, { readonly error: string; readonly cause: string }>>;
  /** By component, such as `xz`: what those errors add to rho cs² (∂a ub + ∂b ua) in the viscous stress. */
  readonly stressErrors: Readonly<Record<string, string>>;
  /** By orientation: the share of its viscosity that a shear wave keeps on a moving fluid. `xz` is ux varying along z. */
  readonly shearWaves: Readonly<Record<string, string>>;
}

export interface Analysis extends Wave {
  readonly scheme: string;
  readonly omega: Omega;
  readonly velocity: Vector;
  /** Absent if the stress is not made of the scheme's moments up to second order. */
  readonly transport?: TransportReport;
}

function coefficientOf(transport: Transport, viscosity: Viscosity, flow: (name: string) => number): Coefficient {
  const texts = viscosity.map(({ rate, factor }) => `(${transport.atoms.format(factor)})*(1/omega${rate} - 1/2)`);
  return { formula: texts.join(' + ') || '0', value: valueOfViscosity(transport, viscosity, flow) };
}

function causeOf(scheme: Scheme, { moment, alias }: MomentError): string {
  const own = polynomialOf(moment);
  if (hasOwnEquilibrium(scheme) && alias.degree >= moment.length) return "the scheme's own formulas make it so";
  if (equilibriumPopulations(scheme) && !hasOwnEquilibrium(scheme))
    return 'the equilibrium has no terms past second order in u';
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
    ...higher,
  };
}

/** The errors of higher order take most of the time. */
export function transportReport(scheme: Scheme, omega: Omega, withHigher: boolean = true): TransportReport | undefined {
  const transport = transportOf(scheme);
  if (!transport) return undefined;
  const { atoms, momentErrors, stressErrors, shearWaves } = transport;
  return {
    // The type is that of a flow, as programs written for flows expect.
    ...(coefficients(scheme, omega, transport, withHigher) as TransportReport),
    momentErrors: Object.fromEntries(
      momentErrors.map((entry) => [entry.moment, { error: atoms.format(entry.error), cause: causeOf(scheme, entry) }]),
    ),
    stressErrors: Object.fromEntries(stressErrors.map(({ component, error }) => [component, atoms.format(error)])),
    shearWaves: Object.fromEntries(
      shearWaves.map(({ orientation, share }) => [orientation, constantFirst(transport, share)]),
    ),
  };
}

function checkVelocity(velocity: Vector, scheme: Scheme): void {
  checkVector('velocity', velocity, scheme);
  if (Math.hypot(...velocity) <= topSpeed(scheme)) return;
  throw new InputError(`velocity: it is faster than every population of ${scheme.name}; give it in cells per step`);
}

export function analyze(
  given: Scheme,
  { omega, velocity = given.axes.map(() => 0), wavevector, parameters, density = given.density }: AnalyzeOptions,
): Analysis {
  const scheme = inState(given, parameters, density);
  checkVelocity(velocity, scheme);
  const conditions = { omega, velocity };
  const wave = wavevector ? waveAt(scheme, conditions, wavevector) : worstWave(scheme, conditions);
  return { scheme: scheme.name, ...conditions, ...wave, transport: transportReport(scheme, omega) };
}
