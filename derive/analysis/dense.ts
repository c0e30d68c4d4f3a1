/** Small matrices of numbers, row after row. */
import { cheapest, range } from '../../common/collections.ts';

export type Matrix = readonly (readonly number[])[];

/** A pivot below this is what rounding has left of a 0. */
const SINGULAR = 1e-12;

export const inner = (left: readonly number[], right: readonly number[]): number =>
  left.reduce((sum, value, index) => sum + value * right[index], 0);

export function identity(size: number): Matrix {
  return range(size).map((row) => range(size).map((column) => Number(row === column)));
}

export function product(...factors: readonly Matrix[]): Matrix {
  return factors.reduce((left, right) =>
    left.map((row) => right[0].map((_, column) => row.reduce((sum, value, k) => sum + value * right[k][column], 0))),
  );
}

/** Σ factor · matrix. */
export function combination(...terms: readonly (readonly [number, Matrix])[]): Matrix {
  return terms[0][1].map((row, i) =>
    row.map((_, j) => terms.reduce((sum, [factor, matrix]) => sum + factor * matrix[i][j], 0)),
  );
}

export function largestGap(left: Matrix, right: Matrix): number {
  return Math.max(...left.map((row, i) => Math.max(...row.map((value, j) => Math.abs(value - right[i][j])))));
}

/** The X for which `matrix` X = `right`, unless the matrix is singular or not finite. By Gauss–Jordan elimination. */
export function solved(matrix: Matrix, right: Matrix): Matrix | undefined {
  const rows = matrix.map((row, i) => [...row, ...right[i]]);
  if (!rows.every((row) => row.every(Number.isFinite))) return undefined;
  for (const column of matrix.keys()) {
    const best = rows.indexOf(cheapest(rows.slice(column), (row) => -Math.abs(row[column])));
    if (Math.abs(rows[best][column]) < SINGULAR) return undefined;
    const unit = rows[best].map((value) => value / rows[best][column]);
    [rows[best], rows[column]] = [rows[column], unit];
    for (const [i, row] of rows.entries())
      if (i !== column) rows[i] = row.map((value, j) => value - row[column] * unit[j]);
  }
  return rows.map((row) => row.slice(matrix.length));
}
