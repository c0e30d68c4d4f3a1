/** A block of a sweep as lines, and the names by which an index is made. */
import type { Offset } from '../../step/patterns.ts';
import type { Block, Source } from '../../step/sweep.ts';
import { type Dialect, printLines } from '../infix.ts';
import { type Line, type Listing, listingOf, type Order, type Slot } from '../listing.ts';
import { identifierOf } from '../statements.ts';

/** A load has the index of its source, and a store that of its local. */
export interface BlockListing extends Listing {
  readonly sources: readonly Source[];
  readonly locals: readonly string[];
}

export function blockListing({ program, sources, results }: Block, order: Order): BlockListing {
  const [inputs, outputs] = [[...sources.keys()], [...results.keys()]];
  const slotOf = (input: string): Slot | undefined => {
    const { kind } = sources.get(input) as Source;
    return kind === 'omega' ? undefined : { array: kind === 'setting' ? 'drive' : 'f', index: inputs.indexOf(input) };
  };
  const { setup, body } = listingOf(program, order, slotOf);
  const named = outputs.flatMap((output, index): Line[] =>
    /^post\d+$/.test(output) ? [] : [{ kind: 'store', index, tree: { kind: 'name', name: identifierOf(output) } }],
  );
  const renumbered = body.map((line) =>
    line.kind === 'store' ? { ...line, index: outputs.indexOf(`post${line.index}`) } : line,
  );
  return { setup, body: [...renumbered, ...named], sources: [...sources.values()], locals: [...results.values()] };
}

/** `read` gives the expression of a source, and `write` the place of a local. */
export function printBlock(
  { setup, body, sources, locals }: BlockListing,
  dialect: Omit<Dialect, 'load' | 'store'>,
  read: (source: Source) => string,
  write: (local: string) => string,
): string {
  return printLines([...setup, ...body], {
    ...dialect,
    load: ({ index }) => read(sources[index]),
    store: (index) => write(locals[index]),
  });
}

/** `x0`, `xm1`, `yp2`: the share of an index that comes from the neighbour so many cells along. */
export function offsetName(axis: string, step: number): string {
  return `${axis}${step === 0 ? '' : step < 0 ? 'm' : 'p'}${Math.abs(step)}`;
}

/** The index of the cell at an offset. */
export function indexAt(offset: Offset): string {
  return offset.map((step, axis) => offsetName('xyz'[axis], step)).join(' + ');
}
