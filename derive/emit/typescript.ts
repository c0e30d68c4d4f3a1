/** The TypeScript target: a module for other codes, and the functions that the runtime calls. */
import { range } from '../../common/collections.ts';
import type { Variant } from '../../common/kernel.ts';
import type { Style } from '../collision.ts';
import { equilibriumForm } from '../forms/equilibrium.ts';
import { inDepartures } from '../passes/departures.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { type Dialect, printLines } from './infix.ts';
import { listingOf } from './listing.ts';
import { render } from './render.ts';
import { factsOf, headerOf, routineOf, routinesOf } from './routine.ts';

const CELL: Dialect = {
  keyword: 'const',
  number: String,
  load: ({ array, index }) => `${array}[${index}]`,
  store: (index) => `f[${index}]`,
};

/** The `!` lets the module compile under `noUncheckedIndexedAccess` too. */
const DROP_IN: Dialect = {
  ...CELL,
  load: ({ array, index }, name) => (name === 'omega' ? undefined : `${array}[${index}]!`),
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

export function typescriptModule(scheme: Scheme, style: Style): string {
  const routines = routinesOf(scheme, style, 'reading');
  return render('module.ts', {
    ...factsOf(scheme),
    header: headerOf(scheme, style, routines),
    fields: ['rho', ...scheme.axes.map((axis) => `u${axis}`)],
    routines: routines.map((routine) => ({
      ...routine,
      name: routine.name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase()),
      body: printLines([...routine.listing.setup, ...routine.listing.body], DROP_IN),
    })),
  });
}

/** A `RowFunction`, as an expression that is both TypeScript and JavaScript. */
export function typescriptRow(scheme: Scheme, variant: Variant, style: Style): string {
  const { listing } = routineOf(scheme, variant, style, 'speed');
  const q = scheme.velocities.length;
  return render('row.ts', {
    forced: variant.forced,
    directions: range(q).map((index) => ({ index, written: q + index })),
    forces: variant.forced ? scheme.axes.map((_, axis) => 2 * q + axis) : [],
    setup: printLines(listing.setup, ROW),
    body: printLines(listing.body, ROW),
  });
}

/** An `Equilibrium`, likewise. */
export function typescriptEquilibrium(scheme: Scheme): string {
  const { body } = listingOf(inDepartures(equilibriumForm(scheme), scheme.weights), 'reading');
  return render('equilibrium.ts', {
    body: printLines(
      body.filter(({ kind }) => kind !== 'comment'),
      CELL,
    ),
  });
}
