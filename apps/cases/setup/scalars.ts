/** The scalars of a case on the lattice: what the kernel is derived from, and what the flow is given. */
import { InputError, within } from '../../../common/errors.ts';
import { FUNCTIONS } from '../../../common/functions.ts';
import { closest, listOf, quote } from '../../../common/text.ts';
import { type ScalarOptions, takesOffset } from '../../../derive/frontend/couple.ts';
import { languageLimits } from '../../../derive/scheme/names.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';
import { type Condition, FACES } from '../../../runtime/boundaries/enclosure.ts';
import type { Vector } from '../../../runtime/grid/box.ts';
import type { ScalarFlow } from '../../../runtime/simulation/flow.ts';
import { VARIABLES } from '../expressions/evaluate.ts';
import type { KernelFormulas } from '../expressions/kernel-formulas.ts';
import { centresOf, grid } from '../expressions/sampling.ts';
import { oneOf, type Scope } from '../expressions/scope.ts';
import { columnsOf, FLOW_QUANTITIES } from '../file/quantities.ts';
import type { CaseDocument, ScalarEntry } from '../file/schema.ts';
import type { Start } from './starts.ts';

export interface CaseScalar {
  readonly name: string;
  /** A scalar that the scheme file defines has none. */
  readonly options?: ScalarOptions;
  readonly flow: ScalarFlow;
  startsAt(position: Vector): number;
}

interface Setting {
  readonly document: CaseDocument;
  readonly scope: Scope;
  readonly formulas: KernelFormulas;
  readonly solids: readonly string[];
  readonly scheme: Scheme;
  readonly starts: readonly Start[];
  /** For a scalar that names no scheme: `flow`, or else nothing for the cell and its nearest neighbours. */
  readonly usual?: 'flow';
  schemeOf(source: string): Scheme;
}

const IN_OUTPUT = [...FLOW_QUANTITIES, ...columnsOf(FLOW_QUANTITIES, 3), 'speed', 'step', 'time', 'probe', 'solid'];

/** Those of the scheme file, and then those that the case adds. */
export function scalarNames({ scalars = {} }: CaseDocument, { system }: Scheme): string[] {
  return [...new Set([...system.scalars.map(({ name }) => name), ...Object.keys(scalars)])];
}

export function checkScalarNames(scalars: readonly string[], { constants }: Scope): void {
  const owners: [readonly string[], string][] = [
    [[...constants.keys()], 'a constant'],
    [[...VARIABLES, ...Object.keys(FUNCTIONS)], 'a variable or a function'],
    [IN_OUTPUT, 'a column of the output'],
  ];
  for (const name of scalars) {
    const owner = owners.find(([names]) => names.includes(name));
    if (owner) throw new InputError(`scalars: the name ${quote(name)} is taken by ${owner[1]}; choose another`);
  }
}

function readConditions(
  field: string,
  { boundaries = {} }: ScalarEntry,
  { document, scope, solids }: Setting,
): ScalarFlow {
  const faces = FACES.filter((face) => document.boundaries?.[face]);
  const places = [...faces, ...solids];
  const conditions = new Map(
    Object.entries(boundaries).map(([place, entry]): [string, Condition] => {
      if (!places.includes(place)) {
        const guess = closest(place, solids);
        const advice = /^[xyz][-+]$/.test(place)
          ? 'name it under the boundaries of the flow too'
          : guess
            ? `did you mean "${guess}"?`
            : `there are ${listOf(places.slice(0, 12), 'and') || 'none'}`;
        throw new InputError(`${field}: ${quote(place)} is not a face or a solid that bounds this flow; ${advice}`);
      }
      const key = oneOf(`${field}.${place}`, entry, ['value', 'flux']);
      if (!key) throw new InputError(`${field}.${place}: needs a value or a flux`);
      const amount = scope.numberField(
        `${field}.${place}.${key}`,
        entry[key] ?? 0,
        key === 'flux' ? scope.units.velocity : 1,
      );
      return [place, key === 'flux' ? { flux: amount } : { value: amount }];
    }),
  );
  return {
    boundaries: Object.fromEntries(faces.map((face) => [face, conditions.get(face)])),
    solids: solids.map((name) => conditions.get(name)),
  };
}

/** The least, to a tenth of their range. Moving the zero of a scalar then moves its offset too, and nothing else. */
function offsetFor(values: readonly number[]): number {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const grain = 10 ** Math.round(Math.log10(most - least) - 1);
  return Number((grain > 0 ? grain * Math.round(least / grain) : least).toPrecision(12)) || 0;
}

/** Following the flow is what keeps a scalar right, so it is the default wherever there is room for its populations. */
export function usualScalarScheme({ velocities, system }: Scheme, scalars: number): 'flow' | undefined {
  return !system.density && (scalars + 1) * velocities.length <= languageLimits.populations ? 'flow' : undefined;
}

function readOptions(field: string, entry: ScalarEntry, starts: () => number[], setting: Setting): ScalarOptions {
  const { scope, formulas, schemeOf, usual } = setting;
  const { scheme: named, diffusivity, offset, source } = entry;
  if (diffusivity === undefined) throw new InputError(`${field}.diffusivity: missing; give a number or a formula`);
  const scheme =
    named === undefined
      ? usual
      : named.toLowerCase() === 'flow'
        ? 'flow'
        : within(`${field}.scheme`, () => schemeOf(named));
  const isNonlinear = typeof scheme === 'object' && scheme.carried && !takesOffset(scheme);
  return {
    diffusivity: scope.positive(`${field}.diffusivity`, diffusivity, scope.units.viscosity),
    scheme,
    offset: offset !== undefined ? scope.number(`${field}.offset`, offset) : isNonlinear ? 0 : offsetFor(starts()),
    source: source === undefined ? undefined : formulas.tree(`${field}.source`, source, 1 / scope.units.time),
  };
}

export function readScalars(setting: Setting): CaseScalar[] {
  const { document, scope, scheme } = setting;
  const entries = new Map(Object.entries(document.scalars ?? {}));
  return scalarNames(document, scheme).map((name, index) => {
    const [field, entry] = [`scalars.${name}`, entries.get(name) ?? {}];
    const { initial, at: startsAt } = setting.starts[index];
    const flow = { initial, ...readConditions(`${field}.boundaries`, entry, setting) };
    if (index >= scheme.system.scalars.length)
      return {
        name,
        startsAt,
        flow,
        options: readOptions(field, entry, () => grid(centresOf(scope)).map(startsAt), setting),
      };
    const stray = Object.keys(entry).find((key) => key !== 'initial' && key !== 'boundaries');
    if (stray)
      throw new InputError(
        `${field}.${stray}: ${scheme.name} defines this scalar, so a case gives only its "initial" and "boundaries"`,
      );
    return { name, startsAt, flow };
  });
}
