/** A collision in moment space as a table: for each moment, what it is measured against and what it moves towards. */
import { range } from '../../common/collections.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import type { Moment } from '../scheme/moments.ts';
import { divisorsOf, type Monomial, momentOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { attractorOf, continuousSource, maxwellian, sourceOf } from './matching.ts';
import { sourceSurplus } from './source.ts';
import { moment, RHO } from './symbols.ts';

/** post = after + (1 − omega) (pre − before) + (1 − omega/2) source + surplus. */
export interface Relaxation {
  readonly polynomial: Polynomial;
  readonly before: Polynomial;
  readonly after: Polynomial;
  readonly source: Polynomial;
  readonly surplus: Polynomial;
}

/**
 * The part of a central moment that its own cumulant does not explain, in the lower central moments `k_…` and cumulants
 * `c_…`, or with the suffix `post` in `kpost_…` and `cpost_…`. Cumulants are times rho. As in Geier and others (2015),
 * the first central moments count as 0, which they are half-way through the force.
 */
export function explainedPart(monomial: Monomial, suffix: '' | 'post'): Polynomial {
  const [first, rest] = [monomial.slice(0, 1), monomial.slice(1)];
  const products = divisorsOf(rest)
    .filter(({ divisor, quotient }) => divisor.length > 0 && quotient.length > 1)
    .map(({ divisor, quotient, binomial }) =>
      moment(`c${suffix}`, first + divisor)
        .times(moment(`k${suffix}`, quotient))
        .times(binomial),
    );
  return Polynomial.sum(products).times(RHO.pow(-1));
}

function targetsOf(scheme: Scheme, relaxed: Moment): Pick<Relaxation, 'before' | 'after' | 'source'> {
  const { polynomial } = relaxed;
  if (scheme.collision === 'raw') {
    const equilibrium = toRaw(polynomial, maxwellian(scheme));
    return { before: equilibrium, after: equilibrium, source: toRaw(polynomial, continuousSource(scheme)) };
  }
  const source = sourceOf(scheme, relaxed);
  if (scheme.collision === 'cumulant') {
    const [before, after] = (['', 'post'] as const).map((suffix) =>
      momentOf(polynomial, (term) => (term.length <= 2 ? maxwellian(scheme)(term) : explainedPart(term, suffix))),
    );
    return { before, after, source };
  }
  const attractor = attractorOf(scheme, relaxed);
  return { before: attractor, after: attractor, source };
}

/** The moments are raw for the `raw` collision, and central for `central` and `cumulant`. */
export const relaxationsOf: (scheme: Scheme) => readonly Relaxation[] = perScheme((scheme) =>
  range(scheme.moments.length).map((index) => ({
    polynomial: scheme.moments[index].polynomial,
    surplus: sourceSurplus(scheme)[index],
    ...targetsOf(scheme, scheme.moments[index]),
  })),
);
