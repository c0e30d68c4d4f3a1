/** Every name that a formula may define or use for one scheme, with what the derivation says it is. */
import { range } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { HALF } from '../../algebra/rational.ts';
import { explainedPart } from '../../method/attractors.ts';
import { type Moments, toRaw, withAliases } from '../../method/binomial.ts';
import { perScheme } from '../../method/cache.ts';
import { kernelMoments, postCentral } from '../../method/cascade.ts';
import { conservedMoment, isConserved, populationSum } from '../../method/conserved.ts';
import { definitionOf, formulasIn, hasCascade, meaningOfMoment } from '../../method/definition.ts';
import { continuousSource, overlooksAliases } from '../../method/matching.ts';
import { meaningsOf } from '../../method/meanings.ts';
import { transformSections } from '../../method/moment-space.ts';
import { rawSource } from '../../method/source.ts';
import { indexed, moment, numbered, rateRoles } from '../../method/symbols.ts';
import { type Axis, monomialsOfDegree, polynomialOf, subscripted, valuesOf } from '../../scheme/monomial.ts';
import { languageLimits } from '../../scheme/names.ts';
import { methodOf } from '../../scheme/options.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import { basisSection } from '../document/derivation.ts';

export interface Vocabulary {
  /** The names that have no formula: populations, rates, the force and the lattice velocity. */
  readonly inputs: readonly string[];
  readonly defined: readonly string[];
  has(name: string): boolean;
  /** It also knows every other moment, and those of the scheme's own names that are polynomials. */
  get(name: string): Polynomial | undefined;
}

/** The moments of any monomial, where the definition of a scheme has only those that its collision needs. */
function familiesOf(scheme: Scheme): Record<string, Moments> {
  const aliased = (stem: string): Moments => withAliases(scheme, (monomial) => moment(stem, monomial));
  const m: Moments = (monomial) => populationSum(scheme, monomial);
  if (methodOf(scheme).parts) return { m };
  if (!hasCascade(scheme)) return { m: aliased('m'), mpost: aliased('mpost') };
  return {
    m,
    // The paper's source treats a moment that the lattice aliases as if it stood on its own.
    sigma: (monomial) =>
      overlooksAliases(scheme) ? toRaw(polynomialOf(monomial), continuousSource(scheme)) : rawSource(scheme)(monomial),
    eta: (monomial) => {
      if (!isConserved(scheme, monomial)) return aliased('eta')(monomial);
      return conservedMoment(scheme, monomial).plus(monomial === '' ? 0 : moment('sigma', monomial).times(HALF));
    },
    Kg: kernelMoments(scheme),
    kpost: (monomial) => postCentral(scheme, monomial),
  };
}

/** Raw moments, central moments and cumulants, before and after any collision, and the equilibrium. */
function anyMoment(scheme: Scheme, name: string): Polynomial | undefined {
  if (/^f(eq|shear)/.test(name)) return meaningOfMoment(scheme)(name);
  const [, stem, letters] = /^([mkc](?:post)?)_(0|x*y*z*)$/.exec(name) ?? [];
  const monomial = letters?.replace('0', '');
  const fits = letters && letters.length <= languageLimits.momentOrder && (stem[0] !== 'c' || letters.length > 1);
  if (!fits || [...monomial].some((axis) => !scheme.axes.includes(axis as Axis))) return undefined;
  if (stem === 'cpost') return moment('kpost', monomial).minus(explainedPart(monomial, 'post'));
  if (stem !== 'mpost') return meaningOfMoment(scheme)(name);
  return Polynomial.sum(valuesOf(monomial, scheme).map((value, index) => indexed('post', index).times(value)));
}

function ownFormula(scheme: Scheme, name: string): Polynomial | undefined {
  const meaning = name.startsWith('omega') ? undefined : meaningsOf(scheme)(name);
  return meaning instanceof Polynomial ? meaning : undefined;
}

export const vocabularyOf: (scheme: Scheme) => Vocabulary = perScheme((scheme) => {
  const { axes, moments, velocities } = scheme;
  const makers = new Map<string, () => Polynomial>([['cs2', () => Polynomial.from(scheme.cs2)]]);
  const orders = range(1 + Math.max(...moments.map(({ order }) => order)));
  for (const [stem, family] of Object.entries(familiesOf(scheme))) {
    for (const monomial of orders.flatMap((order) => monomialsOfDegree(order, axes))) {
      makers.set(subscripted(stem, monomial), () => family(monomial));
    }
  }
  const nominal = { title: 'The nominal basis', formulas: numbered('T', scheme.basis) };
  const [central] = transformSections(scheme);
  for (const [name, value] of formulasIn([nominal, basisSection(scheme), central, ...definitionOf(scheme)])) {
    makers.set(name, () => value);
  }

  const inputs = [
    ...velocities.map((_, direction) => `f${direction}`),
    ...rateRoles(scheme).map((_, index) => `omega${index}`),
    ...axes.flatMap((axis) => [`F${axis}`, axis]),
  ];
  return {
    inputs,
    defined: [...makers.keys()],
    has: (name) => makers.has(name) || inputs.includes(name),
    get: memo((name) => makers.get(name)?.() ?? anyMoment(scheme, name) ?? ownFormula(scheme, name)),
  };
});
