/** Raw moments to central moments and back, by the binomial theorem. */
import { memo } from '../../common/memo.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { isZero } from '../algebra/rational.ts';
import { divisorsOf, type Monomial, momentOf, polynomialOf } from '../scheme/monomial.ts';
import { methodOf } from '../scheme/options.ts';
import type { Scheme } from '../scheme/scheme.ts';

/** Gives the moment of each monomial, for some distribution. */
export type Moments = (monomial: Monomial) => Polynomial;

function shifted(polynomial: Polynomial, moments: Moments, sign: 1 | -1): Polynomial {
  return momentOf(polynomial, (monomial) =>
    Polynomial.sum(
      divisorsOf(monomial).map(({ divisor, quotient, binomial }) =>
        moments(divisor).times(polynomialOf(quotient, 'u').times(binomial.mul(sign ** quotient.length))),
      ),
    ),
  );
}

/** The moment of P(e − u), given the raw moments. */
export function toCentral(polynomial: Polynomial, raw: Moments): Polynomial {
  return shifted(polynomial, raw, -1);
}

/** The moment of P(e), given the central moments. */
export function toRaw(polynomial: Polynomial, central: Moments): Polynomial {
  return shifted(polynomial, central, 1);
}

/** Extends raw moments from the scheme's own monomials to those that the lattice aliases. */
export function withAliases(scheme: Scheme, raw: Moments): Moments {
  return (monomial) => momentOf(scheme.reduce(monomial), raw);
}

/**
 * The raw moments of the populations whose relaxed central moments are given. A lattice cannot set the central moments
 * of all monomials at will, so this solves for one moment after another, with the aliases reduced.
 */
export function rawFromRelaxed(scheme: Scheme, central: readonly Polynomial[]): Moments {
  const solved: Polynomial[] = [];
  // The moments not yet solved count as 0, which leaves just the terms that the shift brings in.
  const raw: Moments = (monomial) =>
    Polynomial.sum(
      scheme
        .inMoments(monomial)
        .flatMap((factor, index) => (isZero(factor) ? [] : (solved[index]?.times(factor) ?? []))),
    );
  for (const index of scheme.sequence) {
    solved[index] = central[index].minus(toCentral(scheme.moments[index].polynomial, raw));
  }
  return raw;
}

/** The raw moments of the populations that have these values for the moments of the table. */
export function rawFromTable(scheme: Scheme, values: readonly Polynomial[]): Moments {
  return methodOf(scheme).moving
    ? memo(rawFromRelaxed(scheme, values))
    : (monomial) => Polynomial.combination(scheme.inMoments(monomial), values);
}
