/** Moments back to populations: for any lattice by parity, and for a tensor lattice one axis at a time. */
import { groupBy, range } from '../../common/collections.ts';
import { memo } from '../../common/memo.ts';
import { ONE, rational } from '../algebra/rational.ts';
import { constant, type Graph, type Node, scaled, type Value, valueOfNode, vanishes } from '../graph/graph.ts';
import { solveInGraph } from '../graph/linear.ts';
import { indexOfVelocity, type Lattice } from '../scheme/lattice.ts';
import { AXES, type Axis, type Monomial, parityOf, type Velocity, valueAt, withPower } from '../scheme/monomial.ts';
import type { MomentValues } from './raw-moments.ts';
import { shiftLine } from './shift.ts';
import { STAGES } from './stages.ts';

/**
 * Mirror images share their work. The moments of one parity fix the matching signed sum over each set of mirror images,
 * and butterflies turn those sums into populations. `axes` gives the order of the butterflies.
 */
export function populationsFromRaw(
  graph: Graph,
  { velocities, axes }: Lattice,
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
    const sums = solveInGraph(graph, matrix, members.map(raw));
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

function speedsAlong({ velocities }: Lattice, axis: Axis): number[] {
  return [...new Set(velocities.map((velocity) => velocity[AXES.indexOf(axis)]))];
}

/** Whether the lattice has every combination of its speeds along the axes. */
export function isTensor(lattice: Lattice): boolean {
  return (
    lattice.axes.reduce((count, axis) => count * speedsAlong(lattice, axis).length, 1) === lattice.velocities.length
  );
}

function factorsOf(node: Node): Node[] {
  if (node.kind === 'multiply') return node.operands.flatMap(factorsOf);
  return [node];
}

/** Takes out of a line what all its entries have in common. Lines that differ only by that then share the rest. */
function factorOut(graph: Graph, line: readonly Value[]): { common: Value; rest: readonly Value[] } {
  const lists = line.filter((value) => !vanishes(value)).map(({ node }) => factorsOf(node));
  const shared = [...new Set(lists[0])].filter(
    (node) => node.kind !== 'constant' && lists.every((list) => list.includes(node)),
  );
  if (lists.length < 2 || shared.length === 0) return { common: constant(ONE), rest: line };
  const multiply = (nodes: Node[]): Value => graph.product(...nodes.toSorted((a, b) => a.id - b.id).map(valueOfNode));
  const rest = line.map(({ scale, node }) => {
    const others = factorsOf(node).filter(
      (factor, index, all) => !shared.includes(factor) || all.indexOf(factor) < index,
    );
    return scaled(scale, multiply(others));
  });
  return { common: multiply(shared), rest };
}

/** On a tensor lattice each line of central moments becomes a line of populations at once, while most are still 0. */
export function populationsFromCentral(
  graph: Graph,
  lattice: Lattice,
  central: MomentValues,
  speed: (axis: Axis) => Value,
  factorize: boolean,
): Value[] {
  // `along` gives the moments, over the axes that are left, of the populations with one speed along those that are done.
  type Stage = (velocity: Velocity, monomial: Monomial) => Value;
  const last = lattice.axes.reduce<Stage>(
    (before, axis, done) => {
      const speeds = speedsAlong(lattice, axis);
      const line: Lattice = { velocities: speeds.map((entry) => [entry]), axes: ['x'] };
      const powers = range(speeds.length).map((power) => 'x'.repeat(power));
      const lines = new Map<string, Value[]>();
      const placeOf = (velocity: Velocity, count: number): string =>
        lattice.axes
          .slice(0, count)
          .map((other) => `${other}${velocity[AXES.indexOf(other)]}`.replace('-', 'm'))
          .join('');
      return (velocity, monomial) => {
        const key = `${placeOf(velocity, done)} ${monomial}`;
        if (!lines.has(key)) {
          const moments = powers.map(({ length }) => before(velocity, withPower(monomial, axis, length)));
          const { common, rest } = factorize ? factorOut(graph, moments) : { common: constant(ONE), rest: moments };
          const raw = shiftLine(graph, rest, speed(axis));
          const values = populationsFromRaw(graph, line, powers, ({ length }) => raw[length]);
          lines.set(
            key,
            values.map((value) => graph.product(common, value)),
          );
        }
        const value = (lines.get(key) as Value[])[speeds.indexOf(velocity[AXES.indexOf(axis)])];
        if (done === lattice.axes.length - 1) return value;
        return graph.label(value, `kpost_${monomial || '0'}_at_${placeOf(velocity, done + 1)}`, STAGES.back);
      };
    },
    (_, monomial) => central(monomial),
  );
  return lattice.velocities.map((velocity) => last(velocity, ''));
}
