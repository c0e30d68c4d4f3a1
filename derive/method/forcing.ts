/** What the force adds to each moment of the table, for each forcing. */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Arithmetic } from '../algebra/arithmetic.ts';
import { calculate, namesBehind } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import { type Axis, momentOf, momentsOf } from '../scheme/monomial.ts';
import { methodOf, shiftsEquilibrium } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { equilibriumMoments } from './attractors.ts';
import { type Moments, rawFromTable, toCentral, toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { continuousSource, sourceOf } from './matching.ts';
import { guoSources } from './populations.ts';
import { sourceSurplus } from './source.ts';
import { force, indexed, inertiaOf, velocity } from './symbols.ts';

/** A moment gains (1 − omega/2) source + surplus. */
export interface ForceTerms {
  readonly source: Polynomial;
  readonly surplus: Polynomial;
}

const isVelocity = (name: string): boolean => /^u[xyz]$/.test(name);

/** `kick_x` is what half the force adds to the velocity, and `shift_x` what the forcing `shift` adds to that. */
export function changeOfVelocity(scheme: Scheme, name: string): Polynomial | undefined {
  const [, stem, axis] = /^(kick|shift)_([xyz])$/.exec(name) ?? [];
  if (stem !== 'shift')
    return stem
      ? force(axis as Axis)
          .times(inertiaOf(scheme).pow(-1))
          .times(HALF)
      : undefined;
  const shear = indexed(
    'omega',
    scheme.rates.findIndex(({ role }) => role === 'shear'),
  );
  return Polynomial.variable(`kick_${axis}`).times(shear.pow(-1).times(2).minus(1));
}

/** Writes out the names that hide the velocity. */
function inVelocity(scheme: Scheme, formula: Polynomial): Polynomial {
  const refuse = (): never => {
    throw new InputError(`forcing: ${scheme.forcing} needs an equilibrium that is a polynomial in the velocity`);
  };
  const polynomials: Arithmetic<Polynomial> = {
    constant: (value) => Polynomial.from(value),
    add: (left, right) => left.plus(right),
    subtract: (left, right) => left.minus(right),
    multiply: (left, right) => left.times(right),
    reciprocal: (value) => (value.terms.length === 1 && !value.variables.some(isVelocity) ? value.pow(-1) : refuse()),
    call: refuse,
  };
  const meaningOf = (name: string): ReturnType<Scheme['definitions']['get']> => scheme.definitions.get(name);
  const lookUp = (name: string): Polynomial => {
    const meaning = meaningOf(name);
    const hides = meaning && [...namesBehind(meaning, meaningOf)].some(isVelocity);
    return hides ? calculate(meaning, polynomials, lookUp) : Polynomial.variable(name);
  };
  return calculate(formula, polynomials, lookUp);
}

/**
 * Both forcings start from the velocity before the force, u − kick. That of Kupershtokh (2004) relaxes towards the
 * equilibrium there, and adds its exact difference from that at u + kick. That of Shan and Chen (1993) relaxes towards
 * the equilibrium at u + shift.
 */
function shiftedTerms(scheme: Scheme): ForceTerms[] {
  const { moving, parts } = methodOf(scheme);
  const own = equilibriumMoments(scheme).map((formula) => inVelocity(scheme, formula));
  const raw = rawFromTable(scheme, own);
  const equilibriumAt = (stem: string, sign: number): Polynomial[] => {
    const moved: Moments = memo((monomial) =>
      raw(monomial).substitute((name) =>
        isVelocity(name)
          ? velocity(name[1] as Axis).plus(Polynomial.variable(`${stem}_${name[1]}`).times(sign))
          : undefined,
      ),
    );
    return scheme.moments.map(({ polynomial }) => (moving ? toCentral : momentOf)(polynomial, moved));
  };
  const isExact = scheme.forcing === 'exact-difference';
  const [behind, ahead] = [equilibriumAt('kick', -1), equilibriumAt(isExact ? 'kick' : 'shift', 1)];
  return scheme.moments.map(({ order, polynomial, role }, index) => {
    if (order <= 1 || role === 'conserved')
      return { source: (moving ? momentOf : toRaw)(polynomial, continuousSource(scheme)), surplus: Polynomial.ZERO };
    const source = own[index].minus(behind[index]).times(2);
    const share = isExact ? 1 : indexed('omega', parts ? order % parts.length : index);
    return { source, surplus: ahead[index].minus(behind[index]).times(share).minus(source) };
  });
}

export const forceTerms: (scheme: Scheme) => readonly ForceTerms[] = perScheme((scheme) => {
  if (shiftsEquilibrium(scheme)) return shiftedTerms(scheme);
  const guo = scheme.forcing === 'guo' && !methodOf(scheme).moving && momentsOf(guoSources(scheme), scheme);
  return scheme.moments.map((relaxed, index) => ({
    source: methodOf(scheme).moving
      ? sourceOf(scheme, relaxed)
      : guo
        ? momentOf(relaxed.polynomial, guo)
        : toRaw(relaxed.polynomial, continuousSource(scheme)),
    surplus: sourceSurplus(scheme)[index],
  }));
});

/** Whether some source is not that of a named forcing with a formula of its own, and so is in the table alone. */
export function hasTabledSources(scheme: Scheme): boolean {
  return scheme.sources.size > 0 || shiftsEquilibrium(scheme);
}
