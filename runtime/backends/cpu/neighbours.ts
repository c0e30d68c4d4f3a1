/** Computes the fields of a strip, and then their derivatives, in JavaScript. c/neighbours.c is its twin. */
import type { Part, Reals } from '../../../common/kernel.ts';
import { CUT_MASK, CUT_NUMBERS, CUT_SHIFT, PATCH_FIELDS } from '../../boundaries/neighbours/tables.ts';
import type { Neighbourhood, Workspace } from './workspace.ts';

/** Runs a row function of the kernel. `rates` lies in the workspace. */
export type RunPart = (part: Part, at: Uint32Array, count: number, rates: Reals, forceStep: 0 | 1) => void;

const indexOf = (array: Reals): number => array.byteOffset / array.BYTES_PER_ELEMENT;

/** Rows are counted through all the planes of the block. */
export class NeighbourRunner {
  private readonly work: Workspace;
  private readonly near: Neighbourhood;
  private readonly memory: Reals;
  private readonly run: RunPart;
  /** The collision's table for the strip's first row, and the tables of the other parts. */
  private readonly at: Uint32Array;
  private readonly shifted: Uint32Array;
  private readonly around: Uint32Array;
  private readonly settings: readonly Reals[];
  private readonly fieldsAt: number;
  private readonly stripsAt: number;
  private readonly wallsAt: number;
  private readonly copiesAt: number;
  private readonly sumsAt: number;
  private readonly isWalled: boolean;

  constructor(work: Workspace, near: Neighbourhood, thread: number, memory: Reals, at: Uint32Array, run: RunPart) {
    const { walled, derivativeCount, steps, scratch, settings, settingCount } = near;
    this.work = work;
    this.near = near;
    this.memory = memory;
    this.run = run;
    this.at = at;
    this.shifted = new Uint32Array(at.length + walled.length);
    this.around = new Uint32Array(walled.length * steps.length + derivativeCount);
    this.settings = Array.from({ length: settings.length / settingCount }, (_, i) =>
      settings.subarray(i * settingCount),
    );
    this.fieldsAt = indexOf(near.store) + work.layout.origin;
    this.stripsAt = indexOf(scratch) + (thread * scratch.length) / work.threads;
    this.wallsAt = this.stripsAt + derivativeCount * work.stripRows * work.layout.rowStride;
    this.copiesAt = this.wallsAt + walled.length * work.stripRows * work.layout.rowStride;
    this.sumsAt = this.copiesAt + walled.length * steps.length * work.layout.rowStride;
    this.isWalled = walled.some((index) => index >= 0);
  }

  /** Also fills the padding with what lies beyond the ends of each row. */
  computeFields(first: number, count: number, forceStep: 0 | 1): void {
    const { memory, shifted, at } = this;
    const { walled, slotStride, columns } = this.near;
    const [{ size, rowStride }, { reach }] = [this.work.layout, this.work.stencil];
    for (let r = 0; r < count; r++) {
      this.shift(r * rowStride, forceStep);
      for (let field = 0; field < walled.length; field++)
        shifted[at.length + field] = this.fieldsAt + field * slotStride + (first + r) * rowStride;
      this.run('fields', shifted, size[0], this.settings[0], forceStep);
      for (let field = 0; field < walled.length; field++) {
        const row = shifted[at.length + field];
        for (let i = 0; i < reach; i++) {
          memory[row + i - reach] = memory[row + columns[i]];
          memory[row + size[0] + i] = memory[row + columns[reach + size[0] + i]];
        }
      }
    }
  }

  /** Points the collision's table to the results. They are `kept` in the store, or else last as long as the strip. */
  differentiate(first: number, count: number, forceStep: 0 | 1, kept: boolean): void {
    const { at, around, fieldsAt } = this;
    const { walled, steps, derivativeCount, slotStride, rows, patchRows } = this.near;
    const [{ size, rowStride }, { reach }] = [this.work.layout, this.work.stencil];
    const [results, span] = [at.length - derivativeCount, size[1] + 2 * reach];
    for (let i = 0; i < derivativeCount; i++) {
      at[results + i] = kept
        ? fieldsAt + (walled.length + i) * slotStride + first * rowStride
        : this.stripsAt + i * this.work.stripRows * rowStride;
    }
    for (let r = 0, row = first; r < count; r++, row++) {
      const centre = (row % size[1]) + reach + span * (Math.floor(row / size[1]) + reach);
      for (let i = 0; i < steps.length; i++) {
        const start = fieldsAt + rows[centre + steps[i][1] + span * steps[i][2]] * rowStride + steps[i][0];
        for (let field = 0; field < walled.length; field++)
          around[field * steps.length + i] = start + field * slotStride;
      }
      const [from, to] = [patchRows[row] * PATCH_FIELDS, patchRows[row + 1] * PATCH_FIELDS];
      if (from < to) this.closeCuts(this.near.patches[from + 3], this.near.patches[to + 3]);
      for (let patch = from; patch < to && this.isWalled; patch += PATCH_FIELDS)
        this.applyPatch(patch, r * rowStride, forceStep);
      for (let i = 0; i < derivativeCount; i++)
        around[walled.length * steps.length + i] = at[results + i] + r * rowStride;
      this.run('derivatives', around, size[0], this.settings[0], 1);
    }
  }

  private shift(by: number, forceStep: 0 | 1): void {
    const { at, shifted } = this;
    const forces = 2 * this.work.stencil.q;
    for (let i = 0; i < forces + this.work.drives; i++) shifted[i] = at[i] + (i < forces ? by : by * forceStep);
  }

  /**
   * Gives the cuts of a row their cells' own values, and then takes the sums over the open links. Other threads read the
   * same neighbours, so a row of them is copied before it is first changed.
   */
  private closeCuts(first: number, end: number): void {
    const { memory, around } = this;
    const { walled, steps, cuts, depths } = this.near;
    const [{ size, rowStride }, moments] = [this.work.layout, CUT_NUMBERS * cuts.length];
    for (let field = 0; field < walled.length; field++) {
      const [entries, own] = [field * steps.length, around[(field + 1) * steps.length - 1]];
      for (let cut = first; cut < end; cut++) {
        const entry = entries + (cuts[cut] & CUT_MASK);
        const copy = this.copiesAt + entry * rowStride;
        if (around[entry] !== copy) memory.copyWithin(copy, around[entry], around[entry] + size[0]);
        around[entry] = copy;
        memory[copy + (cuts[cut] >>> CUT_SHIFT)] = memory[own + (cuts[cut] >>> CUT_SHIFT)];
      }
      for (let cut = first, last = -1; cut < end && walled[field] >= 0; cut++) {
        const x = cuts[cut] >>> CUT_SHIFT;
        for (let axis = 0; axis < 3 && x !== last; axis++) {
          let sum = 0;
          for (let i = 0; i < steps.length - 1; i++)
            sum += depths[moments + 3 * i + axis] * (memory[around[entries + i] + x] - memory[own + x]);
          memory[this.sumsAt + 3 * (field * rowStride + x) + axis] = sum;
        }
        last = x;
      }
    }
  }

  /** Lets the fields that change across a wall do so. */
  private applyPatch(patch: number, shift: number, forceStep: 0 | 1): void {
    const { memory, around, shifted, wallsAt } = this;
    const { walled, steps, patches, cuts, depths } = this.near;
    const [{ rowStride }, from] = [this.work.layout, patches[patch]];
    this.shift(shift + from, forceStep);
    for (let i = 0; i < walled.length; i++) shifted[this.at.length + i] = wallsAt + i * rowStride + from;
    this.run('walls', shifted, patches[patch + 1] - from, this.settings[patches[patch + 2]], forceStep);
    for (let cut = patches[patch + 3]; cut < patches[patch + PATCH_FIELDS + 3]; cut++) {
      const x = cuts[cut] >>> CUT_SHIFT;
      for (let field = 0; field < walled.length; field++) {
        if (walled[field] < 0) continue;
        const place = around[field * steps.length + (cuts[cut] & CUT_MASK)] + x;
        let change = depths[CUT_NUMBERS * cut] * (memory[wallsAt + walled[field] * rowStride + x] - memory[place]);
        for (let axis = 0; axis < 3; axis++)
          change += depths[CUT_NUMBERS * cut + 1 + axis] * memory[this.sumsAt + 3 * (field * rowStride + x) + axis];
        memory[place] += change;
      }
    }
  }
}
