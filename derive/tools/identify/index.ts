/** Says what a user's collision is and where it is wrong, from nothing but its answers to a batch of cells. */
import { InputError } from '../../../common/errors.ts';
import { format } from '../../algebra/format.ts';
import { toNumber } from '../../algebra/rational.ts';
import { createScheme } from '../../frontend/create.ts';
import type { SchemeFile } from '../../frontend/language/file.ts';
import { isStretched } from '../../scheme/lattice.ts';
import { chosenAttractor } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { readAnswers } from './answers.ts';
import { areChosen, listedMoments } from './candidates.ts';
import { type Diagnosis, diagnose } from './deviations.ts';
import { withEddyViscosity } from './eddy.ts';
import { type Evidence, evidenceOf } from './evidence.ts';
import { type Finding, findingsOf, warningsOf } from './findings.ts';
import { ratesOf } from './measured-rates.ts';
import { nearest } from './nearest.ts';
import { otherOrder } from './order.ts';
import { questionsOf } from './questions.ts';
import { mainRate, namedRates, ratesOfParts, schemeFileOf } from './scheme-file.ts';

export type { Finding } from './findings.ts';
export { questionsFor } from './questions.ts';

export interface Identification {
  /** `unknown` says that no fault was found, and no scheme that does the same. */
  readonly verdict: 'match' | 'mismatch' | 'unknown';
  /** The contents of a scheme file. With `omega` it does what the code does, or the nearest thing that is right. */
  readonly scheme: Partial<SchemeFile>;
  readonly omega: number;
  readonly findings: readonly Finding[];
  readonly warnings: readonly string[];
  readonly conserves: readonly ('mass' | 'momentum')[];
  readonly frame: 'populations' | 'raw' | 'central' | 'cumulant';
  /** In words. */
  readonly equilibrium: string;
  readonly force: string;
  /** By group, or by moment where a group has several. */
  readonly rates: Readonly<Record<string, number>>;
  readonly transport: {
    readonly viscosity?: number;
    readonly bulkViscosity?: number;
    readonly diffusivity?: number;
    readonly smagorinsky?: number;
  };
  /** Whether the code takes and gives f − w. */
  readonly departures: boolean;
  readonly noise: number;
  /** For each moment, the root mean square of what the scheme does not explain. */
  readonly residuals: readonly { readonly moment: string; readonly residual: number; readonly explained: boolean }[];
}

/** The code's velocities are those of the scheme, in another order. `scheme` has that order. */
export class OrderError extends InputError {
  readonly scheme: Scheme;

  constructor(given: Scheme, velocities: number[][]) {
    const list = JSON.stringify(velocities).replaceAll(',', ', ');
    super(`the code has its velocities in another order; ask again with a scheme file that has "velocities: ${list}"`);
    this.scheme = createScheme({ velocities, cs2: given.cs2.toFraction(), ...listedMoments(given) });
  }
}

/** Errors below the first are those of constants in single precision. Below the second, of constants with six digits. */
const FLOORS = [1e-7, 1e-5] as const;

/** With more noise than this, a wrong term would drown. */
const MOST_NOISE = 2e-4;

function equilibriumOf({ candidate: { scheme, fluid, equilibrium }, deviations, ownPressure }: Diagnosis): string {
  const usual = equilibrium
    ? `polynomial of order ${equilibrium.order}${fluid === 'incompressible' ? ', incompressible' : ''}`
    : (chosenAttractor(scheme) ?? 'maxwellian');
  if (ownPressure) return 'its own, with a pressure that is not cs2*rho';
  return deviations.some(({ status, pass }) => status === 'own' && pass === 'unforced')
    ? `${usual}, with terms of its own`
    : usual;
}

function forceOf({ evidence, candidate: { scheme, fluid, guo }, deviations, ownForce }: Diagnosis): string {
  if (!evidence.takesForce || fluid === 'scalar') return 'none';
  const usual = guo ? 'guo' : scheme.forcing;
  const isOwn = deviations.some(({ status, pass }) => status === 'own' && pass === 'forced');
  return ownForce ?? (isOwn ? `${usual}, with terms of its own` : usual);
}

function transportOf(
  { evidence: { eddy }, candidate: { scheme }, ownPressure }: Diagnosis,
  rates: readonly number[],
): Identification['transport'] {
  const coefficient = (rate: number): number => toNumber(scheme.cs2) * (1 / rate - 0.5);
  const main = coefficient(mainRate(scheme, rates));
  if (scheme.carried) return { diffusivity: main };
  // These formulas hold for the pressure cs2 · rho.
  if (ownPressure) return {};
  const bulk = rates[scheme.moments.findIndex(({ role, order }) => role === 'other' && order === 2)];
  return {
    viscosity: main,
    ...(bulk && { bulkViscosity: (2 / scheme.axes.length) * coefficient(bulk) }),
    ...(eddy && { smagorinsky: eddy.Cs }),
  };
}

function reportOf(diagnosis: Diagnosis): Identification {
  const { evidence, candidate, deviations, residuals } = diagnosis;
  const { moments, sequence, carried, collision } = candidate.scheme;
  const rates = ratesOf(diagnosis);
  const isNoisy = evidence.noise > MOST_NOISE;
  const findings = isNoisy ? [] : findingsOf(diagnosis, rates);
  const isExplained = (index: number): boolean =>
    !isNoisy && deviations.every((other) => other.index !== index || other.status === 'own');
  const keeps = (order: number): boolean =>
    deviations.every(({ index, pass }) => moments[index].order !== order || (order > 0 && pass === 'forced'));
  return {
    verdict: findings.length > 0 ? 'mismatch' : sequence.every(isExplained) ? 'match' : 'unknown',
    scheme: schemeFileOf(diagnosis, rates.sound),
    omega: mainRate(candidate.scheme, rates.sound),
    findings,
    warnings: isNoisy
      ? ['The answers are too noisy to judge. Print more digits, and keep the rates the same from line to line.']
      : warningsOf(diagnosis, rates, findings.length > 0),
    conserves: [...(keeps(0) ? ['mass' as const] : []), ...(keeps(1) && !carried ? ['momentum' as const] : [])],
    frame:
      candidate.equilibrium && ratesOfParts(candidate, rates.sound)
        ? 'populations'
        : (collision as Identification['frame']),
    equilibrium: equilibriumOf(diagnosis),
    force: forceOf(diagnosis),
    rates: Object.fromEntries(namedRates(candidate.scheme, rates.sound).map(([name, rate]) => [name, rate])),
    transport: transportOf(diagnosis, rates.sound),
    departures: evidence.departures,
    noise: evidence.noise,
    residuals: sequence.map((index) => ({
      moment: format(moments[index].polynomial),
      residual: residuals[index],
      explained: isExplained(index),
    })),
  };
}

/** `answers` is what the code printed for `questionsFor(scheme)`. Only the velocities, cs2 and moments of the scheme count. */
export function identify(scheme: Scheme, answers: string): Identification {
  if (isStretched(scheme)) throw new InputError('spacing: identify knows only cells of side 1');
  const numbers = readAnswers(answers, questionsOf(scheme).all.length, scheme.velocities.length);
  const listed = !areChosen(scheme, listedMoments(scheme));
  const readingsAt = (floor: number): Evidence[] =>
    [false, true].map((departures) => {
      const evidence = evidenceOf(scheme, numbers, { departures, floor });
      return withEddyViscosity(scheme, evidence) ?? evidence;
    });
  const readings = readingsAt(FLOORS[0]);
  const order = !scheme.carried && otherOrder(scheme, readings[0]);
  if (order) throw new OrderError(scheme, order);

  const strict = diagnose(nearest(scheme, readings), listed);
  const { moments } = strict.candidate.scheme;
  const isRounding = strict.deviations.some(
    ({ index, residual, asymmetry }, k) =>
      k === 0 && !asymmetry && residual < FLOORS[1] * strict.evidence.sizeOf(moments[index].polynomial),
  );
  return reportOf(isRounding ? diagnose(nearest(scheme, readingsAt(FLOORS[1])), listed) : strict);
}
