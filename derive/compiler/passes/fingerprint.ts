/** A value's fingerprint is what it comes to at a few points, modulo a prime. Values that differ all but never agree. */

import { type Arithmetic, scramble } from '../../algebra/arithmetic.ts';
import type { Rational } from '../../algebra/rational.ts';

/** The largest prime whose products still fit a double exactly. */
export const PRIME = 67_108_859;

export type Fingerprint = readonly number[];

export function modulo(value: number): number {
  return value - PRIME * Math.floor(value / PRIME);
}

/** By Euclid's algorithm. The inverse of 0 comes out as 0. */
export function inverse(value: number): number {
  let [a, b, x, y] = [PRIME, value, 0, 1];
  while (b !== 0) {
    const quotient = (a / b) | 0;
    const rest = a - quotient * b;
    const next = x - quotient * y;
    a = b;
    b = rest;
    x = y;
    y = next;
  }
  return modulo(x);
}

export function residue({ s, n, d }: Rational): number {
  return modulo(Number(s * (n % BigInt(PRIME))) * inverse(Number(d % BigInt(PRIME))));
}

/** The same for a residue and its negative. */
export function unsigned(value: number): number {
  return Math.min(value, PRIME - value);
}

export function fingerprints(points: number): Arithmetic<Fingerprint> {
  return {
    constant: (value) => Array<number>(points).fill(residue(value)),
    add: (left, right) => left.map((value, point) => modulo(value + right[point])),
    subtract: (left, right) => left.map((value, point) => modulo(value - right[point])),
    multiply: (left, right) => left.map((value, point) => modulo(value * right[point])),
    reciprocal: (value) => value.map(inverse),
    call: (name, operands) =>
      operands[0].map((_, point) =>
        Number(
          scramble(
            name,
            operands.map((operand) => BigInt(operand[point])),
          ) % BigInt(PRIME),
        ),
      ),
  };
}

/** 1 or −1 if the first is that times the second, and otherwise 0. */
export function signBetween(left: Fingerprint, right: Fingerprint): number {
  return [1, -1].find((sign) => left.every((value, point) => value === modulo(sign * right[point]))) ?? 0;
}
