/** The formulas that join the sets of a scheme: names across sets, stencils, and how a scalar follows and reacts. */
import { InputError } from '../../common/errors.ts';
import { memo } from '../../common/memo.ts';
import type { Arithmetic } from '../algebra/arithmetic.ts';
import { calculate } from '../algebra/calculation.ts';
import { plainName } from '../algebra/format.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { HALF, type Rational, ZERO } from '../algebra/rational.ts';
import { oppositesOf } from '../scheme/lattice.ts';
import { valuesOf } from '../scheme/monomial.ts';
import type { Derivative, Scheme } from '../scheme/scheme.ts';
import { originOf, setsOf } from '../scheme/system.ts';
import { perScheme } from './cache.ts';
import { meaningsOf } from './meanings.ts';
import { indexed, velocity } from './symbols.ts';

export type AcrossSets<T> = (set: number, name: string) => T;

/** Follows definitions from set to set, down to the moments and inputs that `leaf` gives, or to what is `known`. */
export function acrossSets<T>(
  scheme: Scheme,
  arithmetic: Arithmetic<T>,
  leaf: AcrossSets<T>,
  known?: AcrossSets<T | undefined>,
): AcrossSets<T> {
  const open: string[] = [];
  const lookUps = setsOf(scheme).map(({ scheme: own }, set) =>
    memo((name: string): T => {
      const [value, meaning] = [known?.(set, name), own && meaningsOf(own)(name)];
      if (value !== undefined) return value;
      const origin = !meaning && originOf(scheme, set, name);
      if (!meaning) return origin ? lookUps[origin[0]](origin[1]) : leaf(set, name);
      const start = open.indexOf(`${set}${name}`);
      if (start >= 0) {
        const circle = [...open.slice(start).map((key) => key.slice(1)), name];
        throw new InputError(`a circle of definitions: ${circle.map(plainName).join(' → ')}`);
      }
      open.push(`${set}${name}`);
      const result = calculate(meaning, arithmetic, lookUps[set]);
      open.pop();
      return result;
    }),
  );
  return (set, name) => lookUps[set](name);
}

/** The degree of a formula in some names. It is infinite if the formula is no polynomial in them. */
export const DEGREE: Arithmetic<number> = {
  constant: () => 0,
  add: Math.max,
  subtract: Math.max,
  multiply: (left, right) => left + right,
  reciprocal: (degree) => (degree === 0 ? 0 : Number.POSITIVE_INFINITY),
  call: (_, degrees) => (degrees.some(Boolean) ? Number.POSITIVE_INFINITY : 0),
};

/** Central moments, equilibria and the whole force all depend on the velocity, in ways that cannot be solved for. */
export const degreeInVelocity: (scheme: Scheme) => AcrossSets<number> = perScheme((scheme) =>
  acrossSets(scheme, DEGREE, (_, name) => {
    if (/^u[xyz]$/.test(name)) return 1;
    return /^(rho$|m_|f\d|omega|\$)/.test(name) ? 0 : Number.POSITIVE_INFINITY;
  }),
);

/** The factor of a(x + e) − a(x), for each velocity. */
export function stencilOf(scheme: Scheme, { along }: Pick<Derivative, 'along'>): Rational[] {
  const speeds = along && valuesOf(along, scheme);
  return scheme.weights.map((weight, i) =>
    scheme.velocities[i].some(Boolean) ? weight.mul(speeds ? speeds[i] : 2).div(scheme.cs2) : ZERO,
  );
}

/**
 * The populations g of a scalar c that follows the populations f of the flow. It takes c times what the flow's
 * collision gives, and relaxes the rest, g − c f: the odd part at omega, and the even part at 2 − omega. So a uniform
 * scalar stays uniform, and steady diffusion does not depend on the diffusivity. `keep` is 1 − omega.
 */
export function followingPopulations(scheme: Scheme): Polynomial[] {
  const [c, source, keep] = ['c', 'source', 'keep'].map((name) => Polynomial.variable(name));
  const opposites = oppositesOf(scheme);
  const excess = (i: number): Polynomial => indexed('g', i).minus(c.times(indexed('f', i)));
  return opposites.map((opposite, i) =>
    c
      .plus(source)
      .times(indexed('post', i))
      // Without opposites there are no parts, and all relaxes at omega.
      .plus(keep.times(opposites.includes(-1) ? excess(i) : excess(opposite).times(-1))),
  );
}

/** The populations of a scalar with a scheme of its own, after its `source` has been added at the flow's velocity. */
export function reactingPopulations(scheme: Scheme): Polynomial[] {
  const speeds = scheme.axes.map((axis) => valuesOf(axis, scheme));
  return scheme.weights.map((weight, i) => {
    const along = Polynomial.combination(
      speeds.map((values) => values[i].div(scheme.cs2)),
      scheme.axes.map(velocity),
    );
    return indexed('post', i).plus(along.plus(1).times(Polynomial.variable('source')).times(weight));
  });
}

/** What each scalar gains in a step, by the midpoint rule. `rates` gives the sources at some amounts of the scalars. */
export function midpointSources<T>(
  { add, multiply, constant }: Arithmetic<T>,
  amounts: readonly T[],
  rates: (amounts: readonly T[]) => T[],
): T[] {
  return rates(rates(amounts).map((rate, i) => add(amounts[i], multiply(constant(HALF), rate))));
}
