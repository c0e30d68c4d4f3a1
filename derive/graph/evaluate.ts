/** Runs a program in any arithmetic. */
import type { Rational } from '../algebra/rational.ts';
import { type Node, nodesOf, type Program } from './graph.ts';

export interface Arithmetic<T> {
  constant(value: Rational): T;
  add(left: T, right: T): T;
  subtract(left: T, right: T): T;
  multiply(left: T, right: T): T;
  reciprocal(value: T): T;
}

export const EXACT: Arithmetic<Rational> = {
  constant: (value) => value,
  add: (left, right) => left.add(right),
  subtract: (left, right) => left.sub(right),
  multiply: (left, right) => left.mul(right),
  reciprocal: (value) => value.inverse(),
};

/** The value of each node. `visit` sees each as it is made. */
export function evaluateNodes<T>(
  program: Program,
  arithmetic: Arithmetic<T>,
  input: (name: string) => T,
  visit?: (node: Node, value: T) => void,
): (node: Node) => T {
  const values: T[] = [];
  for (const node of nodesOf(program)) {
    const [left, right] = node.operands.map(({ id }) => values[id]);
    if (node.kind === 'input') values[node.id] = input(node.name);
    else if (node.kind === 'constant') values[node.id] = arithmetic.constant(node.value);
    else values[node.id] = arithmetic[node.kind](left, right);
    visit?.(node, values[node.id]);
  }
  return ({ id }) => values[id];
}

/** The value of each output. */
export function evaluate<T>(
  program: Program,
  arithmetic: Arithmetic<T>,
  input: (name: string) => T,
  visit?: (node: Node, value: T) => void,
): Map<string, T> {
  const values = evaluateNodes(program, arithmetic, input, visit);
  return new Map(
    [...program.outputs].map(([name, { scale, node }]) => [
      name,
      arithmetic.multiply(arithmetic.constant(scale), values(node)),
    ]),
  );
}
