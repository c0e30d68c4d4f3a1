/** Computes the fields of a strip, and then their derivatives, in JavaScript. c/neighbours.c is its twin. */
import type { Part, Reals } from '../../../common/kernel.ts';
import { CUT_MASK, CUT_SHIFT, PATCH_FIELDS } from '../../boundaries/neighbours/tables.ts';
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
      for (let patch = patchRows[row]; patch < patchRows[row + 1]; patch++)
        this.applyPatch(patch * PATCH_FIELDS, r * rowStride, forceStep);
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

  /** Other threads read the same neighbours, so a row of them is copied before a cut first changes it. */
  private applyPatch(patch: number, shift: number, forceStep: 0 | 1): void {
    const { memory, around, shifted, wallsAt } = this;
    const { walled, steps, patches, cuts, depths } = this.near;
    const { size, rowStride } = this.work.layout;
    if (walled.some((index) => index >= 0)) {
      const from = patches[patch];
      this.shift(shift + from, forceStep);
      for (let i = 0; i < walled.length; i++) shifted[this.at.length + i] = wallsAt + i * rowStride + from;
      this.run('walls', shifted, patches[patch + 1] - from, this.settings[patches[patch + 2]], forceStep);
    }
    for (let cut = patches[patch + 3]; cut < patches[patch + PATCH_FIELDS + 3]; cut++) {
      const x = cuts[cut] >>> CUT_SHIFT;
      for (let field = 0; field < walled.length; field++) {
        const entry = field * steps.length + (cuts[cut] & CUT_MASK);
        const copy = this.copiesAt + entry * rowStride;
        if (around[entry] !== copy) memory.copyWithin(copy, around[entry], around[entry] + size[0]);
        around[entry] = copy;
        const own = memory[around[(field + 1) * steps.length - 1] + x];
        const change = walled[field] < 0 ? 0 : memory[wallsAt + walled[field] * rowStride + x] - own;
        memory[copy + x] = own + depths[cut] * change;
      }
    }
  }
}
