/** Populations to raw moments, one axis at a time, so that moments share their partial sums. */
import { groupBy } from '../../../common/collections.ts';
import { memo } from '../../../common/memo.ts';
import { rational } from '../../algebra/rational.ts';
import type { Lattice } from '../../scheme/lattice.ts';
import { AXES, type Axis, type Monomial, powerOf, subscripted, unitOf, type Velocity } from '../../scheme/monomial.ts';
import { type Graph, scaled, type Value } from '../graph/graph.ts';
import { STAGES } from './stages.ts';

export type MomentValues = (monomial: Monomial) => Value;

interface Population {
  readonly velocity: Velocity;
  readonly value: Value;
}

/** Σ value · speed^power, with opposite speeds paired first, since every even or odd power shares those. */
function lineMoment(graph: Graph, line: readonly { speed: number; value: Value }[], power: number): Value {
  const pairs = [...groupBy(line, ({ speed }) => Math.abs(speed)).values()].map((pair) =>
    graph.sum(...pair.map(({ speed, value }) => scaled(rational(BigInt(speed) ** BigInt(power)), value))),
  );
  return graph.sum(...pairs);
}

/** Sums along the last of `axes` first. */
function momentsOver(graph: Graph, populations: readonly Population[], axes: readonly Axis[]): MomentValues {
  if (axes.length === 0) return () => populations[0].value;
  const [outer, ...inner] = axes;
  const slices = [...groupBy(populations, ({ velocity }) => velocity[AXES.indexOf(outer)])].map(([speed, slice]) => ({
    speed,
    moments: momentsOver(graph, slice, inner),
  }));
  return memo((monomial) => {
    const line = slices.map(({ speed, moments }) => ({ speed, value: moments(monomial.replaceAll(outer, '')) }));
    return lineMoment(graph, line, powerOf(monomial, outer));
  });
}

/** The lattice's `axes` give the order of the sums. */
export function rawMoments(graph: Graph, lattice: Lattice, values?: readonly Value[]): MomentValues {
  const populations = lattice.velocities.map((velocity, index) => ({
    velocity,
    value: values?.[index] ?? graph.input(`f${index}`),
  }));
  const moments = momentsOver(graph, populations, lattice.axes);
  return (monomial) =>
    graph.label(
      scaled(unitOf(monomial, lattice), moments(monomial)),
      monomial ? subscripted('m', monomial) : 'rho',
      STAGES.raw,
    );
}
