/** Multiplies a user's expression out, exactly, and refuses quickly where that would not end. */
import { InputError } from '../../common/errors.ts';
import type { Expression } from '../../common/expression.ts';
import { Polynomial } from './polynomial.ts';
import { fromDecimal } from './rational.ts';

export const expansionLimits = { products: 50_000, power: 64, bits: 4096 } as const;

const LARGEST = 1n << BigInt(expansionLimits.bits);

export function checkSize(value: Polynomial): Polynomial {
  for (const { coefficient, powers } of value.terms) {
    if (coefficient.n > LARGEST || coefficient.d > LARGEST) throw new InputError('a number grows too large to expand');
    if (powers.some(([, power]) => Math.abs(power) > expansionLimits.power)) {
      throw new InputError(`a power is too large to expand: at most ${expansionLimits.power}`);
    }
  }
  return value;
}

function reciprocal(value: Polynomial): Polynomial {
  if (value.isZero) throw new InputError('it divides by zero');
  if (value.terms.length > 1) throw new InputError('it divides by a sum, and so is not a polynomial');
  return value.pow(-1);
}

function exponentOf(value: Polynomial): number {
  const exponent = value.constant;
  if (exponent?.d !== 1n) throw new InputError('an exponent must be a whole number');
  if (exponent.n > expansionLimits.power) {
    throw new InputError(`a power is too large to expand: at most ${expansionLimits.power}`);
  }
  return exponent.valueOf();
}

/** Multiplies polynomials until it has made too many terms in all, and then refuses. */
export function boundedProduct(
  limit: number = expansionLimits.products,
): (left: Polynomial, right: Polynomial) => Polynomial {
  let budget = limit;
  return (left, right) => {
    budget -= left.terms.length * right.terms.length;
    if (budget < 0) throw new InputError(`it is too large to expand: over ${limit} products`);
    return checkSize(left.times(right));
  };
}

/** `resolve` gives the meaning of each name, or throws. */
export function expand(expression: Expression, resolve: (name: string) => Polynomial): Polynomial {
  const multiply = boundedProduct();

  function power(base: Polynomial, exponent: number): Polynomial {
    if (exponent < 0) return power(reciprocal(base), -exponent);
    return exponent === 0 ? Polynomial.ONE : multiply(power(base, exponent - 1), base);
  }

  /** Gathers a long sum in one go, where adding term by term would take quadratic time. */
  function summands(node: Expression): Polynomial[] {
    if (node.kind !== 'binary' || (node.operator !== '+' && node.operator !== '-')) return [visit(node)];
    const parts = summands(node.left);
    parts.push(node.operator === '+' ? visit(node.right) : multiply(visit(node.right), Polynomial.from(-1)));
    return parts;
  }

  function visit(node: Expression): Polynomial {
    if (node.kind === 'number') return Polynomial.from(fromDecimal(node.text));
    if (node.kind === 'name') return resolve(node.name);
    if (node.kind === 'negate') return multiply(visit(node.operand), Polynomial.from(-1));
    if (node.kind === 'call') {
      throw new InputError(`${node.name}(…) is a call, and a polynomial has none; write ${node.name}*(…) to multiply`);
    }
    if (node.operator === '*') return multiply(visit(node.left), visit(node.right));
    if (node.operator === '/') return multiply(visit(node.left), reciprocal(visit(node.right)));
    if (node.operator === '^') return power(visit(node.left), exponentOf(visit(node.right)));
    return checkSize(Polynomial.sum(summands(node)));
  }

  return visit(expression);
}
