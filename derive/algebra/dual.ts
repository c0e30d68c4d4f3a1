/** Automatic differentiation: a value with its derivatives by several inputs, in any arithmetic. */
import type { Primitive } from '../../common/functions.ts';
import type { Arithmetic } from './arithmetic.ts';
import { partialOf } from './partials.ts';
import { ONE, rational, ZERO } from './rational.ts';

export interface Dual<T> {
  readonly value: T;
  readonly slopes: readonly T[];
}

/**
 * `numberOf` says which side of a kink a value is on. At the kink of `abs` or `sqrt`, the slope then counts as 0. Without
 * it the slopes are formulas that hold on either side.
 */
export function duals<T>(base: Arithmetic<T>, count: number, numberOf?: (value: T) => number): Arithmetic<Dual<T>> {
  const { add, subtract, multiply, reciprocal } = base;
  const [zero, one, minusOne] = [ZERO, ONE, rational(-1)].map(base.constant);
  const flat = Array<T>(count).fill(zero);
  const scaled = (factor: T, slopes: readonly T[]): readonly T[] =>
    slopes === flat ? flat : slopes.map((slope) => multiply(factor, slope));
  const joined = (join: typeof add, left: readonly T[], right: readonly T[]): readonly T[] =>
    right === flat ? left : left.map((slope, index) => join(slope, right[index]));

  function partial(name: Primitive, operands: readonly T[], value: T, operand: number): T {
    if (!numberOf) return partialOf(base, name, operands, value, operand);
    const size = numberOf(operands[0]);
    if (name === 'min' || name === 'max')
      return (size < numberOf(operands[1]) === (name === 'min')) === (operand === 0) ? one : zero;
    const isSmooth = name === 'exp' || name === 'sin' || name === 'cos';
    if (!isSmooth && (Math.abs(size) < 1e-15 || (operand === 1 && size < 0))) return zero;
    return name === 'abs' ? (size < 0 ? minusOne : one) : partialOf(base, name, operands, value, operand);
  }

  return {
    constant: (value) => ({ value: base.constant(value), slopes: flat }),
    add: (a, b) => ({ value: add(a.value, b.value), slopes: joined(add, a.slopes, b.slopes) }),
    subtract: (a, b) => ({ value: subtract(a.value, b.value), slopes: joined(subtract, a.slopes, b.slopes) }),
    multiply: (a, b) => ({
      value: multiply(a.value, b.value),
      slopes: joined(add, scaled(b.value, a.slopes), scaled(a.value, b.slopes)),
    }),
    reciprocal(a) {
      const value = reciprocal(a.value);
      return { value, slopes: scaled(multiply(minusOne, multiply(value, value)), a.slopes) };
    },
    call(name, operands) {
      const values = operands.map((operand) => operand.value);
      const value = base.call(name, values);
      return {
        value,
        slopes: operands.reduce<readonly T[]>(
          (sum, { slopes }, i) =>
            slopes === flat ? sum : joined(add, sum, scaled(partial(name, values, value, i), slopes)),
          flat,
        ),
      };
    },
  };
}
