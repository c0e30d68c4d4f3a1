/** Steps rows in JavaScript, around the row function of `ts` or `wasm`. native/driver.c is its twin. */
import type { Reals } from '../../common/kernel.ts';
import { roundUp } from '../grid/box.ts';
import { planeOf, rowOf } from '../grid/layout.ts';
import {
  AFTER,
  BEFORE,
  DELIVER,
  DIRECTION,
  EARLIER_TERMS,
  FIELDS,
  FIXED_CONSTANT,
  forEachSolid,
  LENGTH,
  MAIL,
  START,
  X,
} from '../grid/tables.ts';
import { type Schedule, TASK_FIELDS } from './schedule.ts';
import { FAULT_FIELDS, reals, viewOf, type Workspace } from './workspace.ts';

/** A schedule, taken `repeats` times from step `first` of a batch. */
export interface Pass {
  readonly schedule: Schedule;
  readonly first: number;
  readonly repeats: number;
  /** Of the batch. The step after its last only delivers. */
  readonly steps: number;
  readonly parity: number;
  readonly forceStep: 0 | 1;
}

/** A row function that knows its memory and its rates. */
export type Collide = (at: Uint32Array, count: number, forceStep: 0 | 1) => boolean;

export function memoryOf(workspace: Workspace): Reals {
  return viewOf(workspace, 0, workspace.forcesAt + reals(workspace.forceLayout));
}

export class Driver {
  private readonly work: Workspace;
  private readonly thread: number;
  private readonly collide: Collide;
  private readonly memory: Reals;
  /** Where the current row reads and writes each direction, and finds each component of the force. */
  private readonly at: Uint32Array;
  private readonly opposite: Int32Array;
  private step = 0;
  private parity = 0;
  private program = 0;
  private inbox = 0;
  private outbox = 0;

  constructor(workspace: Workspace, thread: number, collide: Collide) {
    this.work = workspace;
    this.thread = thread;
    this.collide = collide;
    this.memory = memoryOf(workspace);
    this.at = new Uint32Array(2 * workspace.stencil.q + workspace.dimensions);
    this.opposite = Int32Array.from(workspace.stencil.opposite);
  }

  /** For a thread that is alone. */
  run(pass: Pass): void {
    for (let phase = 0; phase < pass.repeats * pass.schedule.phases; phase++) this.runList(pass, phase, 0);
  }

  /** `phase` counts on through the repeats. */
  runList(pass: Pass, phase: number, list: number): void {
    const { depth, phases, tasks, starts } = pass.schedule;
    const index = (phase % phases) * this.work.threads + list;
    for (let task = starts[index]; task < starts[index + 1]; task += TASK_FIELDS) {
      this.step = pass.first + Math.floor(phase / phases) * depth + tasks[task];
      this.parity = (pass.parity + this.step) & 1;
      this.stepRows(pass, tasks[task + 1], tasks[task + 2], tasks[task + 3]);
    }
  }

  private stepRows({ steps, forceStep }: Pass, k: number, from: number, to: number): void {
    const { rows, mail, layout, stencil } = this.work;
    const [length, rowCount] = layout.size;
    const mailLength = mail.length / 2;
    for (let j = from; j < to; j++) {
      // Away from the edges of a plane, every address is one row further than it was.
      if (j === from || j <= stencil.reach || j >= rowCount - stencil.reach) this.aim(j, k, forceStep);
      else this.aimAtNext(forceStep);
      const row = j + rowCount * k;
      this.program = rows[2 * row];
      this.inbox = rows[2 * row + 1] + this.parity * mailLength;
      this.outbox = rows[2 * row + 1] + (1 - this.parity) * mailLength;

      if (this.parity) this.wrap(1, 2);
      if (this.step > 0) this.deliver();
      if (this.step < steps) {
        this.collect(BEFORE, 0);
        if (!this.collide(this.at, length, forceStep)) this.inspect(j, k);
        this.collect(AFTER, stencil.q);
      }
      if (this.parity) this.wrap(2, 1);
    }
  }

  private aim(j: number, k: number, forceStep: number): void {
    const { at, parity, opposite } = this;
    const { layout, forceLayout, stencil, dimensions, lanes, populationsAt, forcesAt, uniformForces } = this.work;
    const { q } = stencil;
    const place = (direction: number): number =>
      populationsAt +
      planeOf(layout, stencil, direction, parity, k) * layout.planeStride +
      rowOf(layout, stencil, direction, parity, j) -
      parity * stencil.velocities[direction][0];
    for (let i = 0; i < q; i++) at[i] = place(i);
    for (let i = 0; i < q; i++) at[q + i] = opposite[i] < q ? at[opposite[i]] : place(opposite[i]);
    const { origin, planeStride, rowStride, slotStride } = forceLayout;
    for (let axis = 0; axis < dimensions; axis++) {
      at[2 * q + axis] = forceStep
        ? forcesAt + origin + k * planeStride + j * rowStride + axis * slotStride
        : uniformForces.byteOffset / uniformForces.BYTES_PER_ELEMENT + (this.step * dimensions + axis) * lanes;
    }
  }

  private aimAtNext(forceStep: number): void {
    const { at } = this;
    const { layout, forceLayout, stencil } = this.work;
    const { rowStride } = layout;
    const count = 2 * stencil.q;
    for (let i = 0; i < count; i++) at[i] += rowStride;
    if (forceStep) for (let i = count; i < at.length; i++) at[i] += forceLayout.rowStride;
  }

  /** Copies between the ends of a row and its padding. The arguments say which field of a triple is which. */
  private wrap(target: number, source: number): void {
    const { memory, at } = this;
    const { wraps } = this.work;
    for (let i = 0; i < wraps.length; i += 3)
      memory[at[wraps[i]] + wraps[i + target]] = memory[at[wraps[i]] + wraps[i + source]];
  }

  private deliver(): void {
    const { memory, at, program } = this;
    const { programs, operations, mail } = this.work;
    const end = programs[program + DELIVER + 1] * FIELDS;
    for (let op = programs[program + DELIVER] * FIELDS; op < end; op += FIELDS) {
      const cell = at[operations[op + DIRECTION]] + operations[op + X];
      const place = this.inbox + operations[op + MAIL];
      for (let n = operations[op + LENGTH] - 1; n >= 0; n--) memory[cell + n] = mail[place + n];
    }
  }

  /** `side` is 0 for populations as they are read, and Q for them as they are written. */
  private collect(section: number, side: number): void {
    const { memory, at, program } = this;
    const { programs, operations, coefficients, mail, timedConstants, timedCount } = this.work;
    for (let index = programs[program + section]; index < programs[program + section + 1]; index++) {
      const op = index * FIELDS;
      const cell = at[side + operations[op + DIRECTION]] + operations[op + X];
      const place = this.outbox + operations[op + MAIL];
      const length = operations[op + LENGTH];
      const start = operations[op + START];
      const weight = coefficients[2 * index];
      if (start === EARLIER_TERMS) {
        for (let n = 0; n < length; n++) mail[place + n] += weight * memory[cell + n];
      } else {
        const constant =
          start === FIXED_CONSTANT ? coefficients[2 * index + 1] : timedConstants[this.step * timedCount + start];
        for (let n = 0; n < length; n++) mail[place + n] = constant + weight * memory[cell + n];
      }
    }
  }

  /** Solid cells and the lanes past a row's end compute nonsense that no fluid reads. Only a fluid cell is a fault. */
  private inspect(j: number, k: number): void {
    const { memory, step } = this;
    const { layout, stencil, lanes } = this.work;
    const fault = this.work.faults.subarray(this.thread * FAULT_FIELDS);
    if (step > fault[0]) return;
    const written = this.at.subarray(stencil.q, 2 * stencil.q);
    const clear = (from: number, to: number): void => {
      for (const start of written) memory.fill(0, start + from, start + to);
    };
    const [length] = layout.size;
    clear(length, roundUp(length, lanes));
    forEachSolid(this.work, j + layout.size[1] * k, (x, count) => clear(x, x + count));
    if ((step - fault[0] || k - fault[1] || j - fault[2]) > 0) return;
    for (let x = 0; x < length; x++) {
      const density = written.reduce((sum, start) => sum + memory[start + x], 1);
      if (density > 0 && density < Number.POSITIVE_INFINITY) continue;
      fault.set([step, k, j, x]);
      return;
    }
  }
}
