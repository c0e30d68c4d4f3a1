/** Steps rows in JavaScript, around the row function of `ts` or `wasm`. c/driver.c is its twin. */
import type { Reals } from '../../../common/kernel.ts';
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
} from '../../boundaries/links/tables.ts';
import { roundUp } from '../../grid/box.ts';
import { type Pattern, patternOf } from '../../grid/layout.ts';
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

/**
 * A row function that knows its memory and its rates, for the row that is `shift` reals on from `at`. A new `at` always
 * comes with a shift of 0.
 */
export type Collide = (at: Uint32Array, shift: number, forceStep: 0 | 1) => boolean;

export function memoryOf(workspace: Workspace): Reals {
  return viewOf(workspace, 0, workspace.forcesAt + reals(workspace.forceLayout));
}

/**
 * It works on a strip: neighbouring rows of a plane, whose every address is one stride further on than in the row
 * before.
 */
export class Driver {
  private readonly work: Workspace;
  private readonly thread: number;
  private readonly collide: Collide;
  private readonly memory: Reals;
  private readonly patterns: readonly Pattern[];
  /** Where the strip's first row reads and writes each direction, and finds each component of the force. */
  private readonly at: Uint32Array;
  private step = 0;
  private parity = 0;
  /** The strip's first row, counted through all planes, and how many rows it has. */
  private first = 0;
  private count = 0;

  constructor(workspace: Workspace, thread: number, collide: Collide) {
    this.work = workspace;
    this.thread = thread;
    this.collide = collide;
    this.memory = memoryOf(workspace);
    this.patterns = [0, 1].map((parity) => patternOf(workspace.layout, workspace.stencil, parity));
    this.at = new Uint32Array(2 * workspace.stencil.q + workspace.dimensions);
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
      this.stepTask(pass, tasks[task + 1], tasks[task + 2], tasks[task + 3]);
    }
  }

  /** In an odd step, a row at the edge of a plane reaches around the ring, and so is a strip by itself. */
  private stepTask(pass: Pass, k: number, from: number, to: number): void {
    const { layout, stencil, stripRows } = this.work;
    const edge = this.parity * stencil.reach;
    const innerEnd = Math.min(to, layout.size[1] - edge);
    for (let j = from; j < to; j += this.count) {
      this.first = j + layout.size[1] * k;
      this.count = j < edge || j >= innerEnd ? 1 : Math.min(innerEnd - j, stripRows);
      this.aim(j, k, pass.forceStep);
      this.stepStrip(pass);
    }
  }

  private stepStrip({ steps, forceStep }: Pass): void {
    const { rowStride } = this.work.layout;
    if (this.parity) this.wrap(1, 2);
    if (this.step > 0) this.deliver();
    if (this.step < steps) {
      this.collect(BEFORE, 0);
      for (let r = 0; r < this.count; r++) if (!this.collide(this.at, r * rowStride, forceStep)) this.inspect(r);
      this.collect(AFTER, this.work.stencil.q);
    }
    if (this.parity) this.wrap(2, 1);
  }

  private aim(j: number, k: number, forceStep: number): void {
    const { at } = this;
    const { layout, forceLayout, dimensions, lanes, populationsAt, forcesAt, uniformForces } = this.work;
    const { rows, planes, offsets } = this.patterns[this.parity];
    const { size, planeStride, rowStride } = layout;
    for (let i = 0; i < offsets.length; i++) {
      const row = j - rows[i] + (j < rows[i] ? size[1] : 0);
      const plane = k - planes[i] + (k < planes[i] ? size[2] : 0);
      at[i] = populationsAt + plane * planeStride + row * rowStride + offsets[i];
    }
    for (let axis = 0; axis < dimensions; axis++) {
      at[offsets.length + axis] = forceStep
        ? forcesAt + forceLayout.origin + k * forceLayout.planeStride + j * rowStride + axis * forceLayout.slotStride
        : uniformForces.byteOffset / uniformForces.BYTES_PER_ELEMENT + (this.step * dimensions + axis) * lanes;
    }
  }

  /** Copies between the ends of each row and its padding. The arguments say which field of a triple is which. */
  private wrap(target: number, source: number): void {
    const { memory, at } = this;
    const { wraps, layout } = this.work;
    const end = this.count * layout.rowStride;
    for (let i = 0; i < wraps.length; i += 3) {
      const to = at[wraps[i]] + wraps[i + target];
      const from = at[wraps[i]] + wraps[i + source];
      for (let shift = 0; shift < end; shift += layout.rowStride) memory[to + shift] = memory[from + shift];
    }
  }

  private deliver(): void {
    const { memory, at, first } = this;
    const { rows, programs, operations, mail, layout } = this.work;
    for (let r = 0; r < this.count; r++) {
      const section = rows[2 * (first + r)] + DELIVER;
      const inbox = rows[2 * (first + r) + 1] + this.parity * (mail.length / 2);
      for (let op = programs[section] * FIELDS, end = programs[section + 1] * FIELDS; op < end; op += FIELDS) {
        const cell = at[operations[op + DIRECTION]] + r * layout.rowStride + operations[op + X];
        const place = inbox + operations[op + MAIL];
        for (let n = operations[op + LENGTH] - 1; n >= 0; n--) memory[cell + n] = mail[place + n];
      }
    }
  }

  /** `side` is 0 for populations as they are read, and Q for them as they are written. */
  private collect(name: number, side: number): void {
    const { memory, at, first } = this;
    const { rows, programs, operations, coefficients, mail, timedConstants, timedCount, layout } = this.work;
    for (let r = 0; r < this.count; r++) {
      const section = rows[2 * (first + r)] + name;
      const outbox = rows[2 * (first + r) + 1] + (1 - this.parity) * (mail.length / 2);
      for (let index = programs[section], end = programs[section + 1]; index < end; index++) {
        const op = index * FIELDS;
        const cell = at[side + operations[op + DIRECTION]] + r * layout.rowStride + operations[op + X];
        const place = outbox + operations[op + MAIL];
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
  }

  /** Solid cells and the lanes past a row's end compute nonsense that no fluid reads. Only a fluid cell is a fault. */
  private inspect(r: number): void {
    const { memory, step } = this;
    const { layout, stencil, lanes } = this.work;
    const fault = this.work.faults.subarray(this.thread * FAULT_FIELDS);
    if (step > fault[0]) return;
    const [length, rowCount] = layout.size;
    const row = this.first + r;
    const written = this.at.slice(stencil.q, 2 * stencil.q).map((start) => start + r * layout.rowStride);
    const clear = (x: number, count: number): void => {
      for (const start of written) memory.fill(0, start + x, start + x + count);
    };
    clear(length, roundUp(length, lanes) - length);
    forEachSolid(this.work, row, clear);
    const [j, k] = [row % rowCount, Math.floor(row / rowCount)];
    if ((step - fault[0] || k - fault[1] || j - fault[2]) > 0) return;
    for (let x = 0; x < length; x++) {
      const density = written.reduce((sum, start) => sum + memory[start + x], 1);
      if (density > 0 && density < Number.POSITIVE_INFINITY) continue;
      fault.set([step, k, j, x]);
      return;
    }
  }
}
