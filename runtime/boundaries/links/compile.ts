/**
 * Compiles the links of one block into tables. Every block walks its own rows and those around it in the order of the
 * whole grid, so two blocks agree on the order of the mail between them without a word.
 */

import type { Box } from '../../grid/box.ts';
import { sizeOf } from '../../grid/box.ts';
import { type Domain, ownerOf } from '../../grid/domain.ts';
import type { Stencil } from '../../grid/layout.ts';
import type { LinkFinder, Run } from './find.ts';
import { Draft, Programs, runningTotals } from './programs.ts';
import {
  CHANNEL,
  type Channel,
  COLLECT,
  CONTACT_FIELDS,
  type Contacts,
  DELIVER,
  FIELDS,
  INBOX,
  type LinkTables,
  MAIL,
  PUSH,
  ROW_FIELDS,
} from './tables.ts';

/** A place in the mail, counted within its channel until the length of every channel is known. */
interface Address {
  readonly channel: number;
  readonly index: number;
}

const COPY = { adds: 0, timed: -1, weight: 1, factor: 0 };

class TableWriter {
  private readonly domain: Domain;
  private readonly stencil: Stencil;
  private readonly finder: LinkFinder;
  private readonly block: number;
  private readonly box: Box;
  private readonly rows: Int32Array;
  private readonly sends: Uint8Array;
  /** The rows that their neighbours may still add to. */
  private readonly open = new Map<number, Draft[]>();
  private readonly spare: Draft[][] = [];
  private readonly programs = new Programs();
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
    this.rows = new Int32Array(ROW_FIELDS * rows * planes);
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
    if (receiver === this.block) this.rows[ROW_FIELDS * row + INBOX] = this.channels[0].length;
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
    const section = terms.length === 1 && constant !== 0 ? PUSH : COLLECT;
    // Each operation has a term and a constant. One that is needed for its constant alone gives its term no weight.
    for (let i = 0; i < Math.max(terms.length, parts.length); i++) {
      const [{ direction, weight }, { factor, at }] = [
        terms[i] ?? { ...terms[0], weight: 0 },
        parts[i] ?? { factor: -0 },
      ];
      if (at && !this.timedConstants.has(at)) this.timedConstants.set(at, this.timedConstants.size);
      const timed = (at && this.timedConstants.get(at)) ?? -1;
      this.add(row, section, { direction, x: source[0], length }, address, {
        adds: Number(i > 0),
        timed,
        weight,
        factor,
      });
    }
  }

  private add(
    row: number,
    section: number,
    { direction, x, length }: Pick<Run, 'direction' | 'x' | 'length'>,
    { channel, index }: Address,
    { adds, timed, weight, factor }: typeof COPY = COPY,
  ): void {
    this.sectionsOf(row)[section].add([direction, x, length, index, adds, timed, channel], weight, factor);
  }

  private sectionsOf(row: number): Draft[] {
    let sections = this.open.get(row);
    if (!sections) {
      sections = this.spare.pop() ?? [DELIVER, COLLECT, PUSH].map(() => new Draft());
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
    const inbox = this.rows[ROW_FIELDS * row + INBOX];
    for (const [section, draft] of sections.entries()) {
      const program = draft.drain();
      for (let at = MAIL; at < program.operations.length; at += FIELDS) program.operations[at] -= inbox;
      this.rows[ROW_FIELDS * row + section] = this.programs.keep(section, program);
    }
    this.spare.push(sections);
  }

  private tables(): LinkTables {
    const starts = runningTotals(this.channels.map(({ length }) => length));
    const { programs, operations, coefficients } = this.programs.tables();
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

export function compileLinks(domain: Domain, stencil: Stencil, finder: LinkFinder, block: number): LinkTables {
  return new TableWriter(domain, stencil, finder, block).compile();
}
