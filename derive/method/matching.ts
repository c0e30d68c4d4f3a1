/** The matching principle: the attractors and the source take the central moments of their continuous counterparts. */
import { Polynomial } from '../algebra/polynomial.ts';
import { isThermal, type Moment } from '../scheme/moments.ts';
import { AXES, exponentsOf, type Monomial, momentOf, parityOf } from '../scheme/monomial.ts';
import type { Attractor, Forcing } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { gaussianMoment } from '../scheme/weights.ts';
import type { Moments } from './binomial.ts';
import { forceIn, moment, RHO, TEMPERATURE } from './symbols.ts';

/** The central moments of a Gaussian of unit mass, whose variance is cs2 times `warmth`. */
export function gaussian({ cs2 }: Scheme, warmth: Polynomial): Moments {
  return (monomial) => warmth.pow(Math.floor(monomial.length / 2)).times(gaussianMoment(monomial, cs2));
}

export function temperatureIn(scheme: Scheme): Polynomial {
  return isThermal(scheme) ? TEMPERATURE : Polynomial.ONE;
}

export function maxwellian(scheme: Scheme): Moments {
  const unit = gaussian(scheme, temperatureIn(scheme));
  return (monomial) => RHO.times(unit(monomial));
}

/** A Gaussian whose variances are the post-collision ones. The paper leaves out the density, and the moments iijk. */
function factorized({ withDensity = true, mixed = false }): Moments {
  return (monomial: Monomial) => {
    if (monomial === '') return RHO;
    const exponents = exponentsOf(monomial);
    const pairs = exponents.map((exponent, axis) =>
      moment('kpost', AXES[axis].repeat(2)).pow(Math.floor(exponent / 2)),
    );
    const isIijk = exponents.toSorted().join('') === '112';
    const rest = mixed && isIijk ? moment('kpost', parityOf(monomial)) : gaussianMoment(monomial);
    return Polynomial.product([...pairs, rest, withDensity ? RHO.pow(1 - Math.floor(monomial.length / 2)) : 1]);
  };
}

const ABOVE_SECOND_ORDER: Readonly<Record<Attractor, (scheme: Scheme) => Moments>> = {
  factorized: () => factorized({}),
  'factorized-printed': () => factorized({ withDensity: false }),
  'factorized-full': () => factorized({ mixed: true }),
  maxwellian,
};

/** What a central moment relaxes towards. Up to second order it is always the Maxwellian's, for the right pressure. */
export function attractorOf(scheme: Scheme, { polynomial, order }: Moment): Polynomial {
  return momentOf(polynomial, (order <= 2 ? maxwellian : ABOVE_SECOND_ORDER[scheme.attractor])(scheme));
}

/** Whether a source has the Maxwellian's higher moments, and whether it overlooks what the lattice aliases. */
const SOURCES: Readonly<Record<Forcing, { higher?: boolean; overlooksAliases?: boolean }>> = {
  dealiased: {},
  'dealiased-printed': { overlooksAliases: true },
  maxwellian: { higher: true },
  guo: {},
  'exact-difference': {},
  shift: {},
  none: {},
};

const traitsOf = ({ forcing }: Scheme): (typeof SOURCES)[Forcing] => SOURCES[forcing];

export function overlooksAliases(scheme: Scheme): boolean {
  return traitsOf(scheme).overlooksAliases ?? false;
}

/** The central moments of the continuous source. */
export function continuousSource(scheme: Scheme): Moments {
  const { axes, cs2 } = scheme;
  return (monomial) =>
    Polynomial.combination(
      axes.map((axis) =>
        traitsOf(scheme).higher ? gaussianMoment(monomial + axis, cs2).div(cs2) : Number(monomial === axis),
      ),
      axes.map((axis) => forceIn(scheme, axis)),
    ).times(temperatureIn(scheme).pow(Math.floor(monomial.length / 2)));
}

/** The force's share of a relaxed central moment. De-aliasing leaves it nothing past first order. */
export function sourceOf(scheme: Scheme, { polynomial, order }: Moment): Polynomial {
  return order <= 1 || traitsOf(scheme).higher ? momentOf(polynomial, continuousSource(scheme)) : Polynomial.ZERO;
}

/** What is added to the source of each moment to cancel errors. */
export function correctionsOf({ corrections, moments }: Scheme): readonly Polynomial[] {
  return corrections ?? moments.map(() => Polynomial.ZERO);
}
