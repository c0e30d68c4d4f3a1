/** The fields that a collision needs of its neighbours: a sweep that stores them, and their derivatives. */
import { range } from '../../../common/collections.ts';
import type { Derivative, Neighbours } from '../../../common/kernel.ts';
import { stencilLength } from '../../../common/parts.ts';
import { flowVelocities } from '../../../common/species.ts';
import { simplestFraction } from '../../algebra/calculation.ts';
import { ONE, rational } from '../../algebra/rational.ts';
import { constant, negated, scaled, type Value } from '../../compiler/graph/graph.ts';
import { stencilForm } from '../blueprint/stencil.ts';
import { type Cell, ofCell } from './cell.ts';
import { type Offset, reversed } from './patterns.ts';
import {
  type Access,
  accessOf,
  type Block,
  BlockBuilder,
  blockOf,
  type Grid,
  isOpen,
  local,
  type Sweep,
  sweepOf,
} from './sweep.ts';

/** Along a link that a wall cuts, a cell finds its own value. */
function along({ origin }: Cell, array: Grid, slot: number, offset: Offset): Access {
  return accessOf(array, {
    slot,
    offset,
    ...(offset.some(Boolean) && { bounce: { slot, offset: origin, link: offset } }),
  });
}

/** Σ weights[i] values[i], which leaves out the values that it does not need. */
function weighted({ graph }: BlockBuilder, weights: readonly number[], value: (i: number) => Value): Value {
  return graph.sum(...weights.flatMap((weight, i) => (weight === 0 ? [] : scaled(simplestFraction(weight), value(i)))));
}

function opening(cell: Cell, builder: BlockBuilder, i: number): Value {
  const { e } = cell.directions[i];
  return e.some(Boolean) ? builder.input(`open${i}`, isOpen(e)) : constant(ONE);
}

/**
 * What a derivative gains for each unit by which a field changes one cell length into the wall. It changes along a cut
 * link by as much as that leads into the wall, whose normal is the weighted sum of the cut links.
 */
function wallShare(cell: Cell, builder: BlockBuilder, { weights }: Derivative): Value {
  const { graph } = builder;
  const { facts, axes } = cell.blueprint;
  const velocities = flowVelocities(facts);
  const moment = (factors: readonly number[], axis: number): Value =>
    weighted(
      builder,
      velocities.map((e, i) => factors[i] * e[axis]),
      (i) => graph.difference(constant(ONE), opening(cell, builder, i)),
    );
  const inwards = axes.map((name, axis) => builder.named(moment(facts.weights, axis), `inwards_${name}`));
  const square = graph.sum(...inwards.map((part) => graph.product(part, part)));
  const length = graph.call('sqrt', [graph.call('max', [square, constant(rational(1, 10n ** 12n))])]);
  const depth = graph.sum(...inwards.map((part, axis) => graph.product(part, moment(weights, axis))));
  return graph.product(depth, graph.reciprocal(length));
}

export function fieldsSweep(cell: Cell): Sweep | undefined {
  const { blueprint, variant, style } = cell;
  const { neighbours } = blueprint.facts;
  if (!neighbours) return undefined;
  const slots = range(neighbours.fields.length + neighbours.walled.length);
  const block = blockOf(
    blueprint.part('fields', variant, style),
    (input) => cell.sourceOf(input),
    slots.map((slot) => [`post${slot}`, `field${slot}`]),
  );
  return sweepOf('store_fields', [block], new Map(slots.map((slot) => [`field${slot}`, cell.own('fields', slot)])));
}

export function derivativeBlocks(cell: Cell): Block[] {
  const { blueprint, directions, origin } = cell;
  const { neighbours } = blueprint.facts;
  if (!neighbours) return [];
  const length = stencilLength(blueprint.facts);
  const locals = cell.derivatives.map(ofCell);
  const stencil = blockOf(
    stencilForm(blueprint),
    (input) => {
      const [field, i] = [Math.floor(Number(input.slice(1)) / length), Number(input.slice(1)) % length];
      return along(cell, 'fields', field, i < length - 1 ? directions[i].e : origin);
    },
    locals.map((name, index) => [`post${index}`, name]),
  );
  const builder = new BlockBuilder('What a field changes by in a wall');
  const { graph } = builder;
  const stored = (slot: number): Value => builder.input(`stored${slot}`, cell.own('fields', slot));
  const corrected = neighbours.derivatives.flatMap((derivative, index) => {
    const wall = neighbours.walled.indexOf(derivative.field);
    if (wall < 0) return [];
    const change = graph.difference(stored(neighbours.fields.length + wall), stored(derivative.field));
    const inFluid = builder.input(`in_fluid${index}`, local(locals[index]));
    return [[locals[index], graph.sum(inFluid, graph.product(change, wallShare(cell, builder, derivative)))] as const];
  });
  return [stencil, builder.finish(corrected)];
}

/** From the gradients with respect to the derivatives, which lie in `spare`, to those with respect to the fields. */
export function transposedDerivatives(cell: Cell, results: readonly string[]): Block {
  const { fields, walled, derivatives } = cell.blueprint.facts.neighbours as Neighbours;
  const builder = new BlockBuilder('The derivatives, transposed');
  const { graph } = builder;
  const terms = results.map((): Value[] => []);
  for (const [slot, derivative] of derivatives.entries()) {
    const own = builder.input(`own${slot}`, cell.own('spare', slot));
    const linked = weighted(builder, derivative.weights, (i) => {
      const behind = reversed(cell.directions[i].e);
      const theirs = builder.input(`theirs${slot}_${i}`, along(cell, 'spare', slot, behind));
      return graph.difference(
        graph.product(builder.input(`reaches${i}`, isOpen(behind)), theirs),
        graph.product(opening(cell, builder, i), own),
      );
    });
    terms[derivative.field].push(linked);
    const wall = walled.indexOf(derivative.field);
    if (wall < 0) continue;
    const inWall = graph.product(own, wallShare(cell, builder, derivative));
    terms[derivative.field].push(negated(inWall));
    terms[fields.length + wall].push(inWall);
  }
  return builder.finish(results.map((name, slot) => [name, graph.sum(...terms[slot])]));
}
