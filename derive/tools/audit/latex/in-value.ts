/** Compares formulas that are not polynomials, such as a model's, by their values at a few points. */
import { InputError } from '../../../../common/errors.ts';
import type { Expression } from '../../../../common/expression.ts';
import { functionFor, isPrimitive } from '../../../../common/functions.ts';
import { memo } from '../../../../common/memo.ts';
import { type Arithmetic, REAL, scramble } from '../../../algebra/arithmetic.ts';
import { applied, type Calculation, calculate } from '../../../algebra/calculation.ts';
import type { Scheme } from '../../../scheme/scheme.ts';
import { vocabularyOf } from '../vocabulary.ts';
import { knownOf } from './known.ts';

export type Values = (name: string) => number;

const POINTS = [1n, 2n, 3n, 4n, 5n, 6n];
const TOLERANCE = 1e-9;

/** Every function is defined everywhere, and `min` and `max` are rounded off, so that a typo in either operand shows. */
const SMOOTH: Arithmetic<number> = {
  ...REAL,
  call(name, [a, b]) {
    if (name === 'min' || name === 'max') return (a + b + (name === 'max' ? 1 : -1) * Math.hypot(a - b, 1)) / 2;
    return REAL.call(name, [['sqrt', 'log', 'pow'].includes(name) ? Math.abs(a) : a, b]);
  },
};

export function valueOfExpression(node: Expression, values: Values): number {
  const at = (inner: Expression): number => valueOfExpression(inner, values);
  if (node.kind === 'number') return Number(node.text);
  if (node.kind === 'name') return values(node.name);
  if (node.kind === 'negate') return -at(node.operand);
  if (node.kind === 'call') {
    const { formula, folds } = functionFor(node.name, node.operands.length);
    if (!formula && !isPrimitive(node.name)) throw new InputError(`no scheme has the function ${node.name}`);
    const operands = node.operands.map(at);
    return folds ? operands.reduce((a, b) => applied(SMOOTH, node.name, [a, b])) : applied(SMOOTH, node.name, operands);
  }
  const [a, b] = [at(node.left), at(node.right)];
  if (node.operator === '^') return Number.isInteger(b) ? a ** b : SMOOTH.call('pow', [a, b]);
  return { '+': a + b, '-': a - b, '*': a * b, '/': a / b }[node.operator];
}

export const valueOfCalculation = (formula: Calculation, values: Values): number => calculate(formula, SMOOTH, values);

/**
 * Whether the two agree with every name free, or else with the scheme's definitions followed down to the populations.
 * A formula cannot lean on its own name, which is `subject`.
 */
export function agreeAtPoints(scheme: Scheme, sides: (values: Values) => [number, number], subject?: string): boolean {
  const { constant, printed } = knownOf(scheme);
  const pairsWith = (meaningOf: (name: string) => Calculation | undefined): [number, number][] =>
    POINTS.map((point) => {
      const free: Values = (name) => 0.5 + Number(scramble(name, [point, point]) % 1_000_003n) / 1e6;
      const values: Values = memo((name) => {
        const meaning = constant(name) ?? meaningOf(name);
        return meaning ? valueOfCalculation(meaning, values) : free(name);
      });
      return sides((name) => (name === subject ? free(name) : values(name)));
    }).filter((pair) => pair.every(Number.isFinite));
  const agree = (pairs: readonly [number, number][]): boolean =>
    pairs.length > 0 && pairs.every(([a, b]) => Math.abs(a - b) <= TOLERANCE * (Math.abs(a) + Math.abs(b) + 1e-3));

  const free = pairsWith((name) => (name === 'cs2' ? vocabularyOf(scheme).get(name) : undefined));
  if (free.length === 0) throw new InputError('it has no finite value');
  return agree(free) || agree(pairsWith((name) => vocabularyOf(scheme).get(name) ?? printed(name)[0]));
}
