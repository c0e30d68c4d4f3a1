/**
 * The flat tables that tell every back end what to do about a block's links.
 *
 * Each link has a place in the mail. A row's step is: deliver the mail of the step before to its cells, collect the
 * terms that are read before the collision, collide, and collect the other terms. There is one mail for each parity,
 * so rows may be taken in any order in which a row is never two steps ahead of a neighbour.
 */

/** A program has these sections, in this order. `SOLID` only lists the stretches of the row that are not fluid. */
export const DELIVER = 0;
export const BEFORE = 1;
export const AFTER = 2;
export const SOLID = 3;
export const SECTIONS = 4;

/** An operation is `FIELDS` integers. It covers `LENGTH` cells from `X`, and as many places of the mail from `MAIL`. */
export const DIRECTION = 0;
export const X = 1;
export const LENGTH = 2;
export const MAIL = 3;
export const START = 4;
export const CHANNEL = 5;
export const FIELDS = 6;

/** What a collected term is added to, if `START` is not the index of a constant that varies in time. */
export const FIXED_CONSTANT = -1;
export const EARLIER_TERMS = -2;

/** A stretch of the mail that goes to, or comes from, another block after every step. */
export interface Channel {
  readonly peer: number;
  readonly start: number;
  readonly length: number;
}

/** The links between one row and solids. */
export interface Contacts {
  /** In the whole grid. */
  readonly row: number;
  /** For each run: solid, direction, length, channel, and the mail of what the solid sends and of what it takes. */
  readonly runs: Int32Array;
}
export const CONTACT_FIELDS = 6;

export interface LinkTables {
  /** For each row, where its program is in `programs`, and what to add to its `MAIL`. Like rows share a program. */
  readonly rows: Int32Array;
  /** The first operation of each section of each program. A section ends where the next begins. */
  readonly programs: Int32Array;
  readonly operations: Int32Array;
  /** For each operation, the weight of its term and its fixed constant. */
  readonly coefficients: Float64Array;
  readonly timedConstants: readonly ((time: number) => number)[];
  readonly mailLength: number;
  readonly outgoing: readonly Channel[];
  readonly incoming: readonly Channel[];
  /** 1 for each row that collects mail for another block. */
  readonly sends: Uint8Array;
  readonly contacts: readonly Contacts[];
}

/** Visits the stretches of a row that are not fluid. */
export function forEachSolid(
  { rows, programs, operations }: Pick<LinkTables, 'rows' | 'programs' | 'operations'>,
  row: number,
  visit: (x: number, length: number) => void,
): void {
  const section = rows[2 * row] + SOLID;
  for (let op = programs[section] * FIELDS; op < programs[section + 1] * FIELDS; op += FIELDS) {
    visit(operations[op + X], operations[op + LENGTH]);
  }
}

/** The constants that vary in time, for `steps` steps from `time`, one step after another. */
export function tabulateConstants({ timedConstants }: LinkTables, time: number, steps: number): Float64Array {
  const count = timedConstants.length;
  const table = new Float64Array(steps * count);
  for (let i = 0; i < table.length; i++) table[i] = timedConstants[i % count](time + Math.floor(i / count));
  return table;
}
