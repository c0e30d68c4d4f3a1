/** What a file may have beside its collisions: the fields that neighbours need, and each collision's adjoint. */
import { range } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import { operationsOf } from '../../compiler/graph/graph.ts';
import { adjointOf } from '../../compiler/passes/adjoint.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { listingOf, type Order, type Slots } from './listing.ts';
import { isWanted, nameOf, type Request, type Routine, slotsOf, variantsFor } from './routine.ts';

/** It takes what a collision takes, changes none of it, and gives a list of numbers. */
export interface Companion extends Routine {
  /** Whether it also takes a weight for each population. */
  readonly weighted: boolean;
  /** What the list is called, and its parts in order. A part without a count is a single number. */
  readonly result: string;
  readonly parts: readonly { readonly name: string; readonly count?: number }[];
  readonly count: number;
}

function fieldsOf(blueprint: Blueprint, request: Request, order: Order, packed: boolean): Companion[] {
  const { neighbours } = blueprint.facts;
  if (!neighbours || !isWanted('fields', blueprint, request)) return [];
  const variant = { shearOnly: true, forced: blueprint.variants[0].forced };
  const program = blueprint.part('fields', variant, request);
  const names = [...neighbours.fields, ...neighbours.walled.map((field) => `${neighbours.fields[field]} in a wall`)];
  const summary = `Gives the fields that neighbours need: ${names.join(', ')}. It reads none of the derivatives.`;
  const listing = listingOf(program, order, slotsOf(blueprint, true, packed));
  const [count, result] = [names.length, 'values'];
  return [
    { ...variant, name: 'fields', summary, listing, weighted: false, result, parts: [{ name: result, count }], count },
  ];
}

function adjointFor(
  blueprint: Blueprint,
  variant: Variant,
  request: Request,
  order: Order,
  packed: boolean,
): Companion {
  const { facts, drive, variants } = blueprint;
  const numbered = (stem: string, count: number): string[] => range(count).map((index) => `${stem}${index}`);
  const q = facts.velocities.length;
  const groups = Object.entries({
    f: numbered('f', q),
    [drive.name]: variant.forced || !variants[0].forced ? drive.inputs : [],
    [variant.shearOnly ? 'omega' : 'rates']: variant.shearOnly ? ['omega'] : numbered('omega', facts.rates.length),
    parameters: Object.keys(facts.parameters ?? {}).map((name) => `$${name}`),
  }).filter(([, inputs]) => inputs.length > 0);
  const inputs = groups.flatMap(([, names]) => names);
  const program = adjointOf(
    blueprint.collision(variant, request),
    new Map(range(q).map((i) => [`post${i}`, `weight${i}`])),
    inputs.map((input) => ({ input })),
  );
  const slots: Slots = (input) =>
    /^weight\d+$/.test(input)
      ? { array: 'weight', index: Number(input.slice('weight'.length)) }
      : slotsOf(blueprint, variant.shearOnly, packed)(input);
  const parts = groups.map(([name, { length }]) => ({ name, count: name === 'omega' ? undefined : length }));
  const listed = parts.map(({ name, count }) => (count ? `${name} (${count})` : name)).join(', ');
  return {
    ...variant,
    name: `${nameOf(blueprint, variant)}_adjoint`,
    summary: `The adjoint of ${nameOf(blueprint, variant)}: ${operationsOf(program)} operations. It gives the gradients of the sum of weight times the populations after the collision, with respect to ${listed}.`,
    listing: listingOf(program, order, slots),
    weighted: true,
    result: 'gradients',
    parts,
    count: inputs.length,
  };
}

/** `packed` is for a loop over vectors, which is handed the rates and the parameters in a single array. */
export function companionsOf(blueprint: Blueprint, request: Request, packed: boolean = false): Companion[] {
  const order = packed ? 'speed' : 'reading';
  const adjoints = (request.adjoint ? variantsFor(blueprint, request) : [])
    .filter((variant) => isWanted(`${nameOf(blueprint, variant)}_adjoint`, blueprint, request))
    .map((variant) => adjointFor(blueprint, variant, request, order, packed));
  return [...fieldsOf(blueprint, request, order, packed), ...adjoints];
}
