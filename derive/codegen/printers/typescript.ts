/** The TypeScript target: a module for other codes, and the functions that the runtime calls. */
import { range } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import { driveWidth } from '../../../common/species.ts';
import type { Style } from '../../compiler/collision.ts';
import { inDepartures } from '../../compiler/passes/departures.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { companionsOf } from './companions.ts';
import { commented, type Dialect, indented, libraryCalls, printLines } from './infix.ts';
import type { Listing } from './listing.ts';
import { partsOf } from './parts.ts';
import { render } from './render.ts';
import {
  equilibriumOf,
  factsOf,
  headerOf,
  linesOf,
  type Request,
  type Routine,
  routineOf,
  routinesOf,
  slotsOf,
  slotsOfState,
  stateNamesOf,
} from './routine.ts';

const CELL: Dialect = {
  keyword: 'const',
  number: String,
  load: ({ array, index }) => `${array === 'drive' ? 'force' : array}[${index}]`,
  store: (index) => `f[${index}]`,
  call: libraryCalls((name) => `Math.${name}`, String),
};

export const inCamelCase = (name: string): string => name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

/** The `!` lets a module compile under `noUncheckedIndexedAccess` too. */
export function moduleDialect({ drive }: Blueprint): Dialect {
  return {
    ...CELL,
    load: ({ array, index }, name) =>
      name === 'omega' ? undefined : `${array === 'drive' ? drive.name : array}[${index}]!`,
  };
}

/** `step` is text to end with. */
export function typescriptModule(blueprint: Blueprint, request: Request, step: string): string {
  const routines = routinesOf(blueprint, request, 'reading');
  const equilibrium = equilibriumOf(blueprint, request);
  const dialect = moduleDialect(blueprint);
  const printed = ({ name, listing }: Routine, result: string): object => ({
    name: inCamelCase(name),
    body: printLines([...listing.setup, ...listing.body], { ...dialect, store: (index) => `${result}[${index}]` }),
  });
  return render('module.ts', {
    ...factsOf(blueprint, request),
    header: headerOf(blueprint, request, routines),
    routines: routines.map((routine) => ({ ...routine, ...printed(routine, 'f') })),
    companions: companionsOf(blueprint, request).map((own) => ({
      ...own,
      ...printed(own, own.result),
      about: commented(own.summary, ' *'),
    })),
    equilibrium: equilibrium && { ...equilibrium, body: printLines(equilibrium.lines, dialect) },
    step,
  });
}

function rowFunction(blueprint: Blueprint, { setup, body }: Listing, storeAt: number, checks?: object): string {
  const { facts } = blueprint;
  // Where the address of each array is in the table.
  const entries = new Map<string, number>();
  const element = (name: string, entry: number, offset: string = 'x'): string => {
    entries.set(name, entry);
    return `memory[${name} + ${offset}]`;
  };
  const dialect: Dialect = {
    ...CELL,
    load({ array, index }) {
      if (array === 'rates') return `rates[${index}]`;
      if (array === 'f') return element(`from${index}`, index);
      return element(
        `force${index}`,
        2 * facts.velocities.length + index,
        index < driveWidth(facts) ? 'x * forceStep' : 'x',
      );
    },
    store: (index) => element(`to${index}`, storeAt + index),
  };
  const printed = { setup: printLines(setup, dialect), body: printLines(body, dialect) };
  const names = [...entries].sort(([, a], [, b]) => a - b).map(([name, entry]) => `${name} = at[${entry}]`);
  const forced = printed.body.includes('forceStep');
  return render('row.ts', {
    ...checks,
    ...printed,
    forced,
    rates: forced || printed.setup !== '',
    addresses: range(Math.ceil(names.length / 4)).map((line) => names.slice(4 * line, 4 * line + 4).join(', ')),
  });
}

/** A `RowFunction`, as an expression that is both TypeScript and JavaScript. */
export function typescriptRow(blueprint: Blueprint, variant: Variant, style: Style): string {
  const facts = factsOf(blueprint);
  return rowFunction(blueprint, routineOf(blueprint, variant, style, 'speed').listing, facts.q, facts);
}

/** What `Kernel.parts` gives, likewise. */
export function typescriptParts(blueprint: Blueprint, variant: Variant, style: Style): string {
  const parts = partsOf(blueprint, variant, style).map(
    ({ name, listing, storeAt }) => `${name}: ${rowFunction(blueprint, listing, storeAt).trimEnd()},`,
  );
  return `{\n${indented(parts.join('\n'))}\n}`;
}

/** An `Equilibrium`, likewise. */
export function typescriptStart(blueprint: Blueprint): string {
  const lines = linesOf(inDepartures(blueprint.start(), blueprint.weights), slotsOfState(blueprint, true));
  const readsRates = lines.some((line) => line.kind === 'load' && line.array === 'rates');
  const defaults = readsRates && [1, ...Object.values(blueprint.facts.parameters ?? {})].join(', ');
  const thermalCount = blueprint.facts.thermal && stateNamesOf(blueprint).length;
  return render('start.ts', { defaults, thermalCount, body: printLines(lines, CELL) });
}

/** A kernel's `defaultRates`, likewise, if it has any. */
export function typescriptRates(blueprint: Blueprint): string | undefined {
  const { defaultRates } = blueprint;
  return (
    defaultRates &&
    render('rates.ts', { body: printLines(linesOf(defaultRates, slotsOf(blueprint, true, true)), CELL) })
  );
}
