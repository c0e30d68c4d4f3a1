/**
 * How a field that has a value in a wall goes on along the links that the wall cuts. Into the wall it changes as that value
 * says. Along the wall it keeps the slope that fits the open links best. The wall's normal is the weighted sum of the cut links.
 */
import { LEAST_SPREAD } from '../../../common/parts.ts';
import { flowVelocities } from '../../../common/species.ts';
import { simplestFraction } from '../../algebra/calculation.ts';
import { ONE, rational } from '../../algebra/rational.ts';
import { constant, NOTHING, scaled, type Value } from '../../compiler/graph/graph.ts';
import { eliminate } from '../../compiler/graph/linear.ts';
import type { Cell } from './cell.ts';
import { type BlockBuilder, isOpen } from './sweep.ts';

/** Σ weights[i] values[i], which leaves out the values that it does not need. */
export function weighted({ graph }: BlockBuilder, weights: readonly number[], value: (i: number) => Value): Value {
  return graph.sum(...weights.flatMap((weight, i) => (weight === 0 ? [] : scaled(simplestFraction(weight), value(i)))));
}

/** 1 where the link leads to a fluid cell. */
export function opening(cell: Cell, builder: BlockBuilder, i: number): Value {
  const { e } = cell.directions[i];
  return e.some(Boolean) ? builder.input(`open${i}`, isOpen(e)) : constant(ONE);
}

/** For each axis, the weight of each link times its true length along that axis. */
export function firstMoments({ blueprint: { facts, axes } }: Cell, weights: readonly number[]): number[][] {
  return axes.map((_, axis) =>
    flowVelocities(facts).map((e, i) => weights[i] * e[axis] * (facts.spacing?.[axis] ?? 1)),
  );
}

export class WallSlope {
  private readonly cell: Cell;
  private readonly builder: BlockBuilder;
  private readonly normal: readonly Value[];
  /** Σ w e e over the open links. */
  private readonly spread: readonly Value[][];

  constructor(cell: Cell, builder: BlockBuilder) {
    const [{ graph }, { facts, axes }] = [builder, cell.blueprint];
    this.cell = cell;
    this.builder = builder;
    const inwards = this.overCutLinks(facts.weights);
    const length = graph.call('sqrt', [
      graph.call('max', [this.dot(inwards, inwards), constant(rational(1, 10n ** 12n))]),
    ]);
    this.normal = axes.map((name, a) =>
      builder.named(graph.product(inwards[a], graph.reciprocal(length)), `normal_${name}`),
    );
    this.spread = firstMoments(cell, facts.weights).map((first) =>
      firstMoments(cell, first).map((second) => weighted(builder, second, (i) => opening(cell, builder, i))),
    );
  }

  /**
   * The gradient along the cut links. `change` is that of the field one cell length into the wall, and `moment` is
   * Σ w e (its change along a link) over the open links.
   */
  gradient(change: Value, moment: readonly Value[]): Value[] {
    const { normal, spread } = this;
    const { graph } = this.builder;
    const pulled = spread.map((row) => this.dot(row, normal));
    const across = graph.sum(constant(ONE), this.dot(pulled, normal));
    // The spread within the wall's plane and 1 across it, and last what the change into the wall leaves of the moment.
    const rows = spread.map((row, a) => [
      ...row.map((entry, b) =>
        graph.sum(
          graph.difference(entry, graph.sum(graph.product(normal[a], pulled[b]), graph.product(pulled[a], normal[b]))),
          graph.product(across, graph.product(normal[a], normal[b])),
          a === b ? constant(simplestFraction(LEAST_SPREAD)) : NOTHING,
        ),
      ),
      graph.difference(moment[a], graph.product(change, pulled[a])),
    ]);
    const slope = eliminate(graph, rows) as Value[];
    const missing = graph.difference(change, this.dot(slope, normal));
    return slope.map((part, a) => graph.sum(part, graph.product(missing, normal[a])));
  }

  /** What a derivative with these weights gains from the cut links. */
  gain(weights: readonly number[], gradient: readonly Value[]): Value {
    return this.dot(this.overCutLinks(weights), gradient);
  }

  private overCutLinks(weights: readonly number[]): Value[] {
    const { cell, builder } = this;
    const isCut = (i: number): Value => builder.graph.difference(constant(ONE), opening(cell, builder, i));
    return firstMoments(cell, weights).map((moments) => weighted(builder, moments, isCut));
  }

  private dot(left: readonly Value[], right: readonly Value[]): Value {
    const { graph } = this.builder;
    return graph.sum(...left.map((part, a) => graph.product(part, right[a])));
  }
}
