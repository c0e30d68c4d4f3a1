/** The source, from its central moments down to velocity space. */
import { memo } from '../../common/memo.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { momentOf, valueAt } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { orthogonalBasis } from './basis.ts';
import { type Moments, rawFromRelaxed, toCentral, toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { continuousSource, sourceOf } from './matching.ts';

/** sigma: the raw moments of the source that has exactly the matched central moments on the lattice. */
export const rawSource: (scheme: Scheme) => Moments = perScheme((scheme) => {
  const matched = scheme.moments.map((relaxed) => sourceOf(scheme, relaxed));
  return memo(rawFromRelaxed(scheme, matched));
});

/** ms: the source projected on K. The paper takes each from the continuous source, as if nothing were aliased. */
export function projectedSource(scheme: Scheme): Polynomial[] {
  return orthogonalBasis(scheme).map(({ polynomial }) =>
    scheme.forcing === 'dealiased-printed'
      ? toRaw(polynomial, continuousSource(scheme))
      : momentOf(polynomial, rawSource(scheme)),
  );
}

/** The populations that have these projections on K, by K D⁻¹. */
export function fromProjections(scheme: Scheme, projections: readonly Polynomial[]): Polynomial[] {
  const basis = orthogonalBasis(scheme);
  return scheme.velocities.map((_, direction) => {
    const row = basis.map(({ values, squaredNorm }) => values[direction].div(squaredNorm));
    return Polynomial.combination(row, projections);
  });
}

/** What S adds to each relaxed central moment beyond its matched share. Only `dealiased-printed` has any. */
export const sourceSurplus: (scheme: Scheme) => readonly Polynomial[] = perScheme((scheme) => {
  if (scheme.forcing !== 'dealiased-printed') return scheme.moments.map(() => Polynomial.ZERO);
  const populations = fromProjections(scheme, projectedSource(scheme));
  const raw: Moments = memo((monomial) => {
    const values = scheme.velocities.map((velocity) => valueAt(monomial, velocity));
    return Polynomial.combination(values, populations);
  });
  return scheme.moments.map((relaxed) => toCentral(relaxed.polynomial, raw).minus(sourceOf(scheme, relaxed)));
});
