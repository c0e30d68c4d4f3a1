/** Reverse-mode differentiation of a program, checked exactly against its forward derivative. */
import { CheckError } from '../../../common/errors.ts';
import { memo } from '../../../common/memo.ts';
import { type Arithmetic, MODULAR, scramble } from '../../algebra/arithmetic.ts';
import { type Dual, duals } from '../../algebra/dual.ts';
import { partialOf } from '../../algebra/partials.ts';
import { ONE, ZERO } from '../../algebra/rational.ts';
import { evaluate, evaluateNodes, outputsOf } from '../graph/evaluate.ts';
import { Graph, type Node, negated, nodesOf, type Program, scaled, type Value, vanishes } from '../graph/graph.ts';

/** An input to differentiate by. Its gradient is added to the new input `onto`, if there is one. */
export interface Wanted {
  readonly input: string;
  readonly onto?: string;
}

/** For each output that counts, the new input that is its weight. */
export type Weights = ReadonlyMap<string, string>;

/** For partial derivatives. At 0 a root, a logarithm and a power get the slope 0, so a fluid at rest has finite gradients. */
function finite<T>(base: Arithmetic<T>): Arithmetic<T> {
  const { add, subtract, multiply, constant, call } = base;
  const isZero = (a: T): T => call('step', [subtract(constant(ZERO), call('abs', [a]))]);
  return {
    ...base,
    reciprocal: (a) => multiply(subtract(constant(ONE), isZero(a)), base.reciprocal(add(a, isZero(a)))),
    call: (name, [a, ...rest]) => call(name, [name === 'log' ? add(call('abs', [a]), isZero(a)) : a, ...rest]),
  };
}

const backwards = (stage: string): string => `Adjoint: ${stage[0].toLowerCase()}${stage.slice(1)}`;

function differentiate(program: Program, weights: Weights, wanted: readonly Wanted[]): Program {
  const graph = new Graph();
  const forward = evaluateNodes(
    program,
    graph.arithmetic,
    (name) => graph.input(name),
    (node, value) => graph.relabel(value, program.labels.get(node)),
  );
  const termsOf = memo((_: Node): Value[] => []);
  for (const [output, weight] of weights) {
    const { node, scale } = program.outputs.get(output) as Value;
    termsOf(node).push(scaled(scale, graph.input(weight)));
  }

  /** What a node's gradient adds to that of each of its operands. */
  const shares = (node: Node, gradient: Value): Value[] => {
    const [value, operands] = [forward(node), node.operands.map(forward)];
    if (node.kind === 'multiply') return operands.toReversed().map((other) => graph.product(gradient, other));
    if (node.kind === 'reciprocal') return [negated(graph.product(gradient, value, value))];
    if (node.kind !== 'call') return [gradient, node.kind === 'subtract' ? negated(gradient) : gradient];
    const signed = operands.map((operand, index) => scaled(node.signs[index], operand));
    return node.signs.map((sign, index) =>
      scaled(sign, graph.product(gradient, partialOf(finite(graph.arithmetic), node.name, signed, value, index))),
    );
  };

  const ofInput = new Map<string, Value[]>();
  for (const node of nodesOf(program).toReversed()) {
    if (node.kind === 'input') ofInput.set(node.name, termsOf(node));
    if (node.operands.length === 0) continue;
    const [gradient, label] = [graph.sum(...termsOf(node)), program.labels.get(node)];
    if (vanishes(gradient)) continue;
    if (label) graph.label(scaled(label.scale.inverse(), gradient), `${label.name}_bar`, backwards(label.stage));
    const own = shares(node, gradient);
    for (const [index, operand] of node.operands.entries()) termsOf(operand).push(own[index]);
  }
  const outputs = wanted.map(({ input, onto }, index) => {
    const terms = [...(ofInput.get(input) ?? []), ...(onto ? [graph.input(onto)] : [])];
    return [`post${index}`, graph.sum(...terms)] as const;
  });
  return graph.finish(outputs, [...program.stages, ...program.stages.toReversed().map(backwards)]);
}

/** For any change v of the inputs, weight · (J v) must be (Jᵀ weight) · v. */
function isAdjoint(adjoint: Program, program: Program, weights: Weights, wanted: readonly Wanted[]): boolean {
  const { add, subtract, multiply } = MODULAR;
  const changes = new Map(wanted.map(({ input }) => [input, scramble(`change of ${input}`)]));
  const changeOf = (input: string): bigint => changes.get(input) ?? 0n;
  const arithmetic: Arithmetic<Dual<bigint>> = {
    ...duals(MODULAR, 1, Number),
    call(name, operands) {
      const values = operands.map((operand) => operand.value);
      const value = MODULAR.call(name, values);
      const parts = operands.map(({ slopes }, i) =>
        multiply(slopes[0], partialOf(finite(MODULAR), name, values, value, i)),
      );
      return { value, slopes: [parts.reduce(add)] };
    },
  };
  const outputs = evaluate(program, arithmetic, (name) => ({ value: scramble(name), slopes: [changeOf(name)] }));
  const left = [...weights].map(([output, weight]) =>
    multiply(scramble(weight), (outputs.get(output) as Dual<bigint>).slopes[0]),
  );
  const right = outputsOf(evaluate(adjoint, MODULAR, (name) => scramble(name))).map((gradient, index) => {
    const { input, onto } = wanted[index];
    return multiply(subtract(gradient, onto ? scramble(onto) : 0n), changeOf(input));
  });
  return left.reduce(add, 0n) === right.reduce(add, 0n);
}

/** Its outputs `post0` … are the gradients of the weighted sum of the outputs, in the order of `wanted`. */
export function adjointOf(program: Program, weights: Weights, wanted: readonly Wanted[]): Program {
  const adjoint = differentiate(program, weights, wanted);
  if (isAdjoint(adjoint, program, weights, wanted)) return adjoint;
  throw new CheckError('an adjoint differs from the forward derivative, which is a bug in momentforge');
}
