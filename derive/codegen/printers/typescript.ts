/** The TypeScript target: a module for other codes, and the functions that the runtime calls. */
import { range } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import { driveWidth } from '../../../common/species.ts';
import type { Style } from '../../compiler/collision.ts';
import { inDepartures } from '../../compiler/passes/departures.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { type Dialect, libraryCalls, printLines } from './infix.ts';
import type { Listing } from './listing.ts';
import { partsOf } from './parts.ts';
import { render } from './render.ts';
import {
  equilibriumOf,
  factsOf,
  headerOf,
  linesOf,
  type Request,
  routineOf,
  routinesOf,
  slotsOf,
  slotsOfState,
} from './routine.ts';

const CELL: Dialect = {
  keyword: 'const',
  number: String,
  load: ({ array, index }) => `${array === 'drive' ? 'force' : array}[${index}]`,
  store: (index) => `f[${index}]`,
  call: libraryCalls((name) => `Math.${name}`, String),
};

export function typescriptModule(blueprint: Blueprint, request: Request): string {
  const routines = routinesOf(blueprint, request, 'reading');
  const equilibrium = equilibriumOf(blueprint, request);
  // The `!` lets the module compile under `noUncheckedIndexedAccess` too.
  const dialect: Dialect = {
    ...CELL,
    load: ({ array, index }, name) =>
      name === 'omega' ? undefined : `${array === 'drive' ? blueprint.drive.name : array}[${index}]!`,
  };
  return render('module.ts', {
    ...factsOf(blueprint, request),
    header: headerOf(blueprint, request, routines),
    routines: routines.map((routine) => ({
      ...routine,
      name: routine.name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      body: printLines([...routine.listing.setup, ...routine.listing.body], dialect),
    })),
    equilibrium: equilibrium && { ...equilibrium, body: printLines(equilibrium.lines, dialect) },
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
  return `{\n${parts.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
}

/** An `Equilibrium`, likewise. */
export function typescriptStart(blueprint: Blueprint): string {
  const lines = linesOf(inDepartures(blueprint.start(), blueprint.weights), slotsOfState(blueprint, true));
  const readsRates = lines.some((line) => line.kind === 'load' && line.array === 'rates');
  const defaults = readsRates && [1, ...Object.values(blueprint.facts.parameters ?? {})].join(', ');
  return render('start.ts', { defaults, body: printLines(lines, CELL) });
}

/** A kernel's `defaultRates`, likewise, if it has any. */
export function typescriptRates(blueprint: Blueprint): string | undefined {
  const { defaultRates } = blueprint;
  return (
    defaultRates &&
    render('rates.ts', { body: printLines(linesOf(defaultRates, slotsOf(blueprint, true, true)), CELL) })
  );
}
