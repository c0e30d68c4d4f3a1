/** Finds the order of a code's velocities from what it conserves, where that is not the order of the scheme. */
import { range } from '../../../common/collections.ts';
import { indexOfVelocity } from '../../scheme/lattice.ts';
import type { Scheme } from '../../scheme/scheme.ts';
import type { Evidence } from './evidence.ts';
import { type Column, combine, leastSquares, rms } from './fit.ts';
import { keepsMomentum } from './nearest.ts';

/** Every list of `length` of the items. */
function tuples<T>(items: readonly T[], length: number): T[][] {
  return length === 0 ? [[]] : tuples(items, length - 1).flatMap((start) => items.map((item) => [...start, item]));
}

/** A basis of the sums of populations that the collision leaves alone. Each has a 1 where the others have 0. */
function conservedSums(changes: readonly Column[], tolerance: number): Column[] {
  const independent: number[] = [];
  return changes.flatMap((change, i) => {
    const { coefficients, residual } = leastSquares(
      independent.map((k) => changes[k]),
      change,
    );
    if (residual <= tolerance) {
      return Float64Array.from(changes, (_, k) => (k === i ? 1 : -(coefficients[independent.indexOf(k)] ?? 0)));
    }
    independent.push(i);
    return [];
  });
}

/** Without a force, the order is known only up to a turn of the lattice, which a symmetric collision does not feel. */
export function otherOrder(scheme: Scheme, evidence: Evidence): number[][] | undefined {
  const { velocities, axes } = scheme;
  if (!keepsMomentum(evidence, scheme).includes(false)) return undefined;
  const [unforced, forced] = (['unforced', 'forced'] as const).map((pass) => {
    const { before, after, column } = evidence.sample('compressible', pass);
    return { column, changes: after.map((post, i) => combine([1, -1], [post, before[i]])) };
  });
  const sums = conservedSums(unforced.changes, 16 * evidence.threshold);
  const speeds = [...new Set(velocities.flat())];
  if (sums.length !== axes.length + 1 || speeds.length > 9) return undefined;
  const whole = tuples(speeds, sums.length)
    .map((factors) => [...combine(factors, sums)])
    .filter((values) => values.every((value) => Math.abs(value - Math.round(value)) < 0.01))
    .map((values) => values.map((value) => Math.round(value) + 0));
  const sorted = (values: readonly number[]): string => values.toSorted().join();
  const components = whole.filter((values) =>
    axes.some((_, axis) => sorted(values) === sorted(velocities.map((velocity) => velocity[axis]))),
  );
  const orders = tuples(components, axes.length).filter((columns) => {
    const places = range(velocities.length).map((i) =>
      indexOfVelocity(
        velocities,
        columns.map((column) => column[i]),
      ),
    );
    return !places.includes(-1) && new Set(places).size === places.length;
  });
  const misfit = (columns: readonly number[][]): number =>
    Math.hypot(
      ...axes.map((axis, a) => rms(combine([...columns[a], -1], [...forced.changes, forced.column(`F${axis}`)]))),
    );
  const [best] = orders.sort((a, b) => misfit(a) - misfit(b));
  return best && velocities.map((_, i) => best.map((column) => column[i]));
}
