/**
 * The flat tables that tell every back end what to do about the links of a block that cross a face or lead to another.
 *
 * Each link has a place in the mail. A row's step is: deliver the mail of the step before to its cells, collide, and
 * collect the terms of the next mail. There is one mail for each parity, so rows may be taken in any order in which a
 * row is never two steps ahead of a neighbour.
 */

/**
 * A row has a program for each of these sections, and then `INBOX`, which is added to the `MAIL` of their operations.
 * `PUSH` collects the links of inlets and moving walls. Those may differ from row to row, and the rest is still shared.
 */
export const DELIVER = 0;
export const COLLECT = 1;
export const PUSH = 2;
export const INBOX = 3;
export const ROW_FIELDS = 4;

/** An operation is `FIELDS` integers. It covers `LENGTH` cells from `X`, and as many places of the mail from `MAIL`. */
export const DIRECTION = 0;
export const X = 1;
export const LENGTH = 2;
export const MAIL = 3;
/** Whether a collected term is added to what the mail has already. */
export const ADDS = 4;
/** The index of the number, varying in time, that multiplies its constant, or −1. */
export const TIMED = 5;
export const CHANNEL = 6;
export const FIELDS = 7;

/** A stretch of the mail that goes to, or comes from, another block after every step. */
export interface Channel {
  readonly peer: number;
  readonly start: number;
  readonly length: number;
}

/** The links between one row and the faces whose traffic is counted. */
export interface Contacts {
  /** In the whole grid. */
  readonly row: number;
  /** For each run: face, direction, length, channel, and the mail of what the face sends and of what it takes. */
  readonly runs: Int32Array;
}
export const CONTACT_FIELDS = 6;

export interface LinkTables {
  /** `ROW_FIELDS` for each row. Like rows share a program. */
  readonly rows: Int32Array;
  /** The first operation of each program. It ends where the next begins. */
  readonly programs: Int32Array;
  readonly operations: Int32Array;
  /** For each operation, the weight of its term and its constant. */
  readonly coefficients: Float64Array;
  readonly timedConstants: readonly ((time: number) => number)[];
  readonly mailLength: number;
  readonly outgoing: readonly Channel[];
  readonly incoming: readonly Channel[];
  /** 1 for each row that collects mail for another block. */
  readonly sends: Uint8Array;
  readonly contacts: readonly Contacts[];
}

/** The constants that vary in time, for `steps` steps from `time`, one step after another. */
export function tabulateConstants({ timedConstants }: LinkTables, time: number, steps: number): Float64Array {
  const count = timedConstants.length;
  const table = new Float64Array(steps * count);
  for (let i = 0; i < table.length; i++) table[i] = timedConstants[i % count](time + Math.floor(i / count));
  return table;
}
