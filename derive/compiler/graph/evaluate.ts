/** Runs a program in any arithmetic. */
import type { Arithmetic } from '../../algebra/arithmetic.ts';
import { rational } from '../../algebra/rational.ts';
import { type Node, nodesOf, type Program } from './graph.ts';

/** The value of each node. `visit` sees each as it is made. */
export function evaluateNodes<T>(
  program: Program,
  arithmetic: Arithmetic<T>,
  input: (name: string) => T,
  visit?: (node: Node, value: T) => void,
): (node: Node) => T {
  const values: T[] = [];
  const signed = (sign: number, value: T): T =>
    sign > 0 ? value : arithmetic.multiply(arithmetic.constant(rational(-1)), value);
  for (const node of nodesOf(program)) {
    const [left, right] = node.operands.map(({ id }) => values[id]);
    if (node.kind === 'input') values[node.id] = input(node.name);
    else if (node.kind === 'constant') values[node.id] = arithmetic.constant(node.value);
    else if (node.kind === 'call')
      values[node.id] = arithmetic.call(
        node.name,
        node.signs.map((sign, i) => signed(sign, i ? right : left)),
      );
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

/** `post0`, `post1`, … in order. */
export function outputsOf<T>(outputs: ReadonlyMap<string, T>): T[] {
  return [...outputs].filter(([name]) => /^post\d+$/.test(name)).map(([, value]) => value);
}
