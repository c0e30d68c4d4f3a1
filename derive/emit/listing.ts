/** A program as lines in no language yet: comments, loads, definitions and stores. Every target prints one of these. */
import type { Program } from '../graph/graph.ts';
import { AXES, type Axis } from '../scheme/monomial.ts';
import { schedule } from './schedule.ts';
import { type Statement, statementsOf, type Tree } from './statements.ts';

/** Where an input comes from. The single shear rate has the index 0. */
export interface Source {
  readonly array: 'f' | 'force' | 'rates' | 'u';
  readonly index: number;
}

export type Line =
  | { readonly kind: 'comment'; readonly text: string }
  | ({ readonly kind: 'load'; readonly name: string } & Source)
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

export function listingOf(program: Program, order: Order): Listing {
  const statements = statementsOf(program);
  const known = new Set(statements.map(({ name }) => name));
  const read = new Set(statements.flatMap(({ reads }) => reads));

  const invariant = new Set([...read].filter((name) => !known.has(name) && name.startsWith('omega')));
  const rates = [...invariant];
  for (const { name, reads } of statements) {
    if (!program.outputs.has(name) && reads.every((other) => invariant.has(other))) invariant.add(name);
  }
  const setup = [
    ...loadsFor(rates, known),
    ...statements.filter(({ name }) => invariant.has(name)).flatMap((statement) => linesOf(statement, read)),
  ];

  const rest = statements.filter(({ name }) => !invariant.has(name));
  const ordered = order === 'speed' ? schedule(rest) : rest.toSorted((a, b) => a.stage - b.stage);
  const firstStore = order === 'speed' ? ordered.findIndex(({ name }) => name.startsWith('post')) : 0;
  const body = ordered.flatMap((statement, index): Line[] => {
    const loads = loadsFor(index === firstStore ? [...read] : statement.reads, known);
    const heading: Line[] =
      statement.stage === ordered[index - 1]?.stage ? [] : [{ kind: 'comment', text: program.stages[statement.stage] }];
    return [...(order === 'speed' ? [...heading, ...loads] : [...loads, ...heading]), ...linesOf(statement, read)];
  });
  return { setup, body };
}
