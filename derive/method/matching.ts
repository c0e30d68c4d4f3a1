/** The matching principle: the attractors and the source take the central moments of their continuous counterparts. */
import { Polynomial } from '../algebra/polynomial.ts';
import type { Moment } from '../scheme/moments.ts';
import { AXES, exponentsOf, type Monomial, momentOf, parityOf } from '../scheme/monomial.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { gaussianMoment } from '../scheme/weights.ts';
import type { Moments } from './binomial.ts';
import { force, moment, RHO } from './symbols.ts';

export function maxwellian({ cs2 }: Scheme): Moments {
  return (monomial) => RHO.times(gaussianMoment(monomial, cs2));
}

/** A Gaussian whose variances are the post-collision ones. */
function factorized({ attractor }: Scheme): Moments {
  return (monomial: Monomial) => {
    if (monomial === '') return RHO;
    const exponents = exponentsOf(monomial);
    const pairs = exponents.map((exponent, axis) =>
      moment('kpost', AXES[axis].repeat(2)).pow(Math.floor(exponent / 2)),
    );
    const isIijk = exponents.toSorted().join('') === '112';
    const rest =
      attractor === 'factorized-full' && isIijk ? moment('kpost', parityOf(monomial)) : gaussianMoment(monomial);
    const density = attractor === 'factorized-printed' ? 1 : RHO.pow(1 - Math.floor(monomial.length / 2));
    return Polynomial.product([...pairs, rest, density]);
  };
}

/** What a central moment relaxes towards. Up to second order it is always the Maxwellian's, for the right pressure. */
export function attractorOf(scheme: Scheme, { polynomial, order }: Moment): Polynomial {
  return momentOf(
    polynomial,
    order <= 2 || scheme.attractor === 'maxwellian' ? maxwellian(scheme) : factorized(scheme),
  );
}

/** The central moments of the continuous source. */
export function continuousSource({ forcing, axes, cs2 }: Scheme): Moments {
  return (monomial) => {
    const along = axes.map((axis) => {
      if (forcing !== 'maxwellian') return forcing !== 'none' && monomial === axis ? 1 : 0;
      return gaussianMoment(monomial + axis, cs2).div(cs2);
    });
    return Polynomial.combination(along, axes.map(force));
  };
}

/** The source's share of a relaxed central moment. De-aliasing leaves it nothing past first order. */
export function sourceOf(scheme: Scheme, { polynomial, order }: Moment): Polynomial {
  return order <= 1 || scheme.forcing === 'maxwellian'
    ? momentOf(polynomial, continuousSource(scheme))
    : Polynomial.ZERO;
}
