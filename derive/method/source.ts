/** The source, from its central moments down to velocity space. */
import { memo } from '../../common/memo.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { momentOf, momentsOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { orthogonalBasis } from './basis.ts';
import { type Moments, rawFromRelaxed, toCentral, toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { continuousSource, correctionsOf, overlooksAliases, sourceOf } from './matching.ts';

function matchedSources(scheme: Scheme): Polynomial[] {
  return scheme.moments.map((relaxed, index) => sourceOf(scheme, relaxed).plus(correctionsOf(scheme)[index]));
}

/** sigma: the raw moments of the source that has exactly the matched central moments on the lattice. */
export const rawSource: (scheme: Scheme) => Moments = perScheme((scheme) => {
  return memo(rawFromRelaxed(scheme, matchedSources(scheme)));
});

/** ms: the source projected on K. The paper takes each from the continuous source, as if nothing were aliased. */
export function projectedSource(scheme: Scheme): Polynomial[] {
  if (!overlooksAliases(scheme))
    return orthogonalBasis(scheme).map(({ polynomial }) => momentOf(polynomial, rawSource(scheme)));
  const correction = memo(rawFromRelaxed(scheme, correctionsOf(scheme)));
  return orthogonalBasis(scheme).map(({ polynomial }) =>
    toRaw(polynomial, continuousSource(scheme)).plus(momentOf(polynomial, correction)),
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
  if (!overlooksAliases(scheme)) return scheme.moments.map(() => Polynomial.ZERO);
  const raw = momentsOf(fromProjections(scheme, projectedSource(scheme)), scheme);
  return matchedSources(scheme).map((matched, index) =>
    toCentral(scheme.moments[index].polynomial, raw).minus(matched),
  );
});
