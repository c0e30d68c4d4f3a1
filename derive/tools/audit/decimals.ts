/** Carries a user's decimals through the algebra as names, so that they can be shown as they were typed. */
import type { Expression } from '../../../common/expression.ts';
import { format, INFIX, type Notation } from '../../algebra/format.ts';
import type { Polynomial } from '../../algebra/polynomial.ts';
import { fromDecimal } from '../../algebra/rational.ts';

export const isDecimal = (name: string): boolean => /^[\d.]/.test(name);

/** Each number that is not whole becomes a name, which is its text. */
export function withDecimalsNamed(node: Expression): Expression {
  if (node.kind === 'negate') return { ...node, operand: withDecimalsNamed(node.operand) };
  if (node.kind === 'binary') {
    const right = node.operator === '^' ? node.right : withDecimalsNamed(node.right);
    return { ...node, left: withDecimalsNamed(node.left), right };
  }
  return node.kind === 'number' && fromDecimal(node.text).d !== 1n ? { kind: 'name', name: node.text } : node;
}

/** With the decimals as the numbers that they are. */
export function exactly(typed: Polynomial): Polynomial {
  if (!typed.variables.some(isDecimal)) return typed;
  return typed.substitute((name) => (isDecimal(name) ? fromDecimal(name) : undefined));
}

const DECIMALS_FIRST: Notation = {
  ...INFIX,
  product(size, above, below) {
    const factors = [...above.filter(isDecimal), ...above.filter((factor) => !isDecimal(factor))];
    return INFIX.product(size, factors, below);
  },
};

export function formatTyped(typed: Polynomial): string {
  return format(typed, DECIMALS_FIRST);
}
