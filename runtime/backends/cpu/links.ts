/** Follows the programs of one row's links in JavaScript. c/links.c is its twin. `at` is as a row function takes it. */
import type { Reals } from '../../../common/kernel.ts';
import {
  ADDS,
  BY,
  DELIVER,
  DIRECTION,
  FIELDS,
  INBOX,
  LENGTH,
  MAIL,
  READ,
  ROW_FIELDS,
  TIMED,
  X,
} from '../../boundaries/links/tables.ts';
import type { Workspace } from './workspace.ts';

export class LinkRunner {
  private readonly work: Workspace;
  private readonly memory: Reals;
  private readonly at: Uint32Array;
  /** Where in the memory this thread keeps the first reading of a row. */
  private readonly readings: number;

  constructor(workspace: Workspace, thread: number, memory: Reals, at: Uint32Array) {
    const { readings, threads } = workspace;
    this.work = workspace;
    this.memory = memory;
    this.at = at;
    this.readings = readings.byteOffset / readings.BYTES_PER_ELEMENT + (thread * readings.length) / threads;
  }

  /** The row is `shift` reals on from `at`. */
  deliver(row: number, shift: number, parity: number): void {
    const { memory, at } = this;
    const { rows, programs, operations, mail } = this.work;
    const program = rows[ROW_FIELDS * row + DELIVER];
    const inbox = rows[ROW_FIELDS * row + INBOX] + parity * (mail.length / 2);
    for (let op = programs[program] * FIELDS, end = programs[program + 1] * FIELDS; op < end; op += FIELDS) {
      const cell = at[operations[op + DIRECTION]] + shift + operations[op + X];
      const place = inbox + operations[op + MAIL];
      if (operations[op + ADDS])
        for (let n = operations[op + LENGTH] - 1; n >= 0; n--) memory[cell + n] += mail[place + n];
      else for (let n = operations[op + LENGTH] - 1; n >= 0; n--) memory[cell + n] = mail[place + n];
    }
  }

  /** They last until those of another row are taken. */
  read(row: number, shift: number): void {
    const { rows, programs, operations, species, stencil } = this.work;
    const program = rows[ROW_FIELDS * row + READ];
    for (let op = programs[program] * FIELDS, end = programs[program + 1] * FIELDS; op < end; op += FIELDS) {
      const [own, to] = [
        species[operations[op + DIRECTION] - stencil.q],
        this.placeOf(operations[op + DIRECTION], shift),
      ];
      for (let x = operations[op + X], stop = x + operations[op + LENGTH]; x < stop; x++)
        this.memory[to + x] = this.total(own, shift + x) / (own[3] ? 1 + this.total(species[0], shift + x) : 1);
    }
  }

  collect(section: number, row: number, shift: number, parity: number, step: number): void {
    const { memory } = this;
    const { rows, programs, operations, coefficients, mail, timedConstants, timedCount } = this.work;
    const program = rows[ROW_FIELDS * row + section];
    const outbox = rows[ROW_FIELDS * row + INBOX] + (1 - parity) * (mail.length / 2);
    for (let index = programs[program], end = programs[program + 1]; index < end; index++) {
      const op = index * FIELDS;
      const cell = this.placeOf(operations[op + DIRECTION], shift) + operations[op + X];
      const by = operations[op + BY] < 0 ? -1 : this.placeOf(operations[op + BY], shift) + operations[op + X];
      const place = outbox + operations[op + MAIL];
      const factor = operations[op + TIMED] < 0 ? 1 : timedConstants[step * timedCount + operations[op + TIMED]];
      const weight = factor * coefficients[2 * index];
      const constant = factor * coefficients[2 * index + 1];
      for (let n = 0, length = operations[op + LENGTH], adds = operations[op + ADDS]; n < length; n++) {
        const value = (constant + weight * memory[cell + n]) * (by < 0 ? 1 : memory[by + n]);
        mail[place + n] = adds ? mail[place + n] + value : value;
      }
    }
  }

  /** Where the row has a population after its collision, or a reading. */
  private placeOf(source: number, shift: number): number {
    const { stencil, layout } = this.work;
    return source < stencil.q
      ? this.at[stencil.q + source] + shift
      : this.readings + (source - stencil.q) * layout.rowStride;
  }

  private total([first, count]: readonly number[], x: number): number {
    const { memory, at } = this;
    let total = 0;
    for (let i = this.work.stencil.q + first, end = i + count; i < end; i++) total += memory[at[i] + x];
    return total;
  }
}
