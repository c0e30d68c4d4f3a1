/** What the functions of a step take, and what a file says of them. It is the same in every language. */

import { speciesOf } from '../../../../common/species.ts';
import { listOf } from '../../../../common/text.ts';
import { differentiated } from '../../step/backward.ts';
import { plain } from '../../step/cell.ts';
import type { Step } from '../../step/index.ts';
import { holdingBit, KINDS } from '../../step/links.ts';
import { gatheredLocals } from '../../step/neighbours.ts';
import { GRIDS, type Grid, type Procedure, type Sweep, sourcesOf } from '../../step/sweep.ts';
import { render } from '../render.ts';

export interface Argument {
  readonly name: string;
  /** `half` is a grid of 16 bits, and `settings` a short list. */
  readonly type: 'grid' | 'half' | 'odd' | 'cells' | 'size' | 'settings' | 'omega';
  readonly written?: boolean;
  /** Only links read it. */
  readonly optional?: boolean;
}

/** Populations in 16 bits are departures times this, which lets them reach ±2 and keeps small ones from underflow. */
export const HALF_SCALE = 2 ** 15;

export const isHalf = ({ half }: Step, array: Grid): boolean => half && (array === 'f' || array === 'next');

function gridsRead(blocks: Sweep['blocks']): Grid[] {
  return sourcesOf({ blocks }).flatMap((source) => (source.kind === 'grid' ? source.array : []));
}

export function gridsWritten(sweeps: readonly Sweep[]): Grid[] {
  return GRIDS.filter((grid) => sweeps.some(({ sinks }) => [...sinks.values()].some(({ array }) => array === grid)));
}

export function argumentsOf(step: Step, sweeps: readonly Sweep[]): Argument[] {
  const { blueprint, pattern, inputs } = step.cell;
  const blocks = sweeps.flatMap((sweep) => sweep.blocks);
  const written = gridsWritten(sweeps);
  const needed = [
    ...written,
    ...gridsRead(blocks.filter(({ link }) => !link)),
    ...(inputs.length > 0 ? ['inputs'] : []),
  ];
  const grids = (names: readonly Grid[]): Argument[] =>
    names
      .filter((name) => [...needed, ...gridsRead(blocks)].includes(name))
      .map((name) => ({
        name,
        type: isHalf(step, name) ? 'half' : 'grid',
        written: written.includes(name),
        optional: !needed.includes(name),
      }));
  const first = GRIDS.indexOf('inputs');
  return [
    ...grids(GRIDS.slice(0, first)),
    ...(pattern.inPlace ? [{ name: 'odd', type: 'odd' } as const] : []),
    { name: 'cells', type: 'cells' },
    { name: 'size', type: 'size' },
    { name: blueprint.drive.name, type: 'settings' },
    { name: 'omega', type: 'omega' },
    ...(blueprint.facts.parameters ? [{ name: 'parameters', type: 'settings' } as const] : []),
    ...grids(GRIDS.slice(first)),
  ];
}

export function sweepsOf({ procedures }: Step): Sweep[] {
  return [...new Set(procedures.flatMap(({ sweeps }) => sweeps))];
}

/** A GPU cannot wait for all its cells, so there each sweep is a procedure of its own. */
export function oneByOne(step: Step): Procedure[] {
  return sweepsOf(step).map((sweep) => {
    const own = step.procedures.find(({ name }) => name === sweep.name);
    const users = step.procedures.filter(({ sweeps }) => sweeps.includes(sweep));
    const when = users[0].sweeps[0] === sweep ? 'before' : 'after';
    const about = own
      ? `${own.about}${
          own.sweeps.length > 1
            ? ` Run ${listOf(
                own.sweeps.map(({ name }) => name),
                'and',
              )} in turn.`
            : ''
        }`
      : `Run this ${when} ${listOf(users.map(({ name }) => name))}.`;
    return { name: sweep.name, about, sweeps: [sweep] };
  });
}

/** In a language without optional arguments, a procedure that has one comes without it, and as `…_with`. */
export function withAndWithout(step: Step, procedure: Procedure): (Procedure & { readonly lacks?: string })[] {
  const lacks = argumentsOf(step, procedure.sweeps).find(({ optional }) => optional)?.name;
  if (!lacks) return [procedure];
  return [
    { ...procedure, lacks, about: `${procedure.about} Every solid cell is a wall at rest.` },
    { ...procedure, name: `${procedure.name}_with`, about: 'The same, with every kind of solid cell.' },
  ];
}

/** The paragraphs that head the step in a file. */
export function aboutStep(step: Step, isPython: boolean = false): string {
  const { blueprint, pattern, style, inputs, directions } = step.cell;
  const { facts, axes } = blueprint;
  const scalars = speciesOf(facts).flatMap(({ scalar }) => scalar ?? []);
  const { neighbours } = facts;
  const slots = (names: readonly string[]): string => names.map(plain).join(', ');
  return render('step.txt', {
    ...KINDS,
    ...pattern,
    isPython,
    half: step.half && HALF_SCALE,
    departures: style.departures,
    place: axes.join(', '),
    index: isPython ? axes.toReversed().join(', ') : ['x', 'x + nx y', 'x + nx (y + ny z)'][axes.length - 1],
    state: slots(step.cell.state),
    inputs: slots(inputs),
    holding: scalars.map((name, index) => `${holdingBit(index)} for ${name}`).join(', '),
    isWide: directions.some(({ e, back }) => back < 0 || e.some((speed) => Math.abs(speed) > 1)),
    fieldCount: neighbours && neighbours.fields.length + neighbours.walled.length,
    spareCount: gatheredLocals(step.cell).length,
    gradients: gridsWritten(sweepsOf(step)).includes('gradients') && slots(differentiated(step.cell)),
  }).trimEnd();
}
