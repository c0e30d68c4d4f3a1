/** Least squares on columns of numbers, and the search for the few columns that explain another. */
import { range } from '../../../../common/collections.ts';
import { type Arithmetic, REAL } from '../../../algebra/arithmetic.ts';

/** A quantity in each cell of a batch. */
export type Column = Float64Array<ArrayBuffer>;

export function dot(left: Column, right: Column): number {
  // A search spends its time here, and two sums do not wait for each other.
  const { length } = left;
  let even = length % 2 === 1 ? left[length - 1] * right[length - 1] : 0;
  let odd = 0;
  for (let i = 1; i < length; i += 2) {
    even += left[i - 1] * right[i - 1];
    odd += left[i] * right[i];
  }
  return even + odd;
}

export function rms(column: Column): number {
  return Math.sqrt(dot(column, column) / column.length);
}

/** target += factor · source. */
export function addTo(target: Column, factor: number, source: Column): Column {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
  return target;
}

/** target = left · right, cell by cell. */
export function multiply(target: Column, left: Column, right: Column): Column {
  for (let i = 0; i < target.length; i++) target[i] = left[i] * right[i];
  return target;
}

export function times(left: Column, right: Column): Column {
  return multiply(new Float64Array(left.length), left, right);
}

export function minus(left: Column, right: Column): Column {
  return addTo(left.slice(), -1, right);
}

/** Works out a formula in `size` cells at once. */
export function cellByCell(size: number): Arithmetic<Column> {
  return {
    constant: (value) => new Float64Array(size).fill(REAL.constant(value)),
    add: (left, right) => addTo(left.slice(), 1, right),
    subtract: minus,
    multiply: times,
    reciprocal: (column) => column.map((value) => 1 / value),
    call: (name, operands) =>
      operands[0].map((_, x) =>
        REAL.call(
          name,
          operands.map((operand) => operand[x]),
        ),
      ),
  };
}

/** A column for each place in the rows. */
export function columnsOf(rows: readonly (readonly number[])[], width: number): Column[] {
  return range(width).map((i) => new Float64Array(rows.map((row) => row[i])));
}

export function combine(factors: readonly number[], columns: readonly Column[]): Column {
  return columns.reduce((sum, column, k) => addTo(sum, factors[k], column), new Float64Array(columns[0].length));
}

/** Takes the units out of a column in place, twice over for the sake of rounding, and says how much it had of each. */
function project(column: Column, units: readonly Column[]): number[] {
  const once = (): number[] =>
    units.map((unit) => {
      const share = dot(unit, column);
      addTo(column, -share, unit);
      return share;
    });
  const first = once();
  return once().map((share, k) => share + first[k]);
}

/** Adds a column to orthonormal ones, and gives its coordinates in them. */
function extend(units: Column[], column: Column): number[] {
  const rest = column.slice();
  const shares = project(rest, units);
  const length = Math.sqrt(dot(rest, rest)) || 1;
  units.push(rest.map((value) => value / length));
  return [...shares, length];
}

/** Orthonormal columns that span the same. */
export function orthonormal(columns: readonly Column[]): Column[] {
  const units: Column[] = [];
  for (const column of columns) extend(units, column);
  return units;
}

/** What is left of a column without its share of some orthonormal ones. */
export function remainder(column: Column, units: readonly Column[]): Column {
  const rest = column.slice();
  project(rest, units);
  return rest;
}

export interface Fit {
  readonly coefficients: readonly number[];
  /** How far each coefficient can move, with the others following, for a residual of size 1. */
  readonly leeways: readonly number[];
  /** The size of what is left. */
  readonly residual: number;
}

/** Fits the same columns to any number of targets. */
export function fitter(columns: readonly Column[]): (target: Column) => Fit {
  const units: Column[] = [];
  const triangle = columns.map((column) => extend(units, column));
  const solve = (right: number[]): number[] => {
    for (let k = right.length - 1; k >= 0; k--) {
      right[k] /= triangle[k][k];
      for (let j = 0; j < k; j++) right[j] -= triangle[k][j] * right[k];
    }
    return right;
  };
  const inverse = columns.map((_, k) => solve(columns.map((_, j) => Number(j === k))));
  const leeways = columns.map(({ length }, k) => Math.hypot(...inverse.map((row) => row[k])) * Math.sqrt(length));
  return (target) => {
    const rest = target.slice();
    return { coefficients: solve(project(rest, units)), leeways, residual: rms(rest) };
  };
}

export function leastSquares(columns: readonly Column[], target: Column): Fit {
  return fitter(columns)(target);
}

/**
 * Fits the `fixed` columns and as few of the `choices` as will bring the residual within `tolerance`, if `most` will.
 * It takes the best column again and again, and then drops those that later ones have made needless.
 */
export function sparseFit(
  fixed: readonly Column[],
  choices: readonly Column[],
  target: Column,
  { tolerance, most }: { tolerance: number; most: number },
): (Fit & { readonly chosen: readonly number[] }) | undefined {
  const [units, chosen, rest]: [Column[], number[], Column] = [[], [], target.slice()];
  const whole = choices.map((column) => dot(column, column));
  const left = [...whole];
  const overlaps = choices.map((column) => dot(column, target));
  const take = (column: Column): void => {
    extend(units, column);
    const unit = units[units.length - 1];
    const gained = dot(unit, rest);
    addTo(rest, -gained, unit);
    for (let k = 0; k < choices.length; k++) {
      const share = dot(unit, choices[k]);
      left[k] -= share ** 2;
      overlaps[k] -= share * gained;
    }
  };
  fixed.forEach(take);
  while (rms(rest) > tolerance) {
    let [best, gain] = [-1, 0];
    for (let k = 0; k < choices.length; k++) {
      const own = left[k] > 1e-10 * whole[k] ? overlaps[k] ** 2 / left[k] : 0;
      // Of two that do the same, the earlier is the simpler.
      if (own > gain * (1 + 1e-6)) [best, gain] = [k, own];
    }
    if (best < 0 || chosen.length === most) return undefined;
    chosen.push(best);
    take(choices[best]);
  }
  chosen.sort((a, b) => a - b);
  for (;;) {
    const fit = leastSquares([...fixed, ...chosen.map((k) => choices[k])], target);
    const losses = range(chosen.length).map((k) =>
      Math.abs(fit.coefficients[fixed.length + k] / fit.leeways[fixed.length + k]),
    );
    const least = Math.min(...losses);
    if (!(Math.hypot(fit.residual, least) <= tolerance)) return { ...fit, chosen };
    chosen.splice(losses.indexOf(least), 1);
  }
}
