/** The partial derivatives of each primitive as formulas with no branch, so that a kernel can compute them. */
import type { Primitive } from '../../common/functions.ts';
import type { Arithmetic } from './arithmetic.ts';
import { HALF, ONE, ZERO } from './rational.ts';

/** `value` is that of the call. At a kink it gives the slope on one side. */
export function partialOf<T>(base: Arithmetic<T>, name: Primitive, [a, b]: readonly T[], value: T, operand: number): T {
  const { add, subtract, multiply, reciprocal, call, constant } = base;
  switch (name) {
    case 'min':
    case 'max': {
      const takesFirst = call('step', [name === 'min' ? subtract(b, a) : subtract(a, b)]);
      return operand === 0 ? takesFirst : subtract(constant(ONE), takesFirst);
    }
    case 'abs':
      return subtract(add(call('step', [a]), call('step', [a])), constant(ONE));
    case 'step':
      return constant(ZERO);
    case 'sqrt':
      return multiply(constant(HALF), reciprocal(value));
    case 'exp':
      return value;
    case 'log':
      return reciprocal(a);
    case 'pow':
      return multiply(value, operand === 0 ? multiply(b, reciprocal(a)) : call('log', [a]));
    case 'sin':
      return call('cos', [a]);
    case 'cos':
      return subtract(constant(ZERO), call('sin', [a]));
  }
}
