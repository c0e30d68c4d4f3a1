/** What each moment relaxes towards, and the equilibrium that this makes. */
import { memo } from '../../common/memo.ts';
import { namesBehind } from '../algebra/calculation.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero } from '../algebra/rational.ts';
import { isEnergy, isThermal, type Moment } from '../scheme/moments.ts';
import { divisorsOf, type Monomial, momentOf, momentsOf, polynomialOf } from '../scheme/monomial.ts';
import { isBeforeMoment } from '../scheme/names.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Moments, toCentral, toRaw } from './binomial.ts';
import { perScheme } from './cache.ts';
import { conservedMoment } from './conserved.ts';
import { attractorOf, maxwellian } from './matching.ts';
import { equilibriumPopulations } from './populations.ts';
import { moment, RHO } from './symbols.ts';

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
export const defaultAttractors: (scheme: Scheme) => (relaxed: Moment) => Polynomial = perScheme((scheme) => {
  const { moving, cumulants, parts } = methodOf(scheme);
  const inFrame = moving ? toCentral : momentOf;
  const populations = equilibriumPopulations(scheme);
  const raw = populations && momentsOf(populations, scheme);
  const ofCumulant: Moments = raw
    ? cumulantsOf(raw)
    : (term) => (term.length <= 2 ? maxwellian(scheme)(term) : Polynomial.ZERO);
  return (relaxed) => {
    const { polynomial, role, order } = relaxed;
    if (role === 'conserved' && !parts) {
      if (isThermal(scheme) && isEnergy(polynomial, scheme))
        return (moving ? momentOf : toRaw)(polynomial, maxwellian(scheme));
      return order > 1 ? cellMoment(scheme, polynomial) : inFrame(polynomial, (term) => conservedMoment(scheme, term));
    }
    if (cumulants) return momentOf(polynomial, ofCumulant);
    if (raw) return inFrame(polynomial, raw);
    return moving ? attractorOf(scheme, relaxed) : toRaw(polynomial, maxwellian(scheme));
  };
});

/** A moment of the cell before the collision, in the frame of the table. */
export function cellMoment(scheme: Scheme, polynomial: Polynomial): Polynomial {
  const stem = methodOf(scheme).moving ? 'k' : 'm';
  return momentOf(polynomial, (term) => (term === '' ? RHO : moment(stem, term)));
}

/** A cumulant's attractor as that of its central moment, given the lower moments before or after the collision. */
export function inMomentTerms(scheme: Scheme, index: number, attractor: Polynomial, suffix: '' | 'post'): Polynomial {
  const { polynomial, role } = scheme.moments[index];
  if (!methodOf(scheme).cumulants || role === 'conserved') return attractor;
  return attractor.plus(momentOf(polynomial, (term) => explainedPart(term, suffix)));
}

/**
 * The moments of the scheme's equilibrium, in the frame of the table. An attractor that uses the cell's own moments, or
 * this very equilibrium, is a correction to it and no part of it.
 */
export const equilibriumMoments: (scheme: Scheme) => readonly Polynomial[] = perScheme((scheme) => {
  const isCorrection = (attractor: Polynomial): boolean =>
    scheme.equilibrium !== undefined ||
    [...namesBehind(attractor, (name) => scheme.definitions.get(name))].some(
      (name) => isBeforeMoment(name) || name.startsWith('feq'),
    );
  const inFrame: Moments = (monomial) =>
    Polynomial.sum(
      scheme.inMoments(monomial).map((factor, index) => (isZero(factor) ? 0 : settled(index).times(factor))),
    );
  const central: Moments = (monomial) =>
    methodOf(scheme).moving ? inFrame(monomial) : toCentral(polynomialOf(monomial), inFrame);
  // At an equilibrium, a moment after the collision is that of the equilibrium itself.
  const withoutPost = (formula: Polynomial): Polynomial =>
    formula.substitute((name) => {
      const [, stem, monomial] = /^([kc])post_([xyz]+)$/.exec(name) ?? [];
      return stem
        ? central(monomial).minus(stem === 'c' ? withoutPost(explainedPart(monomial, 'post')) : 0)
        : undefined;
    });
  const settled: (index: number) => Polynomial = memo((index) => {
    const own = scheme.attractors.get(index);
    const attractor = own && !isCorrection(own) ? own : defaultAttractors(scheme)(scheme.moments[index]);
    return withoutPost(inMomentTerms(scheme, index, attractor, 'post'));
  });
  return scheme.moments.map((_, index) => settled(index));
});

/** The moments of the populations that a sum may use: the equilibrium, and the shear part of what lies off it. */
export function partMoments(scheme: Scheme, stem: 'feq' | 'fshear'): readonly Polynomial[] {
  if (stem === 'feq') return equilibriumMoments(scheme);
  return scheme.moments.map(({ polynomial, role }, index) =>
    role === 'shear' ? cellMoment(scheme, polynomial).minus(equilibriumMoments(scheme)[index]) : Polynomial.ZERO,
  );
}
