/** The plain definition of a collision in moment space: transform, relax each moment, transform back. */
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF } from '../algebra/rational.ts';
import {
  compareMonomials,
  divisorsOf,
  type Monomial,
  momentOf,
  monomialsIn,
  polynomialOf,
} from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { explainedPart } from './attractors.ts';
import { orthogonalBasis } from './basis.ts';
import { type Moments, rawFromRelaxed, rawFromTable, toCentral, withAliases } from './binomial.ts';
import { conservedSection, populationSum } from './conserved.ts';
import { relaxationsOf } from './relaxation.ts';
import { fromProjections } from './source.ts';
import { byMonomial, indexed, moment, numbered, type Section } from './symbols.ts';

/** The raw moments `m_…`, or with the suffix `post` those after the collision. */
export function rawSymbols(scheme: Scheme, suffix: '' | 'post'): Moments {
  return withAliases(scheme, (monomial) => moment(`m${suffix}`, monomial));
}

/** The relaxed central moments from the raw moments, and the raw moments from them. */
export function transformSections(scheme: Scheme): Section[] {
  const central = scheme.moments.map(({ polynomial }) => toCentral(polynomial, rawSymbols(scheme, '')));
  const raw = rawFromRelaxed(
    scheme,
    scheme.moments.map((_, index) => indexed('kappa', index)),
  );
  return [
    { title: 'Central moments from raw moments', formulas: numbered('kappa', central) },
    { title: 'Raw moments from central moments', formulas: byMonomial('m', scheme.monomials, raw) },
  ];
}

/** The populations that have these values for the moments of the table. */
export function populationsWith(scheme: Scheme, values: readonly Polynomial[]): Polynomial[] {
  const raw = rawFromTable(scheme, values);
  return fromProjections(
    scheme,
    orthogonalBasis(scheme).map(({ polynomial }) => momentOf(polynomial, raw)),
  );
}

function cumulantSection(scheme: Scheme, suffix: '' | 'post'): Section {
  const used = scheme.moments.flatMap(({ polynomial }) =>
    monomialsIn(polynomial).flatMap(([term]) => divisorsOf(term)),
  );
  const monomials = [...new Set(used.map(({ divisor }) => divisor))]
    .filter(({ length }) => length > 1)
    .sort(compareMonomials);
  const central = (monomial: Monomial): Polynomial => toCentral(polynomialOf(monomial), rawSymbols(scheme, suffix));
  const cumulant = (monomial: Monomial): Polynomial =>
    moment(`k${suffix}`, monomial).minus(explainedPart(monomial, suffix));
  return {
    title: `Central moments and cumulants ${suffix ? 'after' : 'before'} the collision`,
    formulas: [...byMonomial(`k${suffix}`, monomials, central), ...byMonomial(`c${suffix}`, monomials, cumulant)],
  };
}

export function momentSpaceSections(scheme: Scheme): Section[] {
  const { moving, cumulants: ofCumulants } = methodOf(scheme);
  const relaxed = relaxationsOf(scheme).map(({ before, after, source, surplus, rate }, index) => {
    const pre = indexed('moment', index);
    const omega = scheme.moments[index].role === 'conserved' ? 0 : indexed('omega', rate);
    return Polynomial.sum([
      pre,
      after.minus(before),
      source,
      surplus,
      before.minus(pre).minus(source.times(HALF)).times(omega),
    ]);
  });
  const symbols = relaxed.map((_, index) => indexed('relaxed', index));
  const rawPost = rawFromTable(scheme, symbols);
  const pre = scheme.moments.map(({ polynomial }) =>
    (moving ? toCentral : momentOf)(polynomial, rawSymbols(scheme, '')),
  );
  const projections = orthogonalBasis(scheme).map(({ polynomial }) => momentOf(polynomial, rawSymbols(scheme, 'post')));
  const cumulants = (suffix: '' | 'post'): Section[] => (ofCumulants ? [cumulantSection(scheme, suffix)] : []);
  return [
    conservedSection(scheme),
    { title: 'Raw moments', formulas: byMonomial('m', scheme.monomials, (term) => populationSum(scheme, term)) },
    ...cumulants(''),
    { title: 'The moments that are relaxed', formulas: numbered('moment', pre) },
    { title: 'Relaxation', formulas: numbered('relaxed', relaxed) },
    { title: 'Raw moments after the collision', formulas: byMonomial('mpost', scheme.monomials, rawPost) },
    ...cumulants('post'),
    { title: 'Post-collision populations', formulas: numbered('post', fromProjections(scheme, projections)) },
  ];
}
