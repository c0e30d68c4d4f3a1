/**
 * Compiles the links of one block into tables. Every block walks its own rows and those around it in the order of the
 * whole grid, so two blocks agree on the order of the mail between them without a word.
 */

import type { Box } from '../../grid/box.ts';
import { sizeOf } from '../../grid/box.ts';
import { type Domain, ownerOf } from '../../grid/domain.ts';
import type { Stencil } from '../../grid/layout.ts';
import type { LinkFinder, Run } from './find.ts';
import {
  CHANNEL,
  type Channel,
  COLLECT,
  CONTACT_FIELDS,
  type Contacts,
  DELIVER,
  FIELDS,
  type LinkTables,
  MAIL,
  SECTIONS,
} from './tables.ts';

/** A place in the mail, counted within its channel until the length of every channel is known. */
interface Address {
  readonly channel: number;
  readonly index: number;
}

/** Operations as they are gathered. An outlet has hundreds for each row, so a finished row hands its sections on. */
class Section {
  length = 0;
  operations: Int32Array = new Int32Array(FIELDS);
  coefficients: Float64Array = new Float64Array(2);

  /** Gives the index of a new operation. */
  extend(): number {
    if (2 * this.length === this.coefficients.length) {
      this.operations = joined(Int32Array, [this.operations, this.operations]);
      this.coefficients = joined(Float64Array, [this.coefficients, this.coefficients]);
    }
    return this.length++;
  }
}

const COPY = { adds: 0, timed: -1, weight: 1, factor: 0 };

interface Program {
  readonly lengths: readonly number[];
  readonly operations: Int32Array;
  readonly coefficients: Float64Array;
}

function same(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return a.length === b.length;
}

function joined<T extends Int32Array | Float64Array>(Type: new (length: number) => T, parts: readonly T[]): T {
  const starts = runningTotals(parts.map(({ length }) => length));
  const whole = new Type(starts[parts.length]);
  for (const [i, part] of parts.entries()) whole.set(part, starts[i]);
  return whole;
}

class TableWriter {
  private readonly domain: Domain;
  private readonly stencil: Stencil;
  private readonly finder: LinkFinder;
  private readonly block: number;
  private readonly box: Box;
  private readonly rows: Int32Array;
  private readonly sends: Uint8Array;
  /** The rows that their neighbours may still add to. */
  private readonly open = new Map<number, Section[]>();
  private readonly spare: Section[][] = [];
  private readonly programs: Program[] = [];
  /** The first channel is the block's mail to itself. */
  private readonly channels: { from: number; to: number; length: number }[];
  private readonly timedConstants = new Map<(time: number) => number, number>();
  private readonly contacts: Contacts[] = [];

  constructor(domain: Domain, stencil: Stencil, finder: LinkFinder, block: number) {
    this.domain = domain;
    this.stencil = stencil;
    this.finder = finder;
    this.block = block;
    this.box = domain.blocks[block];
    const [, rows, planes] = sizeOf(this.box);
    this.rows = new Int32Array(2 * rows * planes);
    this.sends = new Uint8Array(rows * planes);
    this.channels = [{ from: block, to: block, length: 0 }];
  }

  compile(): LinkTables {
    const { from, to } = this.box;
    const { reach } = this.stencil;
    const unfinished = new Set(Array.from({ length: to[2] - from[2] }, (_, k) => from[2] + k));
    const rows = this.withHalo(1);
    for (const k of this.withHalo(2)) {
      for (const j of rows) this.visitRow(j, k);
      // The first planes of the grid stay open, as the last may wrap around to them.
      if (k >= 2 * reach && unfinished.delete(k - reach)) this.finishPlane(k - reach);
    }
    for (const k of unfinished) this.finishPlane(k);
    return this.tables();
  }

  private withHalo(axis: number): number[] {
    const { reach } = this.stencil;
    const start = this.box.from[axis] - reach;
    const indices = Array.from({ length: this.box.to[axis] + reach - start }, (_, i) => start + i);
    const located = new Set(indices.map((index) => this.finder.locate(axis, index)));
    return [...located].filter((index) => index >= 0).sort((a, b) => a - b);
  }

  private rowIndex(j: number, k: number): number {
    const { from, to } = this.box;
    return j - from[1] + (to[1] - from[1]) * (k - from[2]);
  }

  private visitRow(j: number, k: number): void {
    const receiver = ownerOf(this.domain, j, k);
    const row = this.rowIndex(j, k);
    if (receiver === this.block) this.rows[2 * row + 1] = this.channels[0].length;
    const contacts: number[] = [];
    for (const run of this.finder.runs(j, k)) {
      const sender = ownerOf(this.domain, run.source[1], run.source[2]);
      if (sender !== this.block && receiver !== this.block) continue;
      const address = this.reserve(sender, receiver, run.length);
      if (sender === this.block) this.collect(run, address, receiver !== sender);
      if (receiver !== this.block) continue;
      this.add(row, DELIVER, run, address);
      if (run.rule.face === undefined) continue;
      // What the face takes is collected as a link that is never delivered.
      const taken = this.reserve(receiver, receiver, run.length);
      this.add(row, COLLECT, { ...run, direction: this.stencil.opposite[run.direction] }, taken);
      contacts.push(run.rule.face, run.direction, run.length, address.channel, address.index, taken.index);
    }
    if (contacts.length > 0) this.contacts.push({ row: j + this.domain.size[1] * k, runs: Int32Array.from(contacts) });
  }

  private reserve(from: number, to: number, length: number): Address {
    let channel = this.channels.findIndex((other) => other.from === from && other.to === to);
    if (channel < 0) channel = this.channels.push({ from, to, length: 0 }) - 1;
    const index = this.channels[channel].length;
    this.channels[channel].length += length;
    return { channel, index };
  }

  private collect({ rule, source, length }: Run, address: Address, abroad: boolean): void {
    const row = this.rowIndex(source[1], source[2]);
    if (abroad) this.sends[row] = 1;
    const { terms, constant } = rule;
    const parts = typeof constant === 'number' ? [{ factor: constant, at: undefined }] : constant;
    // Each operation has a term and a constant. One that is needed for its constant alone gives its term no weight.
    for (let i = 0; i < Math.max(terms.length, parts.length); i++) {
      const [{ direction, weight }, { factor, at }] = [
        terms[i] ?? { ...terms[0], weight: 0 },
        parts[i] ?? { factor: -0 },
      ];
      if (at && !this.timedConstants.has(at)) this.timedConstants.set(at, this.timedConstants.size);
      const timed = (at && this.timedConstants.get(at)) ?? -1;
      this.add(row, COLLECT, { direction, x: source[0], length }, address, {
        adds: Number(i > 0),
        timed,
        weight,
        factor,
      });
    }
  }

  private add(
    row: number,
    kind: number,
    { direction, x, length }: Pick<Run, 'direction' | 'x' | 'length'>,
    { channel, index }: Address,
    { adds, timed, weight, factor }: typeof COPY = COPY,
  ): void {
    const section = this.sectionsOf(row)[kind];
    const at = section.extend();
    const fields = [direction, x, length, index, adds, timed, channel];
    for (let field = 0; field < FIELDS; field++) section.operations[at * FIELDS + field] = fields[field];
    section.coefficients[2 * at] = weight;
    section.coefficients[2 * at + 1] = factor;
  }

  private sectionsOf(row: number): Section[] {
    let sections = this.open.get(row);
    if (!sections) {
      sections = this.spare.pop() ?? Array.from({ length: SECTIONS }, () => new Section());
      this.open.set(row, sections);
    }
    return sections;
  }

  private finishPlane(k: number): void {
    for (let j = this.box.from[1]; j < this.box.to[1]; j++) this.finishRow(this.rowIndex(j, k));
  }

  private finishRow(row: number): void {
    const sections = this.sectionsOf(row);
    this.open.delete(row);
    const lengths = sections.map(({ length }) => length);
    const operations = joined(
      Int32Array,
      sections.map((part) => part.operations.subarray(0, part.length * FIELDS)),
    );
    const coefficients = joined(
      Float64Array,
      sections.map((part) => part.coefficients.subarray(0, part.length * 2)),
    );
    for (const section of sections) section.length = 0;
    this.spare.push(sections);
    for (let at = MAIL; at < operations.length; at += FIELDS) operations[at] -= this.rows[2 * row + 1];
    const last = this.programs.at(-1);
    if (
      !last ||
      !same(last.lengths, lengths) ||
      !same(last.operations, operations) ||
      !same(last.coefficients, coefficients)
    ) {
      this.programs.push({ lengths, operations, coefficients });
    }
    this.rows[2 * row] = (this.programs.length - 1) * SECTIONS;
  }

  private tables(): LinkTables {
    const starts = runningTotals(this.channels.map(({ length }) => length));
    const programs = runningTotals(this.programs.flatMap(({ lengths }) => lengths));
    const operations = joined(
      Int32Array,
      this.programs.map((program) => program.operations),
    );
    const coefficients = joined(
      Float64Array,
      this.programs.map((program) => program.coefficients),
    );
    for (let at = 0; at < operations.length; at += FIELDS) operations[at + MAIL] += starts[operations[at + CHANNEL]];
    for (const { runs } of this.contacts) {
      for (let at = 0; at < runs.length; at += CONTACT_FIELDS) runs[at + 4] += starts[runs[at + 3]];
    }
    const channels = (peer: 'from' | 'to'): Channel[] =>
      this.channels
        .map((channel, index) => ({ peer: channel[peer], start: starts[index], length: channel.length }))
        .filter((channel) => channel.peer !== this.block);
    return {
      rows: this.rows,
      programs,
      operations,
      coefficients,
      timedConstants: [...this.timedConstants.keys()],
      mailLength: starts[starts.length - 1],
      outgoing: channels('to'),
      incoming: channels('from'),
      sends: this.sends,
      contacts: this.contacts,
    };
  }
}

/** From 0 to the sum of all. */
function runningTotals(lengths: readonly number[]): Int32Array {
  const totals = new Int32Array(lengths.length + 1);
  for (const [i, length] of lengths.entries()) totals[i + 1] = totals[i] + length;
  return totals;
}

export function compileLinks(domain: Domain, stencil: Stencil, finder: LinkFinder, block: number): LinkTables {
  return new TableWriter(domain, stencil, finder, block).compile();
}
