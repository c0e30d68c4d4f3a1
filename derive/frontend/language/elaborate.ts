/** From a user's formula to a calculation, and from that to a polynomial. */
import { InputError } from '../../../common/errors.ts';
import { type Expression, ExpressionError, offsetOfName, parseExpression } from '../../../common/expression.ts';
import { functionFor, KERNEL_FUNCTIONS } from '../../../common/functions.ts';
import { listOf, quote } from '../../../common/text.ts';
import { type Calculation, called, combined, constantOf, numberOf, raised } from '../../algebra/calculation.ts';
import { checkSize, expansionLimits } from '../../algebra/expand.ts';
import { Polynomial } from '../../algebra/polynomial.ts';
import { fromDecimal, HALF } from '../../algebra/rational.ts';

/** Gives the meaning of a name, or the reason why it has none. */
export type Resolve = (name: string) => Calculation | string;

/** As a user typed it, or as a case file has already parsed it. */
export type Written = string | number | Expression;

/** Gives the meaning of a call that reads its operand in a way of its own, or nothing for any other. */
export type Special = (name: string, operands: readonly Expression[]) => Calculation | string | undefined;

export function elaborate(source: Written, resolve: Resolve, special?: Special): Calculation {
  const refuse = (reason: string, name: string): never => {
    throw typeof source === 'object'
      ? new InputError(reason)
      : new ExpressionError(reason, offsetOfName(String(source), name));
  };

  function power(base: Calculation, exponent: Calculation): Calculation {
    const number = constantOf(exponent);
    if (number?.equals(HALF)) return called('sqrt', [base]);
    if (number?.d !== 1n) return called('pow', [base, exponent]);
    if (number.n > expansionLimits.power) {
      throw new InputError(`a power is too large to expand: at most ${expansionLimits.power}`);
    }
    if (number.lt(0) && constantOf(base)?.equals(0)) throw new InputError('it divides by zero');
    return raised(base, number.valueOf());
  }

  function call(name: string, operands: readonly Calculation[]): Calculation {
    try {
      functionFor(name, operands.length);
    } catch (error) {
      refuse((error as InputError).message, name);
    }
    if (!KERNEL_FUNCTIONS.includes(name)) {
      refuse(`${name} cannot take what a kernel computes; those that can are ${listOf(KERNEL_FUNCTIONS, 'and')}`, name);
    }
    if (name === 'hypot')
      return called('sqrt', [operands.map((side) => raised(side, 2)).reduce((a, b) => combined('+', a, b))]);
    if (operands.length > 2) return operands.reduce((a, b) => called(name, [a, b]));
    const result = name === 'pow' ? power(operands[0], operands[1]) : called(name, operands);
    const isNumber = operands.every((operand) => constantOf(operand));
    return isNumber && !Number.isFinite(numberOf(result)) ? refuse(`this ${name} has no finite value`, name) : result;
  }

  function build(node: Expression): Calculation {
    if (node.kind === 'number') return Polynomial.from(fromDecimal(node.text));
    if (node.kind === 'negate') return combined('*', Polynomial.from(-1), visit(node.operand));
    if (node.kind === 'call') {
      const meaning = special?.(node.name, node.operands) ?? call(node.name, node.operands.map(visit));
      return typeof meaning === 'string' ? refuse(meaning, node.name) : meaning;
    }
    if (node.kind === 'name') {
      const meaning = resolve(node.name);
      return typeof meaning === 'string' ? refuse(meaning, node.name) : meaning;
    }
    const [left, right] = [visit(node.left), visit(node.right)];
    if (node.operator === '/' && constantOf(right)?.equals(0)) throw new InputError('it divides by zero');
    return node.operator === '^' ? power(left, right) : combined(node.operator, left, right);
  }

  function visit(node: Expression): Calculation {
    const result = build(node);
    return result instanceof Polynomial ? checkSize(result) : result;
  }

  return visit(typeof source === 'object' ? source : parseExpression(String(source)));
}

/** A formula that must come to a number. */
export function elaborateNumber(source: string | number): Calculation {
  const value = elaborate(source, (name) => `unknown name ${quote(name)}; give a number such as 1/3`);
  if (!Number.isFinite(numberOf(value))) throw new InputError('it has no finite value');
  return value;
}
