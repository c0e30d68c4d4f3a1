/** The step in Python, where each line takes the whole grid. */
import { range } from '../../../../common/collections.ts';
import { differentiated } from '../../step/backward.ts';
import type { Step } from '../../step/index.ts';
import type { Offset } from '../../step/patterns.ts';
import type { Access, Block, Grid, Procedure, Source, Sweep } from '../../step/sweep.ts';
import { CELL_TARGETS } from '../cell.ts';
import { commented, indented } from '../infix.ts';
import { render } from '../render.ts';
import { blockListing, printBlock } from './lines.ts';
import { type Argument, aboutStep, argumentsOf, gridsWritten, sweepsOf } from './signature.ts';

const tuple = (offset: Offset): string => `(${offset.join(', ')}${offset.length === 1 ? ',' : ''})`;

/** Patterns with two arrays have no odd step, and bounce within the cell itself. */
function placeOf({ ways: [{ slot, offset, bounce }] }: Access): string {
  return [slot, tuple(offset), ...(bounce ? [tuple(bounce.link), bounce.slot] : [])].join(', ');
}

/** Those that a user's function neither takes nor gives. */
const SCRATCH: readonly string[] = ['fields', 'spare'];

/** What sweeps read before they write it. Those that have no default come first. */
function takenBy(step: Step, sweeps: readonly Sweep[]): Argument[] {
  const reads = (sweep: Sweep, name: string): boolean =>
    sweep.blocks.some(({ sources }) => [...sources.values()].some((own) => own.kind === 'grid' && own.array === name));
  const taken = argumentsOf(step, sweeps).filter(
    ({ name, type, written }) => type !== 'size' && (!written || (sweeps.length === 1 && reads(sweeps[0], name))),
  );
  const isLeading = ({ name, type, optional }: Argument): boolean => type === 'grid' && !optional && name !== 'inputs';
  return [...taken.filter(isLeading), ...taken.filter((own) => !isLeading(own))];
}

const namesOf = (list: readonly Argument[]): string => list.map(({ name }) => name).join(', ');

function sweepContext(step: Step, sweep: Sweep): object {
  const { blueprint, style } = step.cell;
  const dialect = CELL_TARGETS.python.dialect(blueprint);
  const read = (source: Source): string => {
    if (source.kind === 'grid') return `grid.read(${source.array}, ${placeOf(source)})`;
    if (source.kind === 'flag') return `grid.flag(${tuple(source.offset)}, ${source.mask}, ${source.value})`;
    if (source.kind === 'setting')
      return `${source.array === 'drive' ? blueprint.drive.name : source.array}[${source.index}]`;
    return source.kind === 'local' ? source.name : 'omega';
  };
  const printed = (block: Block): string => {
    const text = printBlock(blockListing(block, 'reading'), dialect, read, String);
    return block.link ? `if state is not None:\n${indented(indented(text))}` : text;
  };
  const atRest = blueprint.weights.map((weight) => (style.departures ? 0 : weight.valueOf()));
  const result = (array: Grid): object => {
    const stores = [...sweep.sinks].filter(([, sink]) => sink.array === array);
    const inSolids: Record<string, string> = { next: 'f', f: `[${atRest.join(', ')}]` };
    return {
      array,
      inSolids: inSolids[array] ?? `[0] * ${stores.length}`,
      stores: stores.map(([name, sink]) => `(${name}, ${placeOf(sink)}),`),
    };
  };
  const taken = takenBy(step, [sweep]);
  return {
    name: sweep.name,
    taken: namesOf(taken),
    like: taken[0].name,
    body: sweep.blocks.map(printed).join('\n\n'),
    results: gridsWritten([sweep]).map(result),
    given: gridsWritten([sweep]).join(', '),
  };
}

function procedureContext(step: Step, { name, about, sweeps }: Procedure): object {
  const defaults: Record<string, string> = { parameters: '=default_parameters', inputs: '=default_inputs' };
  const given = gridsWritten(sweeps).filter((array) => !SCRATCH.includes(array));
  const taken = takenBy(step, sweeps).filter((own) => own.name !== 'gradients');
  return {
    name,
    about: commented(
      `${about.replace(' and adds the others to', ' and the others as')} It returns ${given.join(' and ')}.`,
      '#',
    ),
    taken: taken.map((own) => own.name + (own.optional ? '=None' : (defaults[own.name] ?? ''))).join(', '),
    gradientCount: given.includes('gradients') && differentiated(step.cell).length,
    calls: sweeps.map(
      (sweep) => `${gridsWritten([sweep]).join(', ')} = _sweep_${sweep.name}(${namesOf(takenBy(step, [sweep]))})`,
    ),
    given: given.join(', '),
  };
}

export function stepInPython(step: Step): string {
  const { inputs = [], inputDefaults = {} } = step.cell.blueprint.facts;
  return render('step.py', {
    about: commented(aboutStep(step, true), '#'),
    inputs: range(inputs.length).map((index) => ({ name: inputs[index], value: inputDefaults[inputs[index]] ?? 0 })),
    sweeps: sweepsOf(step).map((sweep) => sweepContext(step, sweep)),
    procedures: step.procedures.map((procedure) => procedureContext(step, procedure)),
  });
}
