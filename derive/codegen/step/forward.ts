/** The sweeps that start a grid, take it through a step, and read it. */
import { range } from '../../../common/collections.ts';
import { type Cell, ofCell, outgoing } from './cell.ts';
import { linkBlocks } from './links.ts';
import { derivativeBlocks } from './neighbours.ts';
import {
  type Access,
  type Block,
  blockOf,
  copying,
  type Grid,
  type Procedure,
  type Source,
  type Sweep,
  sweepOf,
} from './sweep.ts';

const posts = ({ directions }: Cell): [string, string][] => directions.map(({ i }) => [`post${i}`, outgoing(i)]);

function populationSinks(cell: Cell, array: Grid, side: 'read' | 'write'): Map<string, Access> {
  return new Map(range(cell.directions.length).map((i) => [outgoing(i), cell.population(array, side, i)]));
}

/** The collision comes last, as it may overwrite the populations. */
function collisionBlocks(cell: Cell): Block[] {
  const { blueprint, variant, style } = cell;
  const { thermal, outputs = [] } = blueprint.facts;
  const sourceOf = (input: string): Source => cell.sourceOf(input);
  const temperature = [`post${outputs.indexOf('temperature')}`, ofCell('temperature')] as const;
  const results = [...blueprint.fields.map((field) => [field, ofCell(field)] as const), ...posts(cell)];
  return [
    ...derivativeBlocks(cell),
    ...(thermal ? [blockOf(blueprint.part('outputs', variant, style), sourceOf, [temperature])] : []),
    blockOf(blueprint.collision(variant, style), sourceOf, results),
  ];
}

export function stepSweep(cell: Cell): Sweep {
  const sinks = populationSinks(cell, cell.pattern.inPlace ? 'f' : 'next', 'write');
  return sweepOf('step', [...collisionBlocks(cell), ...linkBlocks(cell)], sinks);
}

/** It puts the populations where the next step will read them. */
function startSweep(cell: Cell): Sweep {
  const { state } = cell;
  const program = cell.stored(cell.blueprint.start());
  const flat = copying(
    'No field has a slope yet',
    cell.derivatives.map((name) => [ofCell(name), undefined]),
  );
  const start = blockOf(
    program,
    (input) => (state.includes(input) ? cell.own('state', state.indexOf(input)) : cell.sourceOf(input)),
    posts(cell),
  );
  return sweepOf('start', [flat, start], populationSinks(cell, 'f', 'read'));
}

export function readSweep(cell: Cell): Sweep {
  const sinks = cell.state.map((field, slot) => [ofCell(field), cell.own('state', slot)] as const);
  return sweepOf('read_state', collisionBlocks(cell), new Map(sinks));
}

/** `first` stores the fields that neighbours need. */
export function forwardProcedures(cell: Cell, first?: Sweep): Procedure[] {
  const afterFields = (sweep: Sweep): Sweep[] => (first ? [first, sweep] : [sweep]);
  return [
    { name: 'start', about: 'Starts each fluid cell from its `state`.', sweeps: [startSweep(cell)] },
    { name: 'step', about: 'Takes the grid through one step.', sweeps: afterFields(stepSweep(cell)) },
    { name: 'read_state', about: 'Gives the `state` of each fluid cell.', sweeps: afterFields(readSweep(cell)) },
  ];
}
