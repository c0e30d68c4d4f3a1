/** Writes a design as a scheme file, with named options wherever they say the same. */
import { groupBy } from '../../../../common/collections.ts';
import { format } from '../../../algebra/format.ts';
import { dot } from '../../../algebra/linear.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { ONE, type Rational, toNumber } from '../../../algebra/rational.ts';
import { createScheme } from '../../../frontend/create.ts';
import type { SchemeFile } from '../../../frontend/language/file.ts';
import { explainedPart } from '../../../method/attractors.ts';
import { toCentral } from '../../../method/binomial.ts';
import { relaxationsOf } from '../../../method/relaxation.ts';
import { primitive } from '../../../scheme/choose-moments.ts';
import { momentOf, momentsOf, tabulate } from '../../../scheme/monomial.ts';
import { chosenAttractor, methodOf } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { beforeForce, populationsOf, productForm } from '../cells/equilibria.ts';
import { areChosen, type Candidate } from '../search/candidates.ts';
import type { Force } from '../search/forces.ts';
import { degreeIn, type FittedTerm, formatTerms } from '../search/terms.ts';
import { type Design, mainRate, namedRates, ratesOfParts } from './design.ts';
import { MODELLED, rateFormulas, wordingsOf } from './rate-formulas.ts';
import { joined, type Wording } from './wording.ts';

export type File = Partial<SchemeFile>;

function termsOf(polynomial: Polynomial): FittedTerm[] {
  return polynomial.terms.map(({ coefficient, powers }) => ({
    product: Polynomial.of([{ coefficient: ONE, powers }]),
    value: toNumber(coefficient),
    error: 1e-14 + 1e-12 * Math.abs(toNumber(coefficient)),
  }));
}

function collected(terms: readonly FittedTerm[]): FittedTerm[] {
  return [...groupBy(terms, ({ product }) => format(product)).values()]
    .map((like) => like.reduce((a, b) => ({ product: a.product, value: a.value + b.value, error: a.error + b.error })))
    .filter(({ value, error }) => Math.abs(value) > error);
}

/** The moment of some populations, in the frame of a scheme. */
function inFrameOf(scheme: Scheme, populations: readonly Polynomial[]): (polynomial: Polynomial) => Polynomial {
  const raw = momentsOf(populations, scheme);
  return (polynomial) => (methodOf(scheme).moving ? toCentral : momentOf)(polynomial, raw);
}

/** Whatever the named options lack goes into the attractor, divided by the rate that will multiply it. */
function attractorsOf(
  { candidate: { scheme, equilibrium }, rates, terms }: Design,
  { attractors }: Wording,
): Record<string, string> {
  const entries = scheme.moments.flatMap(({ polynomial }, index) => {
    if (attractors?.[index]) return [[format(polynomial), attractors[index]]];
    const rate = rates[index];
    const added = terms[index].map(({ product, value, error }) => ({
      product,
      value: value / rate,
      error: (2 * error) / rate,
    }));
    if (collected(added).length === 0) return [];
    const { before } = relaxationsOf(scheme)[index];
    const named = methodOf(scheme).cumulants
      ? before.minus(momentOf(polynomial, (term) => explainedPart(term, '')))
      : before;
    const usual = equilibrium ? inFrameOf(scheme, populationsOf(scheme, equilibrium.text))(polynomial) : named;
    return [[format(polynomial), formatTerms(collected([...termsOf(usual), ...added]))]];
  });
  return Object.fromEntries(entries);
}

/** On it every attractor is the textbook's equilibrium. */
const isD1Q3 = ({ velocities, isotropy }: Scheme): boolean => velocities.length === 3 && isotropy > 3;

/** The equilibrium as a formula for the populations, if there is one. */
function equilibriumText({ scheme, equilibrium }: Candidate): string | undefined {
  const isMaxwellian = isD1Q3(scheme) || (scheme.attractor === 'maxwellian' && !methodOf(scheme).cumulants);
  return equilibrium?.text ?? (isMaxwellian ? productForm(scheme) : undefined);
}

/** The keys that give a force to the rest of a file. Undefined if there is no way to say it. */
function forceKeys({ candidate }: Design, force: Force, rest: File): File | undefined {
  const { velocities, cs2, moments, basis, collision } = rest;
  const scheme = createScheme(withoutEmpty({ velocities, cs2, moments, basis, collision }));
  if (force.forcing && methodOf(scheme).forcing.includes(force.forcing)) return { forcing: force.forcing };
  const feq = equilibriumText(candidate);
  const source = force.source?.(scheme, force.isAdded ? 'v' : 'u', feq);
  if (!source) return undefined;
  const ofSource = inFrameOf(scheme, populationsOf(scheme, source));
  const sources = scheme.moments.flatMap(({ polynomial, role }, index) =>
    role === 'conserved' || ofSource(polynomial).equals(relaxationsOf(scheme)[index].source)
      ? []
      : [[format(polynomial), ofSource(polynomial).isZero ? 0 : format(ofSource(polynomial))]],
  );
  if (!force.isAdded) return { sources: Object.fromEntries(sources) };
  if (!feq || methodOf(scheme).moving) return undefined;
  // f + rate (feq − f) + source is f + rate (feq + source/2 − f) + (1 − rate/2) source.
  const early = beforeForce(candidate, feq);
  return {
    let: { ...early.let, ...rest.let },
    equilibrium: `${early.text} + ${source}/2`,
    sources: Object.fromEntries(sources),
  };
}

function withoutEmpty(file: File): File {
  const isEmpty = (value: unknown): boolean =>
    value === undefined || (typeof value === 'object' && Object.keys(value ?? {}).length === 0);
  return Object.fromEntries(Object.entries(file).filter(([, value]) => !isEmpty(value)));
}

/** The keys that say what relaxes, towards what, and how fast. */
function collisionKeys(design: Design, wording: Wording): File {
  const { candidate, rates, terms, force } = design;
  const { file, scheme, equilibrium } = candidate;
  const formulas = rateFormulas(design, wording);
  const shear = wording.shear && { shear: wording.shear };
  const parts = ratesOfParts(scheme, formulas);
  // At the rate 1 every collision with the Maxwellian's moments is BGK.
  const text = equilibrium || mainRate(scheme, rates) !== 1 ? equilibriumText(candidate) : undefined;
  if (parts && text && force !== 'named' && terms.flat().length === 0) {
    const [even, odd] = parts;
    return {
      collision: even === odd ? 'srt' : 'trt',
      equilibrium: (equilibrium?.isTextbook ?? isD1Q3(scheme)) ? undefined : text,
      rates: { ...shear, ...(even !== odd && (scheme.carried ? { even } : { odd })) },
    };
  }
  const own = namedRates(scheme, formulas).flatMap(([name, formula, [index]]) => {
    const isShear = scheme.moments[index].role === 'shear';
    const isUsual = isShear
      ? rates[index] === mainRate(scheme, rates)
      : rates[index] === 1 && /^(1|omega)$/.test(`${formula}`);
    return isUsual || formula === MODELLED ? [] : [[name, formula]];
  });
  const { moments, basis, scale } = file;
  return {
    ...(!areChosen(scheme, file) && { moments, ...(scheme.collision === 'central' && { basis, scale }) }),
    collision: scheme.collision,
    attractor: equilibrium ? undefined : chosenAttractor(scheme),
    equilibrium: equilibrium?.text,
    attractors: attractorsOf(design, wording),
    rates: { ...shear, ...Object.fromEntries(own) },
  };
}

function fileOf(design: Design, wording: Wording): File | undefined {
  const { candidate, force } = design;
  const { velocities, cs2, conserves } = candidate.file;
  const { d: bottom } = candidate.scheme.cs2;
  const isDecimal = bottom > 20n && 10n ** 16n % bottom === 0n;
  const rest: File = {
    velocities,
    cs2: cs2 === '1/3' ? undefined : isDecimal ? toNumber(candidate.scheme.cs2) : cs2,
    conserves,
    compressible: candidate.fluid === 'incompressible' ? false : undefined,
    models: wording.models,
    parameters: wording.parameters,
    let: wording.let,
    ...collisionKeys(design, wording),
  };
  if (force === 'none') return withoutEmpty({ ...rest, forcing: conserves ? undefined : 'none' });
  if (force === 'named') return withoutEmpty({ ...rest, forcing: candidate.scheme.forcing });
  const keys = forceKeys(design, force, rest);
  // It goes without saying for srt and trt.
  const isImplied = keys?.forcing === 'guo' && rest.collision !== 'raw';
  return keys && withoutEmpty({ ...rest, ...(!isImplied && keys) });
}

/** A shifted velocity acts through the share of the momentum in each moment, which codes take out as the textbooks do. */
function withOrthogonalMoments({ candidate: { scheme } }: Design, file: File): File[] {
  if (file.forcing !== 'shift' || file.collision !== 'raw') return [];
  return [scheme.weights.map(() => ONE), scheme.weights].map((weights) => {
    const inner = (left: Polynomial, right: Polynomial): Rational => dot(tabulate(left.times(right), scheme), weights);
    const moments = scheme.moments.map(({ polynomial, role }) => {
      const shares = scheme.axes
        .map((axis) => Polynomial.variable(axis))
        .map((e) => e.times(inner(polynomial, e).div(inner(e, e))));
      return format(role === 'conserved' ? polynomial : primitive(polynomial.minus(Polynomial.sum(shares))));
    });
    return { ...file, moments };
  });
}

/** The files that may do what the code does, the shortest first. There is none if its force cannot be written. */
export function filesOf(design: Design): File[] {
  const { moments } = design.candidate.scheme;
  const wordings = wordingsOf(design);
  const inStress = design.terms.filter((_, index) => moments[index].order === 2).flat();
  const isCorrection = inStress.some((term) => degreeIn(term, /_/) > 0 && degreeIn(term, /^u/) === 2);
  const corrected = { ...design, terms: design.terms.map((terms, index) => (moments[index].order === 2 ? [] : terms)) };
  return [
    ...(isCorrection ? wordings : []).map((one) => fileOf(corrected, joined(one, { models: ['galilean'] }))),
    ...wordings.map((wording) => fileOf(design, wording)),
  ].flatMap((file) => (file ? [file, ...withOrthogonalMoments(design, file)] : []));
}
