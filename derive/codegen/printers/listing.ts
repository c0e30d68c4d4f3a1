/** A program as lines in no language yet: comments, loads, definitions and stores. Every target prints one of these. */
import { memo } from '../../../common/memo.ts';
import { isSetting, nodesOf, type Program } from '../../compiler/graph/graph.ts';
import { schedule } from './schedule.ts';
import { identifierOf, renumbered, type Statement, statementsOf, type Tree } from './statements.ts';

/** Where an input comes from. The single shear rate has the index 0. */
export interface Slot {
  readonly array: 'f' | 'drive' | 'rates' | 'parameters' | 'u' | 'weight' | 'halfway';
  readonly index: number;
}

/** Gives nothing for an input that stands under its own name. */
export type Slots = (input: string) => Slot | undefined;

export type Line =
  | { readonly kind: 'comment'; readonly text: string }
  | ({ readonly kind: 'load'; readonly name: string } & Slot)
  | { readonly kind: 'define'; readonly name: string; readonly tree: Tree }
  | { readonly kind: 'store'; readonly index: number; readonly tree: Tree };

export interface Listing {
  /** What depends on the rates and parameters alone, and so can stand outside a loop over cells. */
  readonly setup: readonly Line[];
  /** It loads every population before it stores any. */
  readonly body: readonly Line[];
}

/** `reading` keeps the order of the derivation, with the loads on top. `speed` schedules, and loads at first use. */
export type Order = 'reading' | 'speed';

/** Loads those of the names that are still `waiting`. */
function loadsFor(wanted: readonly string[], waiting: Map<string, Slot>): Line[] {
  const loads = wanted.flatMap((name) => {
    const slot = waiting.get(name);
    return slot && waiting.delete(name) ? { kind: 'load' as const, name, ...slot } : [];
  });
  const rank = ({ array }: Slot): number => ['rates', 'parameters', 'f', 'u', 'drive', 'weight'].indexOf(array);
  return loads.sort((a, b) => rank(a) - rank(b) || a.index - b.index);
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
  const inputs = new Set(nodesOf(program).flatMap((node) => (node.kind === 'input' ? node.name : [])));
  const isSetup = (name: string): boolean =>
    inputs.has(name) ? isSetting(name) : setup.some((earlier) => earlier.name === name);
  for (const statement of statementsOf(program)) {
    (!program.outputs.has(statement.name) && statement.reads.every(isSetup) ? setup : rest).push(statement);
  }
  const body = order === 'speed' ? schedule(rest) : rest.toSorted((a, b) => a.stage - b.stage);
  return { setupLength: setup.length, statements: renumbered([...setup, ...body]) };
}

/** Several targets print the same program. */
const arrangements = new WeakMap<Program, (order: Order) => ReturnType<typeof arranged>>();

export function listingOf(program: Program, order: Order, slotOf: Slots): Listing {
  const arrange = arrangements.get(program) ?? memo((wanted: Order) => arranged(program, wanted));
  arrangements.set(program, arrange);
  const { setupLength } = arrange(order);
  const statements = [...arrange(order).statements];
  const inputs = nodesOf(program).flatMap((node) => (node.kind === 'input' ? node.name : []));
  const waiting = new Map(
    inputs.flatMap((input) => {
      const slot = slotOf(input);
      return slot ? [[identifierOf(input), slot] as const] : [];
    }),
  );
  const read = new Set(statements.flatMap(({ reads }) => reads));
  const rates = inputs.filter(isSetting).map(identifierOf);
  const setup = [
    ...loadsFor(rates, waiting),
    ...statements.splice(0, setupLength).flatMap((statement) => linesOf(statement, read)),
  ];

  const lastLoad = order === 'speed' ? statements.findIndex(({ name }) => /^post\d+$/.test(name)) : 0;
  const body = statements.flatMap((statement, index): Line[] => {
    const loads = loadsFor(index === lastLoad ? [...read] : statement.reads, waiting);
    const heading: Line[] =
      statement.stage === statements[index - 1]?.stage
        ? []
        : [{ kind: 'comment', text: program.stages[statement.stage] }];
    return [...(order === 'speed' ? [...heading, ...loads] : [...loads, ...heading]), ...linesOf(statement, read)];
  });
  return { setup, body };
}
