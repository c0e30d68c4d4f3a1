/** Turns an expression into a function of place and time, built from closures: no text ever becomes code. */
import { InputError } from '../../../common/errors.ts';
import { type Expression, type Operator, parseExpression } from '../../../common/expression.ts';
import { functionFor } from '../../../common/functions.ts';
import { closest, listOf, quote } from '../../../common/text.ts';

/** `point` holds x, y, z and t. */
export type Evaluator = (point: Float64Array) => number;

export const VARIABLES: readonly string[] = ['x', 'y', 'z', 't'];

export interface Compiled {
  readonly evaluate: Evaluator;
  /** The variables that it depends on. */
  readonly uses: ReadonlySet<string>;
}

const OPERATORS: Readonly<Record<Operator, (a: Evaluator, b: Evaluator) => Evaluator>> = {
  '+': (a, b) => (point) => a(point) + b(point),
  '-': (a, b) => (point) => a(point) - b(point),
  '*': (a, b) => (point) => a(point) * b(point),
  '/': (a, b) => (point) => a(point) / b(point),
  '^': (a, b) => (point) => a(point) ** b(point),
};

const NOWHERE = new Float64Array(VARIABLES.length);

function constant(value: number): Compiled {
  return { evaluate: () => value, uses: new Set() };
}

/** Works out at once whatever depends on no variable. */
function combine(operands: readonly Compiled[], evaluate: Evaluator): Compiled {
  const uses = new Set(operands.flatMap((operand) => [...operand.uses]));
  return uses.size > 0 ? { evaluate, uses } : constant(evaluate(NOWHERE));
}

function unknown(name: string, known: readonly string[]): InputError {
  const guess = name.length > 2 ? closest(name, known) : undefined;
  const advice = guess ? `did you mean "${guess}"?` : `here you can use ${listOf(known, 'and')}`;
  return new InputError(`unknown name ${quote(name)}; ${advice}`);
}

function call(name: string, operands: readonly Compiled[]): Compiled {
  const operation = functionFor(name, operands.length).value;
  if (operands.length > 2) {
    const half = operands.length >> 1;
    const parts = [operands.slice(0, half), operands.slice(half)];
    return call(
      name,
      parts.map((part) => (part.length > 1 ? call(name, part) : part[0])),
    );
  }
  const [a, b] = operands.map(({ evaluate }) => evaluate);
  return combine(operands, b ? (point) => operation(a(point), b(point)) : (point) => operation(a(point), 0));
}

/** `order` says what a point holds. */
export function compile(
  formula: number | string | Expression,
  constants: ReadonlyMap<string, number>,
  variables: readonly string[],
  order: readonly string[] = VARIABLES,
): Compiled {
  function named(name: string): Compiled {
    const value = constants.get(name);
    if (value !== undefined) return constant(value);
    if (!variables.includes(name)) throw unknown(name, [...variables, ...constants.keys()]);
    const index = order.indexOf(name);
    return { evaluate: (point) => point[index], uses: new Set([name]) };
  }

  function walk(node: Expression): Compiled {
    switch (node.kind) {
      case 'number':
        return constant(Number(node.text));
      case 'name':
        return named(node.name);
      case 'negate': {
        const operand = walk(node.operand);
        return combine([operand], (point) => -operand.evaluate(point));
      }
      case 'binary': {
        const [left, right] = [walk(node.left), walk(node.right)];
        return combine([left, right], OPERATORS[node.operator](left.evaluate, right.evaluate));
      }
      case 'call':
        return call(node.name, node.operands.map(walk));
    }
  }

  return typeof formula === 'number'
    ? constant(formula)
    : walk(typeof formula === 'string' ? parseExpression(formula) : formula);
}
