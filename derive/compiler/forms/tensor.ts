/**
 * Central moments back to populations on a tensor lattice, one axis at a time. Each line of moments becomes a line of
 * populations at once, while most moments are still 0.
 */
import { range } from '../../../common/collections.ts';
import { ONE, type Rational } from '../../algebra/rational.ts';
import type { Lattice } from '../../scheme/lattice.ts';
import { AXES, type Axis, type Monomial, subscripted, type Velocity, withPower } from '../../scheme/monomial.ts';
import { constant, type Graph, type Node, scaled, type Value, valueOfNode, vanishes } from '../graph/graph.ts';
import { populationsFromRaw } from './populations.ts';
import type { MomentValues } from './raw-moments.ts';
import { shiftLine } from './shift.ts';
import { STAGES } from './stages.ts';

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

/** The populations with these speeds and these raw moments. */
function invertLine(graph: Graph, speeds: readonly number[], length: Rational, raw: readonly Value[]): Value[] {
  const line: Lattice = { velocities: speeds.map((speed) => [speed]), axes: ['x'], spacing: [length] };
  const powers = raw.map((_, power) => 'x'.repeat(power));
  return populationsFromRaw(graph, line, powers, (power) => raw[power.length]);
}

/** `_at_x1ym1` for the populations that move at 1 along x and at −1 along y. */
function placeOf(velocity: Velocity, axes: readonly Axis[]): string {
  const speeds = axes.toSorted().map((axis) => `${axis}${velocity[AXES.indexOf(axis)]}`.replace('-', 'm'));
  return axes.length === 0 ? '' : `_at_${speeds.join('')}`;
}

/** A moment, over the axes still to do, of the populations that move as `velocity` does along those that are done. */
type PartialMoments = (velocity: Velocity, monomial: Monomial) => Value;

export function populationsFromCentral(
  graph: Graph,
  lattice: Lattice,
  central: MomentValues,
  speed: (axis: Axis) => Value,
  factorize: boolean,
): Value[] {
  function along(before: PartialMoments, axis: Axis, index: number): PartialMoments {
    const [speeds, done] = [speedsAlong(lattice, axis), lattice.axes.slice(0, index)];
    const stage = index === lattice.axes.length - 1 ? STAGES.populations : STAGES.back;
    const lines = new Map<string, Value[]>();

    function lineAt(velocity: Velocity, monomial: Monomial): Value[] {
      const monomials = range(speeds.length).map((power) => withPower(monomial, axis, power));
      const moments = monomials.map((member) => before(velocity, member));
      const { common, rest } = factorize ? factorOut(graph, moments) : { common: constant(ONE), rest: moments };
      const raw = shiftLine(graph, rest, speed(axis));
      for (const [power, value] of rest === moments ? raw.entries() : []) {
        graph.label(value, subscripted('mpost', monomials[power]) + placeOf(velocity, done), stage);
      }
      return invertLine(graph, speeds, lattice.spacing[AXES.indexOf(axis)], raw).map((value) =>
        graph.product(common, value),
      );
    }

    return (velocity, monomial) => {
      const key = monomial + placeOf(velocity, done);
      const line = lines.get(key) ?? lineAt(velocity, monomial);
      lines.set(key, line);
      const value = line[speeds.indexOf(velocity[AXES.indexOf(axis)])];
      if (stage === STAGES.populations) return value;
      return graph.label(value, subscripted('kpost', monomial) + placeOf(velocity, [...done, axis]), stage);
    };
  }
  const populations = lattice.axes.reduce<PartialMoments>(along, (_, monomial) => central(monomial));
  return lattice.velocities.map((velocity) => populations(velocity, ''));
}
