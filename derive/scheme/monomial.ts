/** Monomials of the velocity, spelled as the paper's subscripts: `xxy` is x²y, and the empty string is 1. */
import { range } from '../../common/collections.ts';
import { memo } from '../../common/memo.ts';
import { dot } from '../algebra/linear.ts';
import { Polynomial } from '../algebra/polynomial.ts';
import { ONE, type Rational, rational } from '../algebra/rational.ts';

export type Monomial = string;
export type Axis = 'x' | 'y' | 'z';
export type Velocity = readonly number[];

export const AXES: readonly Axis[] = ['x', 'y', 'z'];

export function exponentsOf(monomial: Monomial): number[] {
  const exponents = [0, 0, 0];
  for (const axis of monomial) exponents[AXES.indexOf(axis as Axis)]++;
  return exponents;
}

function monomialOf(exponents: readonly number[]): Monomial {
  return exponents.map((exponent, index) => AXES[index].repeat(exponent)).join('');
}

export function powerOf(monomial: Monomial, axis: Axis): number {
  return exponentsOf(monomial)[AXES.indexOf(axis)];
}

export function withPower(monomial: Monomial, axis: Axis, power: number): Monomial {
  return monomialOf(exponentsOf(monomial).with(AXES.indexOf(axis), power));
}

/** The axes along which the monomial is odd: `xxyz` has the parity `yz`. */
export function parityOf(monomial: Monomial): Monomial {
  return monomialOf(exponentsOf(monomial).map((exponent) => exponent % 2));
}

/** `sigma_xxy`, and `sigma_0` for the monomial 1. */
export function subscripted(stem: string, monomial: Monomial): string {
  return `${stem}_${monomial || '0'}`;
}

interface Divisor {
  readonly divisor: Monomial;
  readonly quotient: Monomial;
  readonly binomial: Rational;
}

/** Each monomial that divides this one, itself included, with its binomial coefficient. */
export const divisorsOf: (monomial: Monomial) => readonly Divisor[] = memo((monomial: Monomial) => {
  const choose = (n: number, k: number): number => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
  const [l, m, n] = exponentsOf(monomial);
  return range(l + 1).flatMap((i) =>
    range(m + 1).flatMap((j) =>
      range(n + 1).map((k) => ({
        divisor: monomialOf([i, j, k]),
        quotient: monomialOf([l - i, m - j, n - k]),
        binomial: rational(choose(l, i) * choose(m, j) * choose(n, k)),
      })),
    ),
  );
});

/** All of one degree, in alphabetical order. */
export function monomialsOfDegree(degree: number, axes: readonly Axis[]): Monomial[] {
  if (axes.length === 1) return [axes[0].repeat(degree)];
  return range(degree + 1).flatMap((left) =>
    monomialsOfDegree(left, axes.slice(1)).map((rest) => axes[0].repeat(degree - left) + rest),
  );
}

/** Lower degree first, and within a degree the more even spread: xy before xx, xyy before xxx. */
export function compareMonomials(a: Monomial, b: Monomial): number {
  return (
    a.length - b.length || Math.max(...exponentsOf(a)) - Math.max(...exponentsOf(b)) || (a < b ? -1 : Number(a > b))
  );
}

/** The product of x, y and z, or with the prefix `u` that of ux, uy and uz. */
export function polynomialOf(monomial: Monomial, prefix = ''): Polynomial {
  const powers = exponentsOf(monomial).map((power, index) => [prefix + AXES[index], power] as const);
  return Polynomial.of([{ coefficient: ONE, powers: powers.filter(([, power]) => power > 0) }]);
}

/** The terms of a polynomial in x, y and z. */
export function monomialsIn(polynomial: Polynomial): [Monomial, Rational][] {
  return polynomial.terms.map(({ coefficient, powers }) => [
    powers.map(([axis, power]) => axis.repeat(power)).join(''),
    coefficient,
  ]);
}

/** The moment of a polynomial in x, y and z, given the moment of each monomial. */
export function momentOf(polynomial: Polynomial, ofMonomial: (monomial: Monomial) => Polynomial): Polynomial {
  return Polynomial.sum(
    monomialsIn(polynomial).map(([monomial, coefficient]) => ofMonomial(monomial).times(coefficient)),
  );
}

/** Velocities in whole cells, and the length of a cell along each axis. */
export interface Spaced {
  readonly velocities: readonly Velocity[];
  readonly spacing: readonly Rational[];
}

/** At a velocity in whole cells. */
export function valueAt(monomial: Monomial, velocity: Velocity): Rational {
  const exponents = exponentsOf(monomial);
  return rational(velocity.reduce((product, speed, axis) => product * BigInt(speed) ** BigInt(exponents[axis]), 1n));
}

/** What turns a moment of velocities in cells into that of the true velocities. */
export function unitOf(monomial: Monomial, { spacing }: Pick<Spaced, 'spacing'>): Rational {
  const exponents = exponentsOf(monomial);
  return spacing.reduce((product, length, axis) => product.mul(length.pow(exponents[axis])), ONE);
}

/** The monomial at each true velocity. */
export function valuesOf(monomial: Monomial, lattice: Spaced): Rational[] {
  const unit = unitOf(monomial, lattice);
  return lattice.velocities.map((velocity) => valueAt(monomial, velocity).mul(unit));
}

/** The polynomial at each true velocity: the paper's ket. */
export function tabulate(polynomial: Polynomial, lattice: Spaced): Rational[] {
  const terms = monomialsIn(polynomial);
  const factors = terms.map(([monomial, factor]) => factor.mul(unitOf(monomial, lattice)));
  return lattice.velocities.map((velocity) =>
    dot(
      factors,
      terms.map(([monomial]) => valueAt(monomial, velocity)),
    ),
  );
}

/** The moment of any monomial, for these populations. */
export function momentsOf(populations: readonly Polynomial[], lattice: Spaced): (monomial: Monomial) => Polynomial {
  return memo((monomial) => Polynomial.combination(valuesOf(monomial, lattice), populations));
}
