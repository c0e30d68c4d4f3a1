/** Takes a formula apart into products of a part in space and a part in time, so that a run samples space only once. */
import type { Expression } from '../../../common/expression.ts';
import type { Compiled, Evaluator } from './evaluate.ts';

export interface Term {
  readonly space: Evaluator;
  readonly time: Evaluator;
}

/** Each costs a value in every cell. */
const MOST_TERMS = 8;
const ONE: Evaluator = () => 1;

type Terms = readonly Term[] | undefined;

function mapped(operation: (value: number) => number, evaluate: Evaluator): Evaluator {
  return (point) => operation(evaluate(point));
}

function negated(terms: Terms): Terms {
  return terms?.map(({ space, time }) => ({ space, time: mapped((value) => -value, time) }));
}

function multiplied(left: Terms, right: Terms): Terms {
  if (!left || !right || left.length * right.length > MOST_TERMS) return undefined;
  const times = (a: Evaluator, b: Evaluator): Evaluator =>
    a === ONE ? b : b === ONE ? a : (point) => a(point) * b(point);
  return left.flatMap((a) => right.map((b) => ({ space: times(a.space, b.space), time: times(a.time, b.time) })));
}

/** Gives nothing if the formula is no such sum. A travelling wave is one, by the addition theorems. */
export function termsOf(formula: Expression, compile: (part: Expression) => Compiled): Terms {
  /** As a part in space plus a part in time. */
  function summands(node: Expression): Term | undefined {
    const { evaluate, uses } = compile(node);
    if (!uses.has('t')) return { space: evaluate, time: () => 0 };
    if (uses.size === 1) return { space: () => 0, time: evaluate };
    if (node.kind === 'negate') return scaled(summands(node.operand), -1);
    if (node.kind !== 'binary' || node.operator === '^') return undefined;
    const [left, right] = [node.left, node.right]
      .map(compile)
      .map((part) => (part.uses.size > 0 ? undefined : part.evaluate(new Float64Array())));
    if (node.operator === '*' && left !== undefined) return scaled(summands(node.right), left);
    if ('*/'.includes(node.operator))
      return right === undefined ? undefined : scaled(summands(node.left), node.operator === '*' ? right : 1 / right);
    const [a, b] = [summands(node.left), scaled(summands(node.right), node.operator === '+' ? 1 : -1)];
    return (
      a && b && { space: (point) => a.space(point) + b.space(point), time: (point) => a.time(point) + b.time(point) }
    );
  }

  function scaled(term: Term | undefined, factor: number): Term | undefined {
    return (
      term && {
        space: mapped((value) => factor * value, term.space),
        time: mapped((value) => factor * value, term.time),
      }
    );
  }

  function wave(name: string, phase: Term | undefined): Terms {
    if (!phase) return undefined;
    const term = (ofSpace: typeof Math.sin, ofTime: typeof Math.sin): Term => ({
      space: mapped(ofSpace, phase.space),
      time: mapped(ofTime, phase.time),
    });
    const { sin, cos } = Math;
    return name === 'sin' ? [term(sin, cos), term(cos, sin)] : [term(cos, cos), term(sin, (angle) => -sin(angle))];
  }

  function walk(node: Expression): Terms {
    const { evaluate, uses } = compile(node);
    if (!uses.has('t')) return [{ space: evaluate, time: ONE }];
    if (uses.size === 1) return [{ space: ONE, time: evaluate }];
    if (node.kind === 'negate') return negated(walk(node.operand));
    if (node.kind === 'call')
      return ['sin', 'cos'].includes(node.name) ? wave(node.name, summands(node.operands[0])) : undefined;
    if (node.kind !== 'binary') return undefined;
    const left = walk(node.left);
    if (node.operator === '^')
      return node.right.kind === 'number' && Number(node.right.text) === 2 ? multiplied(left, left) : undefined;
    const right = node.operator === '-' ? negated(walk(node.right)) : walk(node.right);
    if (node.operator === '*') return multiplied(left, right);
    if (node.operator !== '/')
      return left && right && left.length + right.length <= MOST_TERMS ? [...left, ...right] : undefined;
    const inverse = (part: Evaluator): Evaluator => mapped((value) => 1 / value, part);
    return right?.length === 1
      ? multiplied(left, [{ space: inverse(right[0].space), time: inverse(right[0].time) }])
      : undefined;
  }

  return walk(formula);
}
