/** Automatic differentiation: a value with its derivatives by several inputs, in any arithmetic. */
import type { Primitive } from '../../common/functions.ts';
import type { Arithmetic } from './arithmetic.ts';
import { HALF, ONE, rational, ZERO } from './rational.ts';

export interface Dual<T> {
  readonly value: T;
  readonly slopes: readonly T[];
}

/** `numberOf` says which side of a kink a value is on. At the kink of `abs` or `sqrt`, and at a step, the slope counts as 0. */
export function duals<T>(base: Arithmetic<T>, count: number, numberOf: (value: T) => number): Arithmetic<Dual<T>> {
  const { add, subtract, multiply, reciprocal } = base;
  const [zero, one, minusOne, half] = [ZERO, ONE, rational(-1), HALF].map(base.constant);
  const flat = Array<T>(count).fill(zero);
  const scaled = (factor: T, slopes: readonly T[]): readonly T[] =>
    slopes === flat ? flat : slopes.map((slope) => multiply(factor, slope));
  const joined = (join: typeof add, left: readonly T[], right: readonly T[]): readonly T[] =>
    right === flat ? left : left.map((slope, index) => join(slope, right[index]));

  function partials(name: Primitive, [a, b]: readonly T[], value: T): T[] {
    const size = numberOf(a);
    if (name === 'min' || name === 'max') return size < numberOf(b) === (name === 'min') ? [one, zero] : [zero, one];
    if (name === 'exp') return [value];
    if (name === 'sin') return [base.call('cos', [a])];
    if (name === 'cos') return [multiply(minusOne, base.call('sin', [a]))];
    if (name === 'step' || Math.abs(size) < 1e-15) return [zero, zero];
    if (name === 'abs') return [size < 0 ? minusOne : one];
    if (name === 'sqrt') return [multiply(half, reciprocal(value))];
    if (name === 'log') return [reciprocal(a)];
    return [multiply(multiply(b, value), reciprocal(a)), size > 0 ? multiply(value, base.call('log', [a])) : zero];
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
      const factors = partials(name, values, value);
      return {
        value,
        slopes: operands.reduce<readonly T[]>(
          (sum, { slopes }, i) => joined(add, sum, scaled(factors[i], slopes)),
          flat,
        ),
      };
    },
  };
}
