/** Writes the scheme file that does what a user's code does, without its typos. */
import { groupBy } from '../../../common/collections.ts';
import { format } from '../../algebra/format.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { ONE, toNumber } from '../../algebra/rational.ts';
import type { SchemeFile } from '../../frontend/language/file.ts';
import { explainedPart } from '../../method/attractors.ts';
import { toCentral } from '../../method/binomial.ts';
import { relaxationsOf } from '../../method/relaxation.ts';
import { defaultRates } from '../../scheme/default-rates.ts';
import { oppositesOf } from '../../scheme/lattice.ts';
import { momentOf, momentsOf } from '../../scheme/monomial.ts';
import { chosenAttractor, methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { followsEddies } from './balance.ts';
import { areChosen, type Candidate } from './candidates.ts';
import type { Diagnosis } from './deviations.ts';
import { type FittedTerm, formatTerms } from './terms.ts';

/** The rate of the first moment of shear, or of diffusion. */
export function mainRate({ moments }: Scheme, rates: readonly number[]): number {
  return rates[moments.findIndex(({ role }) => role === 'shear')] ?? 1;
}

/** The rates by group, or by moment where a group has several. */
export function namedRates<T>(scheme: Scheme, rates: readonly T[]): [name: string, rate: T, indices: number[]][] {
  const defaults = defaultRates(scheme);
  const relaxed = scheme.sequence.filter((index) => defaults[index].role !== 'conserved');
  return [...groupBy(relaxed, (index) => defaults[index].groups[0])].flatMap(
    ([group, members]): [string, T, number[]][] =>
      members.every((index) => rates[index] === rates[members[0]])
        ? [[group, rates[members[0]], members]]
        : members.map((index) => [format(scheme.moments[index].polynomial), rates[index], [index]]),
  );
}

/** The rates of the even and the odd parts of the populations, if the collision needs no moments. */
export function ratesOfParts<T>({ scheme }: Candidate, rates: readonly T[]): [even: T, odd: T] | undefined {
  const [even, odd] = [0, 1].map((parity) => [
    ...new Set(
      scheme.moments.flatMap(({ role, order }, index) =>
        role !== 'conserved' && order % 2 === parity ? rates[index] : [],
      ),
    ),
  ]);
  const parts: [T, T] = [even[0] ?? odd[0], odd[0] ?? even[0]];
  if (even.length > 1 || odd.length > 1 || methodOf(scheme).cumulants) return undefined;
  const isPaired = !methodOf(scheme).moving && !oppositesOf(scheme).includes(-1);
  return parts[0] === parts[1] || isPaired ? parts : undefined;
}

function termsOf(polynomial: Polynomial, factor: number): FittedTerm[] {
  return polynomial.terms.map(({ coefficient, powers }) => ({
    product: Polynomial.of([{ coefficient: ONE, powers }]),
    value: factor * toNumber(coefficient),
    error: 1e-14 + 1e-12 * Math.abs(factor * toNumber(coefficient)),
  }));
}

function collected(terms: readonly FittedTerm[]): FittedTerm[] {
  return [...groupBy(terms, ({ product }) => format(product)).values()]
    .map((like) => like.reduce((a, b) => ({ product: a.product, value: a.value + b.value, error: a.error + b.error })))
    .filter(({ value, error }) => Math.abs(value) > error);
}

/** Whatever the named options lack goes into the attractor, divided by the rate that will multiply it. */
function attractorsOf({ candidate, deviations }: Diagnosis, rates: readonly number[]): Record<string, string> {
  const { scheme, equilibrium, guo } = candidate;
  const { moving, cumulants } = methodOf(scheme);
  const inFrame = moving ? toCentral : momentOf;
  const [ofEquilibrium, ofGuo] = [equilibrium?.populations, guo].map(
    (populations) => populations && momentsOf(populations, scheme),
  );
  const entries = scheme.moments.flatMap(({ polynomial, role }, index) => {
    if (role === 'conserved') return [];
    const { before, source } = relaxationsOf(scheme)[index];
    const rate = rates[index];
    const added = [
      ...(ofGuo ? termsOf(inFrame(polynomial, ofGuo).minus(source), 1 / rate - 0.5) : []),
      ...deviations
        .flatMap((other) => (other.index === index && other.status === 'own' ? (other.explanation?.terms ?? []) : []))
        .map(({ product, value, error }) => ({ product, value: value / rate, error: (2 * error) / rate })),
    ];
    if (collected(added).length === 0) return [];
    const named = cumulants ? before.minus(momentOf(polynomial, (term) => explainedPart(term, ''))) : before;
    const usual = termsOf(ofEquilibrium ? inFrame(polynomial, ofEquilibrium) : named, 1);
    return [[format(polynomial), formatTerms(collected([...usual, ...added]))]];
  });
  return Object.fromEntries(entries);
}

export function schemeFileOf(diagnosis: Diagnosis, rates: readonly number[]): Partial<SchemeFile> {
  const { evidence, candidate, deviations } = diagnosis;
  const { file, scheme, fluid, equilibrium, guo } = candidate;
  const { velocities, cs2, conserves, ...moments } = file;
  const omega = mainRate(scheme, rates);
  const isForced = evidence.takesForce && fluid !== 'scalar';
  const start = {
    velocities,
    ...(cs2 !== '1/3' && { cs2 }),
    ...(conserves && { conserves }),
    ...(fluid === 'incompressible' && { compressible: false }),
  };
  const unforced = !isForced && !conserves && { forcing: 'none' as const };

  const model = evidence.eddy && { models: ['smagorinsky'], parameters: { Cs: evidence.eddy.Cs } };
  const formulas = rates.map((rate, index) => {
    if (!followsEddies(evidence, candidate, index)) return rate === omega && !model ? 'omega' : rate;
    return rate === omega ? 'rate_shear' : `${rate / omega}*rate_shear`;
  });

  const parts = ratesOfParts(candidate, formulas);
  if (parts && equilibrium && (guo || !isForced) && deviations.every(({ status }) => status !== 'own')) {
    const [even, odd] = parts;
    return {
      ...start,
      collision: even === odd ? 'srt' : 'trt',
      ...(equilibrium.order !== 2 && { equilibrium: equilibrium.text }),
      ...(even !== odd && { rates: conserves ? { even } : { odd } }),
      ...unforced,
      ...model,
    };
  }

  const attractors = attractorsOf(diagnosis, rates);
  const own = namedRates(scheme, formulas).flatMap(([name, formula, [index]]) => {
    const isShear = scheme.moments[index].role === 'shear';
    const isUsual = isShear ? rates[index] === omega : rates[index] === 1 && formula !== 'rate_shear';
    return isUsual ? [] : [[name, formula]];
  });
  const attractor = !equilibrium && chosenAttractor(scheme);
  return {
    ...start,
    ...(!areChosen(scheme, moments) && moments),
    collision: scheme.collision,
    ...(attractor && { attractor }),
    ...(equilibrium && { equilibrium: equilibrium.text }),
    ...(Object.keys(attractors).length > 0 && { attractors }),
    ...(own.length > 0 && { rates: Object.fromEntries(own) }),
    ...(isForced ? { forcing: scheme.forcing } : unforced),
    ...model,
  };
}
