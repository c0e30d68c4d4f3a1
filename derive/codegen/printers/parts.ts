/** What the runtime's kernels compute beside the collision, as listings for any target. */
import type { Part, Variant } from '../../../common/kernel.ts';
import { stencilLength, tableLength } from '../../../common/parts.ts';
import type { Style } from '../../compiler/collision.ts';
import type { Program } from '../../compiler/graph/graph.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { stencilForm } from '../blueprint/stencil.ts';
import { type Listing, listingOf } from './listing.ts';
import { slotsOf } from './routine.ts';

export interface PartRoutine {
  readonly name: Part;
  readonly summary: string;
  readonly listing: Listing;
  /** How many values it gives, and where the address of the first is in its table. */
  readonly count: number;
  readonly storeAt: number;
}

/** `count` of the outputs, from `first` on. */
function some(program: Program, first: number, count: number): Program {
  const outputs = [...program.outputs].flatMap(([name, value]) => {
    const index = Number(/^post(\d+)$/.exec(name)?.[1]) - first;
    return index >= 0 && index < count ? [[`post${index}`, value] as const] : [];
  });
  return { ...program, outputs: new Map(outputs) };
}

export function partsOf(blueprint: Blueprint, variant: Variant, style: Style): PartRoutine[] {
  const { facts } = blueprint;
  const { fields = [], walled = [], derivatives = [] } = facts.neighbours ?? {};
  const part = (which: 'fields' | 'outputs'): Program => blueprint.part?.(which, variant, style) as Program;
  const all: [Part, string, number, () => Program][] = [
    ['fields', 'The fields that neighbours need.', fields.length, () => some(part('fields'), 0, fields.length)],
    ['walls', 'Their values in a wall.', walled.length, () => some(part('fields'), fields.length, walled.length)],
    ['derivatives', 'Their derivatives.', derivatives.length, () => stencilForm(blueprint)],
    ['outputs', 'What is written of a cell.', facts.outputs?.length ?? 0, () => part('outputs')],
  ];
  return all
    .filter(([, , count]) => count > 0)
    .map(([name, summary, count, program]) => ({
      name,
      summary,
      count,
      listing: listingOf(program(), 'speed', slotsOf(blueprint, variant.shearOnly, true)),
      storeAt: name === 'derivatives' ? fields.length * stencilLength(facts) : tableLength(facts),
    }));
}

/** Those that a step takes. Outputs are read in JavaScript, or on a GPU. */
export function steppedPartsOf(blueprint: Blueprint, variant: Variant, style: Style): PartRoutine[] {
  return blueprint.facts.neighbours ? partsOf(blueprint, variant, style).filter(({ name }) => name !== 'outputs') : [];
}
