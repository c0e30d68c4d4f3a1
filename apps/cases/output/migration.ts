/** Brings the scalars of a checkpoint from populations of their own, as on d2q5, to those that follow the flow. */
import type { Kernel, Reals } from '../../../common/kernel.ts';
import { scalarsOf, spacingOf, speciesOf } from '../../../common/species.ts';

/** Each keeps its value, and the flux by which it diffuses. */
export function migrated(stored: Reals, from: Kernel, to: Kernel): Float64Array {
  const [{ weights, cs2 }, flow, spacing] = [to, speciesOf(to)[0].count, spacingOf(to)];
  const [before, after] = [from, to].map(({ velocities }) => velocities.length);
  const velocities = from.velocities.map((e) => e.map((step, axis) => step * spacing[axis]));
  const result = new Float64Array((stored.length / before) * after);
  for (let cell = 0; cell * before < stored.length; cell++) {
    const [old, next] = [stored.subarray(cell * before, (cell + 1) * before), result.subarray(cell * after)];
    /** The sum of some populations, and then their flux along each axis. */
    const momentsOf = (first: number, count: number): number[] =>
      [-1, ...velocities[0].keys()].map((axis) => {
        let sum = 0;
        for (let i = first; i < first + count; i++) sum += old[i] * (velocities[i][axis] ?? 1);
        return sum;
      });
    next.set(old.subarray(0, flow));
    const [excess, ...momentum] = momentsOf(0, flow);
    for (const [index, { scalar, first, follows }] of scalarsOf(to).entries()) {
      const own = scalarsOf(from)[index];
      if (!follows || own.follows) {
        next.set(old.subarray(own.first, own.first + own.count), first);
        continue;
      }
      const [amount, ...flux] = momentsOf(own.first, own.count);
      // For a given gradient, that flux goes as cs2 over the rate.
      const [then, now] = [from, to].map(({ parameters }) => parameters?.[`omega_${scalar}`] as number);
      const gain = ((1 + excess) * then) / (now * (own.cs2 ?? cs2));
      const diffused = flux.map((part, axis) => gain * (part - (amount * momentum[axis]) / (1 + excess)));
      for (let i = 0; i < flow; i++) {
        const along = diffused.reduce((sum, part, axis) => sum + part * velocities[i][axis], 0);
        next[first + i] = amount * (weights[i] + old[i]) + weights[i] * along;
      }
    }
  }
  return result;
}
