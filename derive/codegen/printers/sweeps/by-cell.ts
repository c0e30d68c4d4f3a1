/** Prints what one cell does in a sweep, for the languages in which a cell has a thread or a turn of a loop. */
import { range } from '../../../../common/collections.ts';
import type { Step } from '../../step/index.ts';
import type { Offset, Place, Way } from '../../step/patterns.ts';
import { type Access, type Block, type Grid, localsOf, type Source, type Sweep } from '../../step/sweep.ts';
import { type Dialect, indented, namesDefined, wrap } from '../infix.ts';
import { blockListing, indexAt, offsetName, printBlock } from './lines.ts';

export interface Language {
  readonly dialect: Dialect;
  /** What goes before the name in the definition of an index. */
  readonly index: string;
  /** A coordinate as an index, which may be past 2³¹. */
  widen(coordinate: string): string;
  /** Declares variables that are set later. */
  declare(names: readonly string[]): string;
  choose(condition: string, yes: string, no: string): string;
  remainder(left: string, right: string): string;
  /** The byte of a cell, or the bits of it that are in a mask. */
  byte(index: string, mask?: number): string;
  read(array: Grid, index: string): string;
  write(array: Grid, index: string, value: string): string;
  setting(array: string, index: number): string;
  /** Whether a cell that is more than a wall acts as such. `condition` says that it is one. */
  acts(condition: string): string;
  /** Statements with names of their own, under a condition if there is one. */
  scope(statements: string, names: readonly string[], condition?: string): string;
  leave(condition: string): string;
  /** What lets a compiler forget the addresses that a cell has read from, and so free their registers. */
  readonly forget?: (indices: readonly string[]) => string;
}

export interface CellBody {
  /** The names of its indices, and of its locals. */
  readonly indices: readonly string[];
  readonly locals: readonly string[];
  readonly text: string;
}

const isSame = (a: Place, b: Place): boolean => a.slot === b.slot && a.offset.join() === b.offset.join();

function addressOf({ ways: [even, odd] }: Access, language: Language): string {
  const at = ({ slot, offset }: Place): string => `${slot === 0 ? '' : `${slot} * volume + `}${indexAt(offset)}`;
  const by = (way: Way): string =>
    way.bounce ? language.choose(`${language.byte(indexAt(way.bounce.link))} > 0`, at(way.bounce), at(way)) : at(way);
  return isSame(even, odd) ? by(even) : language.choose('odd', by(odd), by(even));
}

/** The shares of the indices that the code uses, around the periodic box. */
function indicesFor(code: string, dimensions: number, language: Language): [name: string, value: string][] {
  const sizes = range(dimensions).map((axis) => `n${'xyz'[axis]}`);
  const shares = sizes.flatMap((size, axis) => {
    const x = 'xyz'[axis];
    const found = [...code.matchAll(new RegExp(`\\b${x}([mp])(\\d+)\\b`, 'g'))];
    const steps = new Set([0, ...found.map(([, side, count]) => Number(count) * (side === 'm' ? -1 : 1))]);
    const beside = (step: number): string => {
      if (step === 0) return x;
      if (step === -1) return language.choose(`${x} == 0`, `${size} - 1`, `${x} - 1`);
      if (step === 1) return language.choose(`${x} + 1 == ${size}`, '0', `${x} + 1`);
      return language.remainder(step > 0 ? `${x} + ${step}` : `${x} + ${-step} * (${size} - 1)`, size);
    };
    return [...steps]
      .sort((a, b) => a - b)
      .map((step): [string, string] => [
        offsetName(x, step),
        [language.widen(beside(step)), ...sizes.slice(0, axis)].join(' * '),
      ]);
  });
  return [['volume', [language.widen('nx'), ...sizes.slice(1)].join(' * ')], ...shares];
}

/** It has the coordinates `x` …, the sides `nx` … and the arguments of the sweep. */
export function cellBody({ cell }: Step, sweep: Sweep, language: Language): CellBody {
  const { dialect } = language;
  const { comment = '//', end = ';', continuation = '', rename = String } = dialect;
  const byteAt = (offset: Offset, mask?: number): string => language.byte(indexAt(offset), mask);
  const read = (source: Source): string => {
    if (source.kind === 'grid') return language.read(source.array, addressOf(source, language));
    if (source.kind === 'local') return rename(source.name);
    if (source.kind === 'omega') return 'omega';
    if (source.kind === 'setting')
      return language.setting(source.array === 'drive' ? cell.blueprint.drive.name : source.array, source.index);
    const bits = byteAt(source.offset, source.mask === 255 ? undefined : source.mask);
    return language.choose(`${bits} == ${source.value}`, dialect.number(1), dialect.number(0));
  };
  const scoped = (block: Block): string => {
    const listing = blockListing(block, block.link || cell.style.form !== 'fast' ? 'reading' : 'speed');
    const names = namesDefined([...listing.setup, ...listing.body]).map((name) => rename(name));
    const condition = block.link && language.acts(`${byteAt(block.link)} > 1`);
    return language.scope(indented(printBlock(listing, dialect, read, rename)), names, condition);
  };
  const statement = (text: string): string => wrap(`${text}${end}`, continuation);
  const firstLink = [...sweep.blocks, { link: cell.origin }].findIndex(({ link }) => link);
  const [blocks, links] = [sweep.blocks.slice(0, firstLink), sweep.blocks.slice(firstLink)].map((some) =>
    some.map(scoped).join('\n'),
  );
  const stores = [...sweep.sinks].map(([name, sink]) =>
    statement(language.write(sink.array, addressOf(sink, language), rename(name))),
  );
  const indices = indicesFor(blocks + links + stores.join(), cell.origin.length, language);
  const locals = localsOf(sweep).map((name) => rename(name));
  const forget = language.forget?.(indices.flatMap(([name]) => (name.startsWith('x') ? name : []))) ?? '';
  const parts = [
    ...indices.map(([name, value]) => statement(`${language.index} ${name} = ${value}`.trimStart())),
    language.leave(`${byteAt(cell.origin)} > 0`),
    language.declare(locals),
    blocks,
    links && forget,
    links,
    `\n${comment} Store`,
    forget,
    ...stores,
  ];
  return { indices: indices.map(([name]) => name), locals, text: parts.filter(Boolean).join('\n') };
}
