/** Raw moments back to populations, on any lattice. */
import { groupBy } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { rational } from '../../algebra/rational.ts';
import { indexOfVelocity, type Lattice } from '../../scheme/lattice.ts';
import { AXES, type Axis, type Monomial, parityOf, unitOf, type Velocity, valueAt } from '../../scheme/monomial.ts';
import { type Graph, scaled, type Value } from '../graph/graph.ts';
import { solveInGraph } from '../graph/linear.ts';
import type { MomentValues } from './raw-moments.ts';

/**
 * Mirror images share their work. The moments of one parity fix the matching signed sum over each set of mirror images,
 * and butterflies turn those sums into populations. `axes` gives the order of the butterflies.
 */
export function populationsFromRaw(
  graph: Graph,
  { velocities, axes, spacing }: Lattice,
  monomials: readonly Monomial[],
  raw: MomentValues,
): Value[] {
  const speedOf = (velocity: Velocity, axis: Axis): number => velocity[AXES.indexOf(axis)];
  const flipped = (velocity: Velocity, axis: Axis): Velocity =>
    velocity.with(AXES.indexOf(axis), -speedOf(velocity, axis));
  const mirrors = axes.filter((axis) => velocities.every((e) => indexOfVelocity(velocities, flipped(e, axis)) >= 0));
  const fold = (velocity: Velocity): Velocity =>
    mirrors.reduce((folded, axis) => (speedOf(folded, axis) < 0 ? flipped(folded, axis) : folded), velocity);
  const folded = [...groupBy(velocities.map(fold), String).values()].map(([velocity]) => velocity);
  const byParity = groupBy(monomials, (monomial) =>
    mirrors.filter((axis) => parityOf(monomial).includes(axis)).join(''),
  );

  const signedSums = memo((parity: string) => {
    const members = byParity.get(parity) ?? [];
    const images = folded.filter((velocity) => [...parity].every((axis) => speedOf(velocity, axis as Axis) !== 0));
    const matrix = members.map((monomial) => images.map((velocity) => valueAt(monomial, velocity)));
    const sums = solveInGraph(
      graph,
      matrix,
      members.map((monomial) => scaled(unitOf(monomial, { spacing }).inverse(), raw(monomial))),
    );
    return new Map(images.map((velocity, index) => [String(velocity), sums[index]]));
  });

  function unfold(velocity: Velocity, parity: string, [axis, ...rest]: readonly Axis[]): Value {
    if (!axis) return signedSums(parity).get(String(fold(velocity))) as Value;
    const [sign, even] = [Math.sign(speedOf(velocity, axis)), unfold(velocity, parity, rest)];
    if (sign === 0) return even;
    return scaled(rational(1, 2), graph.sum(even, scaled(sign, unfold(velocity, parity + axis, rest))));
  }
  return velocities.map((velocity) => unfold(velocity, '', mirrors));
}
