/**
 * A collision as a table: for each moment, its rate, what it moves towards, and its source. A user's formulas fill it in
 * where there are any, and the named options fill in the rest. All that follows reads the table.
 */
import { memo } from '../../common/memo.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import type { Moment } from '../scheme/moments.ts';
import { divisorsOf, type Monomial, momentOf, momentsOf, polynomialOf } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Moments, toCentral, toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { conservedMoment } from './conserved.ts';
import { attractorOf, continuousSource, correctionsOf, maxwellian, sourceOf } from './matching.ts';
import { equilibriumPopulations, guoSources } from './populations.ts';
import { sourceSurplus } from './source.ts';
import { moment, RHO } from './symbols.ts';

/** post = after + (1 − omega) (pre − before) + (1 − omega/2) source + surplus. */
export interface Relaxation {
  readonly polynomial: Polynomial;
  /** The index of its omega. */
  readonly rate: number;
  /** The two differ only for a cumulant, whose central moment also follows the lower ones. */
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

/** The cumulants, times rho, of populations with these raw moments. */
function cumulantsOf(raw: Moments): Moments {
  const central: Moments = memo((monomial) => toCentral(polynomialOf(monomial), raw));
  const cumulants: Moments = memo((monomial) =>
    central(monomial).minus(
      explainedPart(monomial, '').substitute((name) => {
        const [stem, lower] = name.split('_');
        return lower === undefined ? undefined : (stem === 'c' ? cumulants : central)(lower);
      }),
    ),
  );
  return cumulants;
}

/** What a moment relaxes towards if the scheme's `attractors` do not name it. */
function defaultAttractors(scheme: Scheme): (relaxed: Moment) => Polynomial {
  const { moving, cumulants, parts } = methodOf(scheme);
  const inFrame = moving ? toCentral : momentOf;
  const populations = equilibriumPopulations(scheme);
  const raw = populations && momentsOf(populations, scheme);
  const ofCumulant: Moments = raw
    ? cumulantsOf(raw)
    : (term) => (term.length <= 2 ? maxwellian(scheme)(term) : Polynomial.ZERO);
  return (relaxed) => {
    const { polynomial, role } = relaxed;
    if (role === 'conserved' && !parts) return inFrame(polynomial, (monomial) => conservedMoment(scheme, monomial));
    if (cumulants) return momentOf(polynomial, ofCumulant);
    if (raw) return inFrame(polynomial, raw);
    return moving ? attractorOf(scheme, relaxed) : toRaw(polynomial, maxwellian(scheme));
  };
}

function forceShares(scheme: Scheme): (relaxed: Moment) => Polynomial {
  const { moving, parts } = methodOf(scheme);
  if (moving) return (relaxed) => sourceOf(scheme, relaxed);
  const guo = parts && momentsOf(guoSources(scheme), scheme);
  return ({ polynomial }) => (guo ? momentOf(polynomial, guo) : toRaw(polynomial, continuousSource(scheme)));
}

/** The moments are central for the `central` and `cumulant` collisions, and raw for the others. */
export const relaxationsOf: (scheme: Scheme) => readonly Relaxation[] = perScheme((scheme) => {
  const { cumulants, parts } = methodOf(scheme);
  const [defaultAttractor, forceShare] = [defaultAttractors(scheme), forceShares(scheme)];
  return scheme.moments.map((relaxed, index) => {
    const { polynomial, order } = relaxed;
    const attractor = scheme.attractors.get(index) ?? defaultAttractor(relaxed);
    const target = (suffix: '' | 'post'): Polynomial =>
      cumulants ? attractor.plus(momentOf(polynomial, (term) => explainedPart(term, suffix))) : attractor;
    return {
      polynomial,
      rate: parts ? order % parts.length : index,
      before: target(''),
      after: target('post'),
      source: forceShare(relaxed).plus(correctionsOf(scheme)[index]),
      surplus: sourceSurplus(scheme)[index],
    };
  });
});
