/** The terms in which a gap between a code and a scheme is sought, and how those that are found are written. */
import { range } from '../../../../common/collections.ts';
import { memo } from '../../../../common/memo.ts';
import { format } from '../../../algebra/format.ts';
import { Polynomial } from '../../../algebra/polynomial.ts';
import { perScheme } from '../../../method/cache.ts';
import { indexed, moment, RHO } from '../../../method/symbols.ts';
import { monomialsIn, monomialsOfDegree, parityOf, polynomialOf } from '../../../scheme/monomial.ts';
import { methodOf } from '../../../scheme/options.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { type Estimate, fractionOf, shortest } from '../cells/estimate.ts';

export interface FittedTerm extends Estimate {
  /** A product of names. */
  readonly product: Polynomial;
}

export function degreeIn({ product }: FittedTerm, names: RegExp): number {
  return product.terms[0].powers.reduce((sum, [name, power]) => sum + (names.test(name) ? power : 0), 0);
}

/** The moments of a frame, before the collision or after; the populations; the paper's g; or the terms of a force. */
export type Family = 'm' | 'k' | 'c' | 'mpost' | 'kpost' | 'f' | 'g' | 'force';

/** The moments that a scheme relaxes, in the names of the scheme language. */
export function frameFamily(scheme: Scheme): Family {
  const { moving, cumulants } = methodOf(scheme);
  return cumulants ? 'c' : moving ? 'k' : 'm';
}

const cross = (left: readonly Polynomial[], right: readonly Polynomial[]): Polynomial[] =>
  right.flatMap((second) => left.map((first) => first.times(second)));

/** Each product with the order of the highest moment after the collision that it holds, or for a g with its index. */
type Entry = readonly [product: Polynomial, needs: number];

const dictionaries = perScheme((scheme) => {
  const { axes, moments, monomials, velocities, carried } = scheme;
  const top = Math.max(...moments.map(({ order }) => order));
  const ofDegree = (prefix: string, degree: number): Polynomial[] =>
    monomialsOfDegree(degree, axes).map((monomial) => polynomialOf(monomial, prefix));
  const speeds = memo((most: number) => range(Math.max(most, 1) + 1).flatMap((degree) => ofDegree('u', degree)));
  const densities = (...powers: number[]): Polynomial[] => powers.map((power) => RHO.pow(power));
  const relaxed = monomials.filter(({ length }) => length > (carried ? 0 : 1));
  const free = (products: readonly Polynomial[]): Entry[] => products.map((product) => [product, 0]);
  const shifted = (name: Polynomial, order: number): Polynomial[] => [
    ...cross([name], speeds(Math.min(top - order, 4))),
    ...cross([name], densities(1, -1)),
  ];
  const pairs = (stem: string): Polynomial[] => {
    const stresses = monomialsOfDegree(2, axes).map((monomial) => moment(stem, monomial));
    return stresses.flatMap((stress, k) => cross([stress], stresses.slice(k)));
  };
  const variances = Polynomial.product(axes.map((axis) => moment('kpost', axis + axis)));
  const common: Entry[] = [
    ...free([...cross(speeds(Math.max(top, 3)), densities(1, 0)), ...cross(speeds(2), densities(2, 3, -1))]),
    ...[
      ...cross(pairs('kpost'), densities(-1, 0)),
      ...(axes.length > 2 ? cross([variances], densities(-2, -1, 0)) : []),
    ].map((product): Entry => [product, 2]),
  ];

  function ofForce(): Polynomial[] {
    const stored = relaxed.map((monomial) => moment(frameFamily(scheme) === 'm' ? 'm' : 'k', monomial));
    return [
      ...cross(ofDegree('F', 1), [...speeds(Math.min(top + 1, 7)), ...cross(speeds(2), densities(1, -1))]),
      ...range(Math.min(top, 6) - 1).flatMap((extra) =>
        cross(cross(ofDegree('F', extra + 2), densities(-1 - extra, 0)), extra < 3 ? speeds(2 - extra) : densities(0)),
      ),
      ...cross(cross(ofDegree('F', 1), densities(-1, 0)), stored),
      // A frame that moves without the force's half differs by a binomial in it.
      ...range(Math.min(top, 6) - 2).flatMap((extra) =>
        cross(
          cross(ofDegree('F', extra + 2), densities(-2 - extra)),
          stored.filter((_, k) => relaxed[k].length + extra + 2 <= top),
        ),
      ),
    ];
  }

  return memo((family: Family): Entry[] => {
    if (family === 'force') return free(ofForce());
    if (family === 'f')
      return [
        ...common,
        ...free(
          cross(
            velocities.map((_, i) => indexed('f', i)),
            speeds(1),
          ),
        ),
      ];
    if (family === 'g') {
      return moments.flatMap(({ role, order }, index) =>
        role === 'conserved' ? [] : shifted(indexed('g', index), order).map((product): Entry => [product, index]),
      );
    }
    const isPost = family.endsWith('post');
    const linear = relaxed.flatMap((monomial) =>
      // The stress may be corrected by terms in the square of the speed.
      shifted(moment(family, monomial), Math.min(monomial.length, monomial.length === 2 ? top - 2 : top)).map(
        (product): Entry => [product, isPost ? monomial.length : 0],
      ),
    );
    return [...common, ...linear, ...free(isPost ? [] : cross(pairs(family), densities(-1, 0)))];
  });
});

/**
 * The products that a gap in one moment may be made of. None holds that moment after the collision, or a later one. Nor
 * do they add up to that moment before it, which would pass for another rate. Only a typo may be in any one of its parts.
 */
export function productsFor(scheme: Scheme, family: Family, index: number, isSymmetric: boolean): Polynomial[] {
  const { polynomial, order } = scheme.moments[index];
  const limit = family === 'g' ? index : Math.max(order, 1);
  const parts = scheme.monomials.filter((part) => part.length === order && scheme.inMoments(part)[index].n !== 0n);
  const isKeptOut =
    family === frameFamily(scheme) && parts.length > 0 && (isSymmetric || polynomial.terms.length === 1);
  const own = isKeptOut && scheme.moments[index].role !== 'conserved' ? moment(family, parts[0]) : Polynomial.ZERO;
  return dictionaries(scheme)(family).flatMap(([product, needs]) =>
    needs < limit && !product.equals(own) ? product : [],
  );
}

/** The axes along which a product changes its sign. */
function parityIn({ terms }: Polynomial): string {
  const letters = terms[0].powers.map(([name, power]) =>
    /(?:^[uF]|_)([xyz]+)$/.exec(name)?.[1].repeat(Math.abs(power)),
  );
  return parityOf(letters.join(''));
}

/** Whether a product behaves under reflections as a moment does. A symmetric collision has no other terms in it. */
export function hasParityOf(polynomial: Polynomial): (product: Polynomial) => boolean {
  const parities = new Set(monomialsIn(polynomial).map(([monomial]) => parityOf(monomial)));
  return (product) => parities.has(parityIn(product));
}

/** A sum that can be read back. With a `rate`, a coefficient is written as a multiple of it where that is simpler. */
export function formatTerms(terms: readonly FittedTerm[], rate?: { name: string; value: number }): string {
  const parts = terms.map(({ product, value, error }) => {
    const units: [string[], number][] = [[[], 1]];
    // At the rate 1, nothing shows how a term depends on it.
    if (rate && rate.value !== 1) {
      units.push([[rate.name], rate.value], [[`(1 - ${rate.name})`], 1 - rate.value]);
      if (product.variables.some((name) => name[0] === 'F')) units.push([[`(1 - ${rate.name}/2)`], 1 - rate.value / 2]);
    }
    const [best] = units
      .flatMap(([names, unit]) => {
        const fraction = Math.abs(unit) > 0.01 && fractionOf({ value: value / unit, error: error / Math.abs(unit) });
        const penalty = names[0]?.startsWith('(') ? 2 : 1;
        return fraction ? { names, fraction, sign: value / unit, cost: penalty * fraction[0] * fraction[1] } : [];
      })
      .sort((a, b) => a.cost - b.cost);
    const [top, bottom] = best?.fraction ?? [shortest({ value: Math.abs(value), error }) || Math.abs(value), 1];
    // The product may be 1, or 1/rho.
    const factors = [...(best?.names ?? []), format(product)].join('*').replace(/(^|\*)1(?=\/rho|$)/, '');
    const size = bottom === 1 ? `${top}` : factors === '' ? `${top}/${bottom}` : `(${top}/${bottom})`;
    const text = /^(\/|$)/.test(factors) ? size + factors : size === '1' ? factors : `${size}*${factors}`;
    return `${(best?.sign ?? value) < 0 ? '-' : '+'} ${text}`;
  });
  return parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}
