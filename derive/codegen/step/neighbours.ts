/** The fields that a collision needs of its neighbours: a sweep that stores them, and their derivatives. */
import { range } from '../../../common/collections.ts';
import type { Derivative, Neighbours } from '../../../common/kernel.ts';
import { stencilLength } from '../../../common/parts.ts';
import { negated, type Value } from '../../compiler/graph/graph.ts';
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
import { firstMoments, opening, WallSlope, weighted } from './wall-slope.ts';

/** Along a link that a wall cuts, a cell finds its own value. */
function along({ origin }: Cell, array: Grid, slot: number, offset: Offset): Access {
  return accessOf(array, {
    slot,
    offset,
    ...(offset.some(Boolean) && { bounce: { slot, offset: origin, link: offset } }),
  });
}

type Stencil = Pick<Derivative, 'field' | 'weights'>;

/** The derivatives, and then for each field that has a value in a wall, Σ w e (its change along a link). */
function stencilsOf(cell: Cell): Stencil[] {
  const { neighbours, weights } = cell.blueprint.facts;
  const moments = (field: number): Stencil[] => firstMoments(cell, weights).map((weights) => ({ field, weights }));
  return neighbours ? [...neighbours.derivatives, ...neighbours.walled.flatMap(moments)] : [];
}

/** The locals that a cell takes from `fields`: each stencil over its open links, and then each field's change into a wall. */
export function gatheredLocals(cell: Cell): string[] {
  const walled = cell.blueprint.facts.neighbours?.walled ?? [];
  return [
    ...stencilsOf(cell).map(({ field }, i) => (walled.includes(field) ? `in_fluid${i}` : ofCell(cell.derivatives[i]))),
    ...walled.map((_, wall) => `into_wall${wall}`),
  ];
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
  const [stencils, locals] = [stencilsOf(cell), gatheredLocals(cell)];
  const stencil = blockOf(
    stencilForm(blueprint, stencils),
    (input) => {
      const [field, i] = [Math.floor(Number(input.slice(1)) / length), Number(input.slice(1)) % length];
      return along(cell, 'fields', field, i < length - 1 ? directions[i].e : origin);
    },
    stencils.map((_, index) => [`post${index}`, locals[index]]),
  );
  const builder = new BlockBuilder('What a field changes by in a wall');
  const stored = (slot: number): Value => builder.input(`stored${slot}`, cell.own('fields', slot));
  const changes = neighbours.walled.map((field, wall) => {
    const change = builder.graph.difference(stored(neighbours.fields.length + wall), stored(field));
    return [locals[stencils.length + wall], change] as const;
  });
  return [stencil, builder.finish(changes), besideWalls(cell, neighbours)];
}

function besideWalls(cell: Cell, { walled, derivatives }: Neighbours): Block {
  const builder = new BlockBuilder('The derivatives beside a wall');
  const [slope, locals, { axes }] = [new WallSlope(cell, builder), gatheredLocals(cell), cell.blueprint];
  const gathered = (slot: number): Value => builder.input(`gathered${slot}`, local(locals[slot]));
  return builder.finish(
    walled.flatMap((field, wall) => {
      const moment = axes.map((_, axis) => gathered(derivatives.length + wall * axes.length + axis));
      const gradient = slope.gradient(gathered(locals.length - walled.length + wall), moment);
      return [...derivatives.entries()]
        .filter(([, derivative]) => derivative.field === field)
        .map(
          ([i, { weights }]) =>
            [ofCell(cell.derivatives[i]), builder.graph.sum(gathered(i), slope.gain(weights, gradient))] as const,
        );
    }),
  );
}

/** From the gradients with respect to the gathered locals, which lie in `spare`, to those with respect to the fields. */
export function transposedDerivatives(cell: Cell, results: readonly string[]): Block {
  const { fields, walled } = cell.blueprint.facts.neighbours as Neighbours;
  const builder = new BlockBuilder('The derivatives, transposed');
  const { graph } = builder;
  const terms = results.map((): Value[] => []);
  const stencils = stencilsOf(cell);
  for (const [slot, derivative] of stencils.entries()) {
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
  }
  for (const [wall, field] of walled.entries()) {
    const inWall = builder.input(`in_wall${wall}`, cell.own('spare', stencils.length + wall));
    terms[field].push(negated(inWall));
    terms[fields.length + wall].push(inWall);
  }
  return builder.finish(results.map((name, slot) => [name, graph.sum(...terms[slot])]));
}
