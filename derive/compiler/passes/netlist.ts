/** A program as gates that can be rewired in place. A gate's value never changes, only the way it is computed. */

import { memo } from '../../../common/memo.ts';
import { seededRandom } from '../../../common/random.ts';
import { evaluateNodes } from '../graph/evaluate.ts';
import { Graph, isSetting, type Node, nodesOf, type Program, scaled, type Value, valueOfNode } from '../graph/graph.ts';
import { type Fingerprint, fingerprints, inverse, PRIME } from './fingerprint.ts';

export interface Wire {
  readonly gate: Gate;
  readonly sign: number;
}

export interface Recipe {
  readonly kind: 'leaf' | 'copy' | 'add' | 'multiply' | 'reciprocal' | 'call';
  readonly operands: readonly Wire[];
}

export interface Gate {
  /** At three random points, and then with every population and force at 0. */
  readonly print: Fingerprint;
  /** Of the first entry of the fingerprint. */
  readonly inverse: number;
  /** The node that had this value in the program. */
  readonly origin?: Node;
  recipe: Recipe;
  uses: number;
}

export const AT_ZERO = 3;
export const PRINTS = fingerprints(AT_ZERO + 1);

export function createGate(print: Fingerprint, recipe: Recipe, origin?: Node): Gate {
  return { print, inverse: inverse(print[0]), origin, recipe, uses: 0 };
}

function costOf({ kind }: Recipe): number {
  return kind === 'leaf' || kind === 'copy' ? 0 : 1;
}

/** Counts a recipe's uses of its operands, and returns the operations that this brings to life. */
export function attach(recipe: Recipe): number {
  let cost = costOf(recipe);
  for (const { gate } of recipe.operands) if (gate.uses++ === 0) cost += attach(gate.recipe);
  return cost;
}

/** Undoes `attach`, and returns the operations that this saves. */
export function detach(recipe: Recipe): number {
  let saved = costOf(recipe);
  for (const { gate } of recipe.operands) if (--gate.uses === 0) saved += detach(gate.recipe);
  return saved;
}

export class Netlist {
  private readonly program: Program;
  private readonly outputs: readonly Wire[];

  constructor(program: Program) {
    const random = seededRandom(1);
    const printOf = evaluateNodes(program, PRINTS, (name) => {
      const print = [0, 1, 2, 3].map(() => Math.floor(random() * PRIME));
      return isSetting(name) ? print : print.with(AT_ZERO, 0);
    });
    const gateOf = memo((node: Node): Gate => {
      const operands = node.operands.map((operand, index) => ({
        gate: gateOf(operand),
        sign: node.kind === 'call' ? node.signs[index] : node.kind === 'subtract' && index === 1 ? -1 : 1,
      }));
      const kind =
        node.kind === 'input' || node.kind === 'constant' ? 'leaf' : node.kind === 'subtract' ? 'add' : node.kind;
      return createGate(printOf(node), { kind, operands }, node);
    });
    nodesOf(program).forEach(gateOf);
    this.program = program;
    this.outputs = [...program.outputs.values()].map(({ node, scale }) => ({
      gate: gateOf(node),
      sign: scale.valueOf(),
    }));
    attach({ kind: 'leaf', operands: this.outputs });
  }

  /** The gates in use, operands first. */
  gates(): Gate[] {
    const ordered = new Set<Gate>();
    const visit = ({ gate }: Wire): void => {
      if (ordered.has(gate)) return;
      gate.recipe.operands.forEach(visit);
      ordered.add(gate);
    };
    this.outputs.forEach(visit);
    return [...ordered];
  }

  toProgram(): Program {
    const graph = new Graph();
    const values = new Map<Gate, Value>();
    const valueOn = ({ gate, sign }: Wire): Value => scaled(sign, values.get(gate) as Value);
    const build = ({ recipe, origin }: Gate): Value => {
      const operands = recipe.operands.map(valueOn);
      if (recipe.kind === 'leaf')
        return origin?.kind === 'input' ? graph.input(origin.name) : valueOfNode(origin as Node);
      if (recipe.kind === 'call' && origin?.kind === 'call') return graph.call(origin.name, operands);
      if (recipe.kind === 'reciprocal') return graph.reciprocal(operands[0]);
      return recipe.kind === 'multiply' ? graph.product(...operands) : graph.sum(...operands);
    };
    for (const gate of this.gates()) {
      const value = gate.recipe.kind === 'leaf' ? build(gate) : graph.settle(build(gate));
      values.set(gate, graph.relabel(value, gate.origin && this.program.labels.get(gate.origin)));
    }
    const outputs = [...this.program.outputs.keys()].map(
      (name, index) => [name, valueOn(this.outputs[index])] as const,
    );
    return graph.finish(outputs, this.program.stages);
  }
}
