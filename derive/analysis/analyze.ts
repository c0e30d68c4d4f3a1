/** The analysis of a scheme at given rates, as plain data: what `analyze --json` prints. */
import { InputError } from '../../common/errors.ts';
import type { Omega } from '../../common/rates.ts';
import { format } from '../algebra/format.ts';
import type { Polynomial } from '../algebra/polynomial.ts';
import { toNumber } from '../algebra/rational.ts';
import { worksOnMoments } from '../document/derivation.ts';
import { polynomialOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { checkVector, topSpeed, type Vector } from './linearise.ts';
import { rateList } from './rates.ts';
import { type Conditions, type Wave, waveAt, worstWave } from './stability.ts';
import { type MomentError, transportOf, type Viscosity } from './transport.ts';

export interface AnalyzeOptions extends Conditions {
  /** Default: the one that grows fastest. */
  readonly wavevector?: Vector;
}

export interface Coefficient {
  readonly formula: string;
  readonly value: number;
}

/** Formulas are text, in `rho`, `ux` …, rates such as `omega4` and gradients such as `dux_dy`. */
export interface TransportReport {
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

/** SRT and TRT relax every second-order moment at their first rate. */
function coefficientOf(scheme: Scheme, omega: Omega, viscosity: Viscosity): Coefficient {
  const rates = rateList(scheme, omega);
  const terms = viscosity.map(({ moment, factor }) => ({ rate: worksOnMoments(scheme) ? moment : 0, factor }));
  const texts = terms.map(({ rate, factor }) => `(${factor.toFraction()})*(1/omega${rate} - 1/2)`);
  return {
    formula: texts.join(' + ') || '0',
    value: terms.reduce((sum, { rate, factor }) => sum + toNumber(factor) * (1 / rates[rate] - 1 / 2), 0),
  };
}

function causeOf(scheme: Scheme, { moment, alias }: MomentError): string {
  if (!worksOnMoments(scheme)) return 'the equilibrium has no terms past second order in u';
  const own = polynomialOf(moment);
  if (alias.equals(own)) return 'it follows from lower moments that the lattice cannot tell apart';
  return `on this lattice ${format(own)} = ${format(alias)}`;
}

/** `1 - 3*uz^2`, where `format` would put the constant last. */
function constantFirst(polynomial: Polynomial): string {
  const constant = polynomial.filter(({ powers }) => powers.length === 0);
  const parts = [constant, polynomial.minus(constant)].filter(({ isZero }) => !isZero);
  return parts.length > 1 ? `${format(parts[0])} + ${format(parts[1])}`.replace('+ -', '- ') : format(polynomial);
}

function transportReport(scheme: Scheme, omega: Omega): TransportReport | undefined {
  const transport = transportOf(scheme);
  if (!transport) return undefined;
  const { soundSpeedSquared, shearViscosity, bulkViscosity, momentErrors, stressErrors, shearWaves } = transport;
  return {
    soundSpeed: { formula: `sqrt(${soundSpeedSquared.toFraction()})`, value: Math.sqrt(toNumber(soundSpeedSquared)) },
    shearViscosity: coefficientOf(scheme, omega, shearViscosity),
    bulkViscosity: bulkViscosity && coefficientOf(scheme, omega, bulkViscosity),
    momentErrors: Object.fromEntries(
      momentErrors.map((entry) => [entry.moment, { error: format(entry.error), cause: causeOf(scheme, entry) }]),
    ),
    stressErrors: Object.fromEntries(stressErrors.map(({ component, error }) => [component, format(error)])),
    shearWaves: Object.fromEntries(shearWaves.map(({ orientation, share }) => [orientation, constantFirst(share)])),
  };
}

function checkVelocity(velocity: Vector, scheme: Scheme): void {
  checkVector('velocity', velocity, scheme);
  if (Math.hypot(...velocity) <= topSpeed(scheme)) return;
  throw new InputError(`velocity: it is faster than every population of ${scheme.name}; give it in cells per step`);
}

export function analyze(
  scheme: Scheme,
  { omega, velocity = scheme.axes.map(() => 0), wavevector }: AnalyzeOptions,
): Analysis {
  checkVelocity(velocity, scheme);
  const conditions = { omega, velocity };
  const wave = wavevector ? waveAt(scheme, conditions, wavevector) : worstWave(scheme, conditions);
  return { scheme: scheme.name, ...conditions, ...wave, transport: transportReport(scheme, omega) };
}
