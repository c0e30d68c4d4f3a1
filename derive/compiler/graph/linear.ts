/** Linear algebra with exact coefficients on values in a graph. */
import { cheapest, range } from '../../../common/collections.ts';
import type { Rationals } from '../../algebra/linear.ts';
import { isZero } from '../../algebra/rational.ts';
import { type Graph, NOTHING, negated, scaled, type Value, vanishes } from './graph.ts';

/**
 * The x for which matrix · x = right, by elimination and back substitution. That reuses each unknown once it is found,
 * and so takes fewer operations than the inverse matrix would.
 */
export function solveInGraph(graph: Graph, matrix: readonly Rationals[], right: readonly Value[]): Value[] {
  const pending = matrix.map((row, index) => ({ row: [...row], terms: [right[index]] }));
  const triangle: { row: Rationals; column: number; value: Value }[] = [];
  while (pending.length > 0) {
    const pivot = cheapest(pending, ({ row }) => row.filter((entry) => !isZero(entry)).length);
    pending.splice(pending.indexOf(pivot), 1);
    const columns = range(matrix.length).filter((index) => !isZero(pivot.row[index]));
    const column = cheapest(columns, (index) => pending.filter(({ row }) => !isZero(row[index])).length);
    const value = graph.sum(...pivot.terms);
    for (const other of pending) {
      const factor = other.row[column].div(pivot.row[column]).neg();
      other.row = other.row.map((entry, index) => entry.add(factor.mul(pivot.row[index])));
      other.terms.push(scaled(factor, value));
    }
    triangle.push({ row: pivot.row, column, value });
  }
  const solution = range(matrix.length).map(() => NOTHING);
  for (const { row, column, value } of triangle.reverse()) {
    const known = solution.map((unknown, index) => scaled(row[index].neg(), unknown));
    solution[column] = scaled(row[column].inverse(), graph.sum(value, ...known));
  }
  return solution;
}

/** Solves rows of values, each with its right side last, with no exchange of rows. It fails if a pivot is 0. */
export function eliminate(graph: Graph, [first, ...others]: readonly (readonly Value[])[]): Value[] | undefined {
  if (!first) return [];
  const [pivot, ...row] = first;
  if (vanishes(pivot)) return undefined;
  const unit = row.map((entry) => graph.product(entry, graph.reciprocal(pivot)));
  const rest = eliminate(
    graph,
    others.map(([lead, ...entries]) =>
      entries.map((entry, i) => graph.difference(entry, graph.product(lead, unit[i]))),
    ),
  );
  return (
    rest && [graph.sum(unit[rest.length], ...rest.map((value, i) => negated(graph.product(unit[i], value)))), ...rest]
  );
}
