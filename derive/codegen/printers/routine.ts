/** What the templates are told about a kernel and about each of its functions. */
import { InputError } from '../../../common/errors.ts';
import type { Variant } from '../../../common/kernel.ts';
import { listOf, quote } from '../../../common/text.ts';
import { simplestFraction } from '../../algebra/calculation.ts';
import { formatNumber } from '../../algebra/format.ts';
import type { Style } from '../../compiler/collision.ts';
import { operationsOf, type Program } from '../../compiler/graph/graph.ts';
import { inDepartures } from '../../compiler/passes/departures.ts';
import { resubstitute } from '../../compiler/passes/resubstitute.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import type { StepOptions } from '../step/index.ts';
import { commented } from './infix.ts';
import { type Line, type Listing, listingOf, type Order, type Slots } from './listing.ts';

/** What to write. `only` names the one function that is wanted. */
export type Request = Style & StepOptions & { readonly only?: string };

/** One variant of the collision. */
export interface Routine extends Variant {
  /** `collide`, `collide_shear`, `collide_unforced` or `collide_shear_unforced`. */
  readonly name: string;
  readonly summary: string;
  readonly listing: Listing;
}

/** `packed` puts the parameters after the rates, in one array. */
export function slotsOf({ facts, drive }: Blueprint, shearOnly: boolean, packed: boolean): Slots {
  const parameters = Object.keys(facts.parameters ?? {});
  return (input) => {
    if (input.startsWith('$')) {
      const index = parameters.indexOf(input.slice(1));
      return packed
        ? { array: 'rates', index: index + (shearOnly ? 1 : facts.rates.length) }
        : { array: 'parameters', index };
    }
    const [, stem, digits] = /^(f|omega)(\d*)$/.exec(input) ?? [];
    if (stem) return { array: stem === 'f' ? 'f' : 'rates', index: Number(digits) };
    return drive.inputs.includes(input) ? { array: 'drive', index: drive.inputs.indexOf(input) } : undefined;
  };
}

/** What an equilibrium is given in `u`: the velocity, and after it any scalars and any temperature. */
export function stateNamesOf({ axes, fields, facts }: Blueprint): string[] {
  return [
    ...new Set([...axes.map((axis) => `u${axis}`), ...fields.slice(1)]),
    ...(facts.thermal ? ['temperature'] : []),
  ];
}

export function slotsOfState(blueprint: Blueprint, packed: boolean): Slots {
  const state = stateNamesOf(blueprint);
  return (input) =>
    state.includes(input) ? { array: 'u', index: state.indexOf(input) } : slotsOf(blueprint, true, packed)(input);
}

export function nameOf({ variants, drive }: Blueprint, { shearOnly, forced }: Variant): string {
  const without = drive.name === 'u' ? '_at_rest' : '_unforced';
  return `collide${shearOnly ? '_shear' : ''}${forced || !variants[0].forced ? '' : without}`;
}

export function routineOf(blueprint: Blueprint, variant: Variant, style: Style, order: Order): Routine {
  const { shearOnly, forced } = variant;
  const program = blueprint.collision(variant, style);
  const one = blueprint.defaultRates
    ? 'One rate, from which the others follow'
    : 'One shear rate and the other rates at 1';
  const drive = blueprint.drive.name === 'u' ? 'a velocity' : 'force';
  return {
    shearOnly,
    forced,
    name: nameOf(blueprint, variant),
    summary: `${shearOnly ? one : 'Every rate free'}, ${forced ? 'with' : 'without'} ${drive}: ${operationsOf(program)} operations.`,
    // What is scheduled for speed runs in a loop, which is handed a single array.
    listing: listingOf(
      program,
      style.form === 'fast' ? order : 'reading',
      slotsOf(blueprint, shearOnly, order === 'speed'),
    ),
  };
}

/** The cascade is there to be read, so it comes in the general variant only. */
export function variantsFor({ variants }: Blueprint, { form }: Style): readonly Variant[] {
  return variants.slice(0, form === 'fast' ? undefined : 1);
}

/** `step` stands for all the functions of a whole step. */
export function functionNames(blueprint: Blueprint, request: Request): string[] {
  const collisions = variantsFor(blueprint, request).map((variant) => nameOf(blueprint, variant));
  return [
    ...collisions,
    ...(blueprint.facts.neighbours ? ['fields'] : []),
    ...(request.adjoint ? collisions.map((name) => `${name}_adjoint`) : []),
    'equilibrium',
    ...(request.stream ? ['step'] : []),
  ];
}

/** Takes a name as any target spells it. */
export function isWanted(name: string, blueprint: Blueprint, request: Request): boolean {
  if (request.only === undefined) return true;
  const bare = (text: string): string =>
    text
      .replace(`${prefixOf(blueprint)}_`, '')
      .replaceAll('_', '')
      .toLowerCase();
  const names = functionNames(blueprint, request);
  if (names.some((other) => bare(other) === bare(request.only as string))) return bare(name) === bare(request.only);
  throw new InputError(`only: there is no function ${quote(request.only)}; they are ${listOf(names, 'and')}`);
}

export function routinesOf(blueprint: Blueprint, request: Request, order: Order): Routine[] {
  return variantsFor(blueprint, request)
    .filter((variant) => isWanted(nameOf(blueprint, variant), blueprint, request))
    .map((variant) => routineOf(blueprint, variant, request, order));
}

export interface EquilibriumRoutine {
  readonly lines: readonly Line[];
  /** Few equilibria depend on the rate. */
  readonly takesOmega: boolean;
}

export function linesOf(program: Program, slots: Slots): Line[] {
  const { setup, body } = listingOf(program, 'reading', slots);
  return [...setup, ...body].filter(({ kind }) => kind !== 'comment');
}

/** Gives nothing if another function alone is wanted. */
export function equilibriumOf(
  blueprint: Blueprint,
  request: Request,
  packed: boolean = false,
): EquilibriumRoutine | undefined {
  if (!isWanted('equilibrium', blueprint, request)) return undefined;
  const whole = blueprint.equilibrium();
  const program = request.departures ? inDepartures(whole, blueprint.weights) : resubstitute(whole);
  const lines = linesOf(program, slotsOfState(blueprint, packed));
  return { lines, takesOmega: lines.some((line) => line.kind === 'load' && line.name === 'omega') };
}

/** A user's text as a string literal in plain ASCII, which can end neither a comment nor a line. */
export function literal(text: string): string {
  return JSON.stringify(text).replace(
    /[^ -~]|[<*?]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The scheme's name, reduced to what is safe in the name of a file. */
export function slugOf({ facts: { name, velocities } }: Blueprint): string {
  const slug = name
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join('-')
    .slice(0, 80);
  return slug ?? `d${velocities[0].length}q${velocities.length}`;
}

/** What starts each public name in a language that has no modules. */
export function prefixOf(blueprint: Blueprint): string {
  return slugOf(blueprint).replaceAll('-', '_').replace(/^\d/, 'q$&');
}

function aboutNeighbours({ facts, drive }: Blueprint): string[] {
  if (!facts.neighbours) return [];
  const { fields, walled, derivatives } = facts.neighbours;
  const first = drive.inputs.length - derivatives.length;
  return [
    '',
    'This collision needs its neighbours. In each step, first call `fields` in every cell, after streaming and before any cell collides. Then form these derivatives, and give them to the collision in `force`, at the places shown, counted from 0. Each is the sum of w[i] (a(x + e[i]) - a(x)) over the first velocities, for a field a and these w:',
    ...derivatives.map(
      ({ name, field, weights }, index) =>
        `${first + index}: ${name}, of field ${field} (${fields[field]}), with ${weights.map((weight) => formatNumber(simplestFraction(weight))).join(' ')}`,
    ),
    `A link that a wall cuts adds nothing.${walled.length > 0 ? ' But where `fields` gives a value in a wall, the link takes (that value - a(x)) times e[i] . n for the difference, with the unit normal n into the wall.' : ''}`,
  ];
}

/** The comment at the top of a generated file. `marker` starts a comment line. One function alone gets a short one. */
export function headerOf(blueprint: Blueprint, request: Request, routines: readonly Routine[], marker = '//'): string {
  const { facts, summary, details } = blueprint;
  const order = `Velocities: ${facts.velocities.map((velocity) => `(${velocity.join(',')})`).join(' ')}`;
  const parameters = facts.parameters ? [`Parameters: ${Object.keys(facts.parameters).join(', ')}`] : [];
  const lines = [
    `${summary}, ${request.form} form.`,
    request.departures
      ? 'Populations go in and out as departures from rest, f - weight.'
      : 'Populations go in and out whole.',
    ...(request.only === undefined
      ? [...routines.map((routine) => routine.summary), '', ...details]
      : [order, ...parameters]),
    ...aboutNeighbours(blueprint),
  ];
  const title = `${literal(facts.name)}, generated by momentforge. Regenerate it rather than edit it.`;
  return `${marker} ${title}\n${commented(lines.join('\n'), marker)}`;
}

/** The numbers that every template may use. */
export function factsOf(blueprint: Blueprint, { only }: Pick<Request, 'only'> = {}) {
  const { facts, axes, opposites, drive, fields } = blueprint;
  const parameters = Object.entries(facts.parameters ?? {}).map(([name, value]) => ({ name, value }));
  const scalars = (facts.species ?? []).filter(({ scalar }) => scalar !== undefined).length;
  const signed = facts.species?.[0].signed;
  return {
    prefix: prefixOf(blueprint),
    whole: only === undefined,
    q: facts.velocities.length,
    dimensions: axes.length,
    rateCount: facts.rates.length,
    cs2: facts.cs2,
    velocities: facts.velocities.map((velocity) => velocity.join(', ')),
    weights: facts.weights,
    opposites: opposites.join(', '),
    parameters,
    parameterCount: parameters.length,
    drive: drive.name,
    driveCount: drive.inputs.length,
    fields,
    stateCount: stateNamesOf(blueprint).length,
    hasScalars: stateNamesOf(blueprint).length > axes.length,
    /** The outputs that must be finite, and those that must also be positive. */
    finite: [...(signed ? ['rho'] : []), ...(scalars > 0 ? fields.slice(-scalars) : [])],
    positive: drive.name === 'force' && !signed ? ['rho'] : [],
  } as const;
}
