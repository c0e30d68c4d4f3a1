/**
 * The step in C. A sweep takes a run of cells along x, with a row of numbers for each source and each local.
 * Where nothing is in the way a row lies in the grid itself, and otherwise it is gathered or scattered through a buffer.
 */
import { groupBy } from '../../../../common/collections.ts';
import type { Step } from '../../step/index.ts';
import type { Offset, Way } from '../../step/patterns.ts';
import { type Access, type Block, localsOf, type Source, type Sweep, sourcesOf } from '../../step/sweep.ts';
import { SCALAR, vectorDialect } from '../c.ts';
import { halvesOf } from '../halves.ts';
import { commented, inLines, namesDefined, printLines } from '../infix.ts';
import { render } from '../render.ts';
import { factsOf } from '../routine.ts';
import { declaredInC } from './languages.ts';
import { blockListing, printBlock } from './lines.ts';
import { aboutStep, argumentsOf, HALF_SCALE, isHalf, sweepsOf, withAndWithout } from './signature.ts';

const declared = declaredInC(['mf_real', 'uint16_t', 'uint8_t']);

const isOwn = ({ offset, bounce }: Way): boolean => !bounce && !offset.some(Boolean);

function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** Numbers the rows of a sweep, and the offsets at which it looks. */
class Rows {
  /** The first rows are these, and then those of the sinks. */
  readonly gathered: readonly Access[];
  readonly accesses: readonly Access[];
  readonly flags: readonly (Source & { readonly kind: 'flag' })[];
  /** The cell itself comes first, and those of one row of the grid follow each other. */
  readonly offsets: readonly Offset[];
  readonly keys: readonly string[];

  constructor(sweep: Sweep, origin: Offset) {
    const sources = distinct(sourcesOf({ blocks: sweep.blocks.filter(({ link }) => !link) }));
    const grids = sources.filter((source) => source.kind === 'grid');
    this.gathered = [...groupBy(grids, ({ array }) => array).values()].flat();
    this.accesses = [...this.gathered, ...sweep.sinks.values()];
    this.flags = sources.filter((source) => source.kind === 'flag');
    const offsets = distinct([
      origin,
      ...this.accesses.flatMap(({ ways }) =>
        ways.flatMap(({ offset, bounce }) => (bounce ? [offset, bounce.link, bounce.offset] : [offset])),
      ),
      ...this.flags.map(({ offset }) => offset),
      ...sweep.blocks.flatMap(({ link }) => (link ? [link] : [])),
    ]);
    this.offsets = [...groupBy(offsets, (offset) => offset.slice(1).join()).values()].flat();
    const keysOf = (some: readonly Source[]): string[] => some.map((source) => JSON.stringify(source));
    this.keys = [
      ...new Set([...keysOf(this.gathered), ...sweep.sinks.keys(), ...localsOf(sweep), ...keysOf(this.flags)]),
    ];
  }

  /** Of a source, or of a local by its name. */
  of(source: Source | string): number {
    if (typeof source === 'string') return this.keys.indexOf(source);
    return this.keys.indexOf(source.kind === 'local' ? source.name : JSON.stringify(source));
  }

  at(offset: Offset): number {
    return this.offsets.findIndex((other) => other.join() === offset.join());
  }

  way({ slot, offset, bounce }: Way): string {
    const instead = bounce ? [this.at(bounce.link), bounce.slot, this.at(bounce.offset)] : [0, 0, 0];
    return `{${[slot, this.at(offset), ...instead].join(',')}}`;
  }
}

function settingIn({ cell }: Step, source: Source): string {
  if (source.kind !== 'setting') return 'omega';
  return `${source.array === 'drive' ? cell.blueprint.drive.name : source.array}[${source.index}]`;
}

/** A function that takes the rows a vector at a time. */
function vectorBlock(step: Step, block: Block, rows: Rows): object {
  const { form } = step.cell.style;
  const { setup, body, sources, locals } = blockListing(block, form === 'fast' ? 'speed' : 'reading');
  const { first, second, carriedCount } = halvesOf(body, form, locals.length, []);
  const dialect = vectorDialect(
    namesDefined(setup).concat('omega'),
    ({ array, index }) => {
      if (array === 'halfway') return `finishing[${index}]`;
      return array === 'f' ? `MF_ROW(${rows.of(sources[index])})` : `${settingIn(step, sources[index])} - zero`;
    },
    (index) => (index < locals.length ? `MF_ROW(${rows.of(locals[index])})` : `starting[${index - locals.length}]`),
  );
  return {
    setup: printLines(setup, { ...SCALAR, load: ({ index }) => settingIn(step, sources[index]), store: String }),
    first: printLines(first, dialect),
    second: printLines(second, dialect),
    carriedCount: Math.max(1, carriedCount),
    foresees: sources.some((source) => source.kind === 'grid' && source.array === 'f'),
  };
}

/** Few cells have such a link, so it takes them one by one. */
function linkBlock(step: Step, block: Block, rows: Rows): object {
  const row = (name: string): string => `at[${rows.of(name)}].part[1][lane]`;
  const read = (source: Source): string => {
    if (source.kind === 'local') return row(source.name);
    if (source.kind === 'flag') return `(cells[there] & ${source.mask}) == ${source.value}`;
    if (source.kind !== 'grid') return settingIn(step, source);
    const [{ slot, offset }] = source.ways;
    return `${source.array}[${slot} * run.volume + ${offset.some(Boolean) ? 'there' : 'mf_cell(&run, 0, lane)'}]`;
  };
  return { at: rows.at(block.link as Offset), body: printBlock(blockListing(block, 'reading'), SCALAR, read, row) };
}

function sweepContext(step: Step, sweep: Sweep): object {
  const rows = new Rows(sweep, step.cell.origin);
  const { accesses, gathered, offsets, flags } = rows;
  const spans = (first: number, end: number) =>
    [...groupBy([...accesses.keys()].slice(first, end), (row) => accesses[row].array)].map(([array, own]) => ({
      array,
      first: own[0],
      end: own[0] + own.length,
      half: isHalf(step, array),
    }));
  const [reads, writes] = [spans(0, gathered.length), spans(gathered.length, accesses.length)];
  const foreseen = [...reads.filter(({ array }) => array === 'f'), ...writes.filter(({ array }) => array === 'next')];
  const blocks = sweep.blocks.map((block, index) =>
    block.link
      ? { link: linkBlock(step, block, rows) }
      : { ...vectorBlock(step, block, rows), name: `${sweep.name}_${index}` },
  );
  const parities = step.cell.pattern.inPlace ? [0, 1] : [0];
  const byParity = (value: (parity: number) => number): string =>
    new Set(parities.map(value)).size > 1 ? `(odd ? ${value(1)} : ${value(0)})` : String(value(0));
  const all = argumentsOf(step, [sweep]);
  return {
    name: sweep.name,
    declared: inLines(all.map(declared)),
    names: all.map(({ name }) => name),
    offsets: inLines(offsets.map(([x, y = 0, z = 0]) => `{${x},${y},${z}}`)),
    offsetCount: offsets.length,
    ways: parities.map((parity) => inLines(accesses.map(({ ways }) => rows.way(ways[parity])))),
    writesOwn: byParity((parity) => Number([...sweep.sinks.values()].every(({ ways }) => isOwn(ways[parity])))),
    wayCount: accesses.length,
    rowCount: rows.keys.length,
    looks: byParity((parity) =>
      flags.length === 0 && accesses.every(({ ways }) => isOwn(ways[parity])) ? 1 : offsets.length,
    ),
    hasLinks: sweep.blocks.some(({ link }) => link),
    reads,
    writes,
    foreseen,
    flags: flags.map((flag) => ({ row: rows.of(flag), at: rows.at(flag.offset) })),
    blocks,
  };
}

export function stepInC(step: Step): string {
  const { blueprint, pattern } = step.cell;
  const procedures = step.procedures
    .flatMap((procedure) => withAndWithout(step, procedure))
    .map(({ name, about, sweeps, lacks }) => ({
      name,
      about: commented(about, '//'),
      declared: inLines(argumentsOf(step, sweeps).flatMap((own) => (own.name === lacks ? [] : declared(own)))),
      calls: sweeps.map((sweep) => ({
        name: sweep.name,
        passed: argumentsOf(step, [sweep])
          .map((own) => (own.name === lacks ? '0' : own.name))
          .join(', '),
      })),
    }));
  return (
    render('runs.c', { half: step.half && HALF_SCALE, software: render('half.c', {}) }) +
    render('step.c', {
      ...factsOf(blueprint),
      about: commented(aboutStep(step), '//'),
      inPlace: pattern.inPlace,
      stored: step.half ? 'uint16_t' : 'mf_real',
      sides: [0, 1, 2].map((axis) => (axis < blueprint.axes.length ? `size[${axis}]` : 1)).join(', '),
      sweeps: sweepsOf(step).map((sweep) => sweepContext(step, sweep)),
      procedures,
    })
  );
}
