/** The TypeScript target: a module for other codes, and the functions that the runtime calls. */
import { range } from '../../../common/collections.ts';
import type { Variant } from '../../../common/kernel.ts';
import type { Style } from '../../compiler/collision.ts';
import { inDepartures } from '../../compiler/passes/departures.ts';
import type { Blueprint } from '../blueprint/blueprint.ts';
import { type Dialect, libraryCalls, printLines } from './infix.ts';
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

const ROW: Dialect = {
  ...CELL,
  load: ({ array, index }) =>
    array === 'rates'
      ? `rates[${index}]`
      : array === 'f'
        ? `memory[from${index} + x]`
        : `memory[force${index} + x * forceStep]`,
  store: (index) => `memory[to${index} + x]`,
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

/** A `RowFunction`, as an expression that is both TypeScript and JavaScript. */
export function typescriptRow(blueprint: Blueprint, variant: Variant, style: Style): string {
  const { listing } = routineOf(blueprint, variant, style, 'speed');
  const facts = factsOf(blueprint);
  const read = (index: number): boolean =>
    listing.body.some((line) => line.kind === 'load' && line.array === 'drive' && line.index === index);
  return render('row.ts', {
    ...facts,
    forced: variant.forced,
    directions: range(facts.q).map((index) => ({ index, written: facts.q + index })),
    forces: range(facts.driveCount).flatMap((index) => (read(index) ? { index, entry: 2 * facts.q + index } : [])),
    setup: printLines(listing.setup, ROW),
    body: printLines(listing.body, ROW),
  });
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
