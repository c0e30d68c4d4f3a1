/** Exact rational numbers, which are mathjs fractions. */
import type { Fraction } from 'mathjs';
import { InputError } from '../../common/errors.ts';
import { fraction } from '../../common/mathjs.ts';

export type Rational = Fraction;

/** The class behind `fraction`, whose dispatch on types costs more than the number that it makes. */
const Exact = fraction(0).constructor as new (numerator: bigint, denominator: bigint) => Rational;

/** Whole numbers only: mathjs would silently round a small double to 0. */
export function rational(numerator: number | bigint, denominator: number | bigint = 1): Rational {
  return new Exact(BigInt(numerator), BigInt(denominator));
}

export const ZERO: Rational = rational(0);
export const ONE: Rational = rational(1);
export const HALF: Rational = rational(1, 2);

export function isZero(value: Rational): boolean {
  return value.n === 0n;
}

export function isNegative(value: Rational): boolean {
  return value.s < 0n && value.n !== 0n;
}

/** Whether the value is 1 or −1. */
export function isUnit(value: Rational): boolean {
  return value.n === value.d;
}

export function total(values: readonly Rational[]): Rational {
  return values.reduce((sum, value) => sum.add(value), ZERO);
}

/** The largest rational that divides each of the values a whole number of times. */
export function content(values: readonly Rational[]): Rational {
  return values.reduce((divisor, value) => divisor.gcd(value), ZERO);
}

/** The nearest double, even where the numerator and the denominator are too large for one. */
export function toNumber({ s, n, d }: Rational): number {
  if (n < 2n ** 53n && d < 2n ** 53n) return Number(s * n) / Number(d);
  const places = Math.max(0, 30 + String(d).length - String(n).length);
  return Number(`${(s * n * 10n ** BigInt(places)) / d}e-${places}`);
}

const MAX_DIGITS = 400;

/** The exact value of an unsigned decimal such as `0.25` or `1e-7`. */
export function fromDecimal(text: string): Rational {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, decimals = ''] = mantissa.split('.');
  const shift = Number(exponent) - decimals.length;
  if (Math.abs(shift) > MAX_DIGITS || mantissa.length > MAX_DIGITS) {
    throw new InputError(`a number may have at most ${MAX_DIGITS} digits, written out in full`);
  }
  const [digits, power] = [BigInt(whole + decimals), 10n ** BigInt(Math.abs(shift))];
  return shift < 0 ? rational(digits, power) : rational(digits * power);
}
