/** The operations that formulas and programs are made of, so that one walk can evaluate them in any kind of number. */
import { FUNCTIONS, type Primitive } from '../../common/functions.ts';
import { memo } from '../../common/memo.ts';
import { type Rational, toNumber } from './rational.ts';

export interface Arithmetic<T> {
  constant(value: Rational): T;
  add(left: T, right: T): T;
  subtract(left: T, right: T): T;
  multiply(left: T, right: T): T;
  reciprocal(value: T): T;
  call(name: Primitive, operands: readonly T[]): T;
}

export const REAL: Arithmetic<number> = {
  constant: toNumber,
  add: (left, right) => left + right,
  subtract: (left, right) => left - right,
  multiply: (left, right) => left * right,
  reciprocal: (value) => 1 / value,
  call: (name, [first, second]) => FUNCTIONS[name].value(first, second),
};

const MODULUS = 2n ** 89n - 1n;

function reduced(value: bigint): bigint {
  const rest = value % MODULUS;
  return rest < 0n ? rest + MODULUS : rest;
}

/** By Euclid's algorithm. The inverse of 0 comes out as 0. */
function invert(value: bigint): bigint {
  let [a, b, x, y] = [value, MODULUS, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return reduced(x);
}

const invertDenominator = memo((denominator: bigint) => invert(denominator % MODULUS));

/** A number that has no simple relation to the words and numbers that it is made from. */
export function scramble(word: string, values: readonly bigint[] = []): bigint {
  const parts = [...Array.from(word, (letter) => BigInt(letter.charCodeAt(0))), ...values];
  return parts.reduce((hash, part) => (((hash + part) ** 3n) >> 17n) % MODULUS, MODULUS / 7n);
}

/**
 * Exact arithmetic modulo a prime, in which numbers do not grow. A function is not evaluated: two calls agree only if
 * they take the same function of the same values.
 */
export const MODULAR: Arithmetic<bigint> = {
  constant: ({ s, n, d }) => reduced(s * n * invertDenominator(d)),
  add: (left, right) => reduced(left + right),
  subtract: (left, right) => reduced(left - right),
  multiply: (left, right) => (left * right) % MODULUS,
  reciprocal: invert,
  call: scramble,
};
