/** A program as lines in no language yet: comments, loads, definitions and stores. Every target prints one of these. */
import type { Program } from '../graph/graph.ts';
import { AXES, type Axis } from '../scheme/monomial.ts';
import { schedule } from './schedule.ts';
import { renumbered, type Statement, statementsOf, type Tree } from './statements.ts';

/** Where an input comes from. The single shear rate has the index 0. */
export interface Slot {
  readonly array: 'f' | 'force' | 'rates' | 'u';
  readonly index: number;
}

export type Line =
  | { readonly kind: 'comment'; readonly text: string }
  | ({ readonly kind: 'load'; readonly name: string } & Slot)
  | { readonly kind: 'define'; readonly name: string; readonly tree: Tree }
  | { readonly kind: 'store'; readonly index: number; readonly tree: Tree };

export interface Listing {
  /** What depends on the rates alone, and so can stand outside a loop over cells. */
  readonly setup: readonly Line[];
  /** It loads every population before it stores any. */
  readonly body: readonly Line[];
}

/** `reading` keeps the order of the derivation, with the loads on top. `speed` schedules, and loads at first use. */
export type Order = 'reading' | 'speed';

function loadOf(name: string): Line[] {
  const [, stem, suffix] = /^(f|F|omega|u)(\d*|[xyz])$/.exec(name) ?? [];
  const array = ({ f: 'f', F: 'force', omega: 'rates', u: 'u' } as const)[stem];
  const axis = AXES.indexOf(suffix as Axis);
  return array ? [{ kind: 'load', name, array, index: axis < 0 ? Number(suffix) : axis }] : [];
}

/** Loads those of the names that are not yet known. */
function loadsFor(wanted: readonly string[], known: Set<string>): Line[] {
  const names = [...new Set(wanted)].filter((name) => !known.has(name));
  for (const name of names) known.add(name);
  const key = (line: Line): string => (line.kind === 'load' ? line.array + String(line.index).padStart(3) : '');
  return names.flatMap(loadOf).sort((a, b) => (key(a) < key(b) ? -1 : 1));
}

function linesOf({ name, tree }: Statement, read: ReadonlySet<string>): Line[] {
  const direction = /^post(\d+)$/.exec(name)?.[1];
  if (!direction) return [{ kind: 'define', name, tree }];
  const index = Number(direction);
  if (!read.has(name)) return [{ kind: 'store', index, tree }];
  return [
    { kind: 'define', name, tree },
    { kind: 'store', index, tree: { kind: 'name', name } },
  ];
}

/** How many statements at the start depend on the rates alone, and all of them in their final order. */
function arranged(program: Program, order: Order): { setupLength: number; statements: Statement[] } {
  const [setup, rest]: Statement[][] = [[], []];
  const isSetup = (name: string): boolean => /^omega\d*$/.test(name) || setup.some((earlier) => earlier.name === name);
  for (const statement of statementsOf(program)) {
    (!program.outputs.has(statement.name) && statement.reads.every(isSetup) ? setup : rest).push(statement);
  }
  const body = order === 'speed' ? schedule(rest) : rest.toSorted((a, b) => a.stage - b.stage);
  return { setupLength: setup.length, statements: renumbered([...setup, ...body]) };
}

export function listingOf(program: Program, order: Order): Listing {
  const { setupLength, statements } = arranged(program, order);
  const known = new Set(statements.map(({ name }) => name));
  const read = new Set(statements.flatMap(({ reads }) => reads));
  const rates = [...read].filter((name) => name.startsWith('omega'));
  const setup = [
    ...loadsFor(rates, known),
    ...statements.splice(0, setupLength).flatMap((statement) => linesOf(statement, read)),
  ];

  const lastLoad = order === 'speed' ? statements.findIndex(({ name }) => name.startsWith('post')) : 0;
  const body = statements.flatMap((statement, index): Line[] => {
    const loads = loadsFor(index === lastLoad ? [...read] : statement.reads, known);
    const heading: Line[] =
      statement.stage === statements[index - 1]?.stage
        ? []
        : [{ kind: 'comment', text: program.stages[statement.stage] }];
    return [...(order === 'speed' ? [...heading, ...loads] : [...loads, ...heading]), ...linesOf(statement, read)];
  });
  return { setup, body };
}
