/**
 * A sweep is what every fluid cell of a grid does, as data: programs that run in turn, where their inputs come from,
 * and where their results go. The step, its start and its adjoint are all sweeps, and a printer knows no more of them.
 */
import { Graph, NOTHING, nodesOf, type Program, type Value } from '../../compiler/graph/graph.ts';
import type { Offset, Way } from './patterns.ts';

/** The arrays that have slots of one number for each cell, in the order in which functions take them. */
export const GRIDS = ['f', 'next', 'weight', 'back', 'inputs', 'fields', 'gradients', 'spare', 'state'] as const;
export type Grid = (typeof GRIDS)[number];

export interface Access {
  readonly kind: 'grid';
  readonly array: Grid;
  /** In an even step, and in an odd one. */
  readonly ways: readonly [Way, Way];
}

export type Source =
  | Access
  /** What an earlier block has left. */
  | { readonly kind: 'local'; readonly name: string }
  | { readonly kind: 'setting'; readonly array: 'drive' | 'parameters'; readonly index: number }
  | { readonly kind: 'omega' }
  /** 1 if the byte of the cell at an offset has this value in the bits of the mask, and 0 if not. */
  | { readonly kind: 'flag'; readonly offset: Offset; readonly mask: number; readonly value: number };

export interface Block {
  readonly program: Program;
  /** For each input of the program. */
  readonly sources: ReadonlyMap<string, Source>;
  /** For each output, the local that it sets. */
  readonly results: ReadonlyMap<string, string>;
  /** If given, the block changes nothing unless the cell at the end of this link is more than a wall at rest. */
  readonly link?: Offset;
}

export interface Sweep {
  readonly name: string;
  readonly blocks: readonly Block[];
  /** Where locals are stored, once every block has run. */
  readonly sinks: ReadonlyMap<string, Access>;
}

/** What a user calls. Each sweep ends in every cell before the next begins. */
export interface Procedure {
  readonly name: string;
  readonly about: string;
  readonly sweeps: readonly Sweep[];
}

export const local = (name: string): Source => ({ kind: 'local', name });

export const accessOf = (array: Grid, way: Way): Access => ({ kind: 'grid', array, ways: [way, way] });

/** 1 where the link leads to a fluid cell. */
export const isOpen = (offset: Offset): Source => ({ kind: 'flag', offset, mask: 255, value: 0 });

export function inputsOf(program: Pick<Program, 'outputs'>): string[] {
  return nodesOf(program).flatMap((node) => (node.kind === 'input' ? node.name : []));
}

export function blockOf(
  program: Program,
  sourceOf: (input: string) => Source,
  results: Iterable<readonly [output: string, local: string]>,
): Block {
  return {
    program,
    sources: new Map(inputsOf(program).map((input) => [input, sourceOf(input)])),
    results: new Map(results),
  };
}

/** Builds a block from values that each bring their source along. */
export class BlockBuilder {
  readonly graph: Graph = new Graph();
  readonly heading: string;
  private readonly sources = new Map<string, Source>();

  constructor(heading: string) {
    this.heading = heading;
  }

  input(name: string, source: Source): Value {
    this.sources.set(name, source);
    return this.graph.input(name);
  }

  named(value: Value, name: string): Value {
    return this.graph.label(this.graph.settle(value), name, this.heading);
  }

  finish(results: readonly (readonly [local: string, Value])[]): Block {
    const program = this.graph.finish(
      results.map(([, value], index) => [`post${index}`, value]),
      [this.heading],
    );
    return blockOf(
      program,
      (input) => this.sources.get(input) as Source,
      results.map(([name], index) => [`post${index}`, name]),
    );
  }
}

/** Sets locals to their sources, or to 0 where they have none. */
export function copying(heading: string, locals: Iterable<readonly [string, Source | undefined]>): Block {
  const builder = new BlockBuilder(heading);
  return builder.finish(
    [...locals].map(([name, source], index) => [name, source ? builder.input(`given${index}`, source) : NOTHING]),
  );
}

/** Leaves out whatever no sink needs. */
export function sweepOf(name: string, all: readonly Block[], sinks: ReadonlyMap<string, Access>): Sweep {
  const needed = new Set(sinks.keys());
  const blocks = all.toReversed().flatMap(({ program, sources, results, link }): Block[] => {
    const kept = new Map([...results].filter(([, result]) => needed.has(result)));
    if (kept.size === 0) return [];
    const outputs = new Map([...program.outputs].filter(([output]) => kept.has(output)));
    const block = blockOf({ ...program, outputs }, (input) => sources.get(input) as Source, kept);
    if (!link) for (const result of kept.values()) needed.delete(result);
    for (const source of block.sources.values()) if (source.kind === 'local') needed.add(source.name);
    return [{ ...block, link }];
  });
  return { name, blocks: blocks.reverse(), sinks };
}

export function sourcesOf({ blocks }: Pick<Sweep, 'blocks'>): Source[] {
  return blocks.flatMap(({ sources }) => [...sources.values()]);
}

export function localsOf({ blocks }: Sweep): string[] {
  return [...new Set(blocks.flatMap(({ results }) => [...results.values()]))];
}
