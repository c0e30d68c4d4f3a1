/** Finds the links of a row that come from beyond a face, or from another block. The work goes with their area. */
import type { Vector } from '../../grid/box.ts';
import { modulo } from '../../grid/box.ts';
import { type Domain, fromStorage, ownerOf } from '../../grid/domain.ts';
import type { Stencil } from '../../grid/layout.ts';
import type { Boundaries, Part, Rule } from '../rule.ts';

/** Neighbouring cells of a row that get one population by one rule. */
export interface Run {
  readonly direction: number;
  readonly x: number;
  length: number;
  readonly rule: Rule;
}

function samePart(a: Part & { face?: number }, b: Part & { face?: number }): boolean {
  if (a.face !== b.face || a.operations.length !== b.operations.length) return false;
  return (
    a.offset.every((step, axis) => step === b.offset[axis]) &&
    a.operations.every(({ source, weight, constant, at, by }, i) => {
      const other = b.operations[i];
      const sameNumbers = weight === other.weight && Object.is(constant, other.constant);
      return sameNumbers && source === other.source && at === other.at && by === other.by;
    })
  );
}

function sameRule(a: Rule, b: Rule): boolean {
  const same = (key: 'parts' | 'tallies'): boolean =>
    a[key].length === b[key].length && a[key].every((part, i) => samePart(part, b[key][i]));
  return a === b || (a.isShared === b.isShared && same('parts') && same('tallies'));
}

/** All cells here are whole-grid indices in storage axes. */
export class LinkFinder {
  private readonly domain: Domain;
  private readonly stencil: Stencil;
  private readonly boundaries: Boundaries;
  private readonly periodic: readonly boolean[];
  /** Which storage axis each of x, y and z is. */
  private readonly order: Vector;
  /** Plain streaming as a rule, for crossing between blocks. Adding −0 changes no bit of any number. */
  private readonly streaming: readonly Rule[];

  constructor(domain: Domain, stencil: Stencil, boundaries: Boundaries) {
    this.domain = domain;
    this.stencil = stencil;
    this.boundaries = boundaries;
    this.periodic = domain.axes.map((axis) => boundaries.periodic[axis]);
    this.order = fromStorage(domain.axes, [0, 1, 2]);
    this.streaming = stencil.velocities.slice(stencil.q).map((upstream, direction) => ({
      parts: [
        { offset: fromStorage(domain.axes, upstream), operations: [{ source: direction, weight: 1, constant: -0 }] },
      ],
      tallies: [],
      isShared: true,
    }));
  }

  speciesOf(direction: number): number {
    return this.boundaries.directions.owners[direction];
  }

  /** Brings an index back into the grid along a periodic axis. Beyond any other face it is −1. */
  locate(axis: number, index: number): number {
    const size = this.domain.size[axis];
    if (index >= 0 && index < size) return index;
    return this.periodic[axis] ? modulo(index, size) : -1;
  }

  /** The cell that a part of a rule reads for this one. */
  sourceOf(cell: Vector, { offset }: Part): Vector {
    return this.domain.axes.map((own, axis) => this.locate(axis, cell[axis] + offset[own]));
  }

  /** The links that row `j` of plane `k` receives, by direction and then along the row. */
  runs(j: number, k: number): Run[] {
    const runs: Run[] = [];
    const [length] = this.domain.size;
    const { from, to } = this.domain.blocks[ownerOf(this.domain, j, k)];
    const leaves = (axis: number, index: number): boolean =>
      this.domain.cuts[axis].length > 2 && (index < from[axis] || index >= to[axis]);
    for (let direction = 0; direction < this.stencil.q; direction++) {
      const e = this.stencil.velocities[direction];
      const isOutside = this.locate(1, j - e[1]) < 0 || this.locate(2, k - e[2]) < 0;
      const isWhole = isOutside || leaves(1, j - e[1]) || leaves(2, k - e[2]);
      const count = isWhole ? length : this.periodic[0] ? 0 : Math.min(length, Math.abs(e[0]));
      for (let x = e[0] < 0 ? length - count : 0, end = x + count; x < end; x++) {
        if (!isOutside && this.locate(0, x - e[0]) >= 0) {
          // A solid cell takes part too, which keeps the runs long.
          this.extend(runs, direction, x, this.streaming[direction]);
          continue;
        }
        const cell = [x, j, k];
        const [a, b, c] = this.order.map((axis) => cell[axis]);
        if (this.isFed(a, b, c, direction)) this.extend(runs, direction, x, this.boundaries.rule(a, b, c, direction));
      }
    }
    return runs;
  }

  /** Whether the cell is fluid, and no wall comes between it and the face. */
  private isFed(x: number, y: number, z: number, direction: number): boolean {
    const { boundaries } = this;
    if (boundaries.solidCount === 0) return true;
    return !boundaries.isSolid(x, y, z) && !boundaries.isWalledOff(x, y, z, direction);
  }

  private extend(runs: Run[], direction: number, x: number, rule: Rule): void {
    const last = runs.at(-1);
    const startsRow = ({ offset }: Part): boolean => this.locate(0, x + offset[this.domain.axes[0]]) === 0;
    const adjoins = last?.direction === direction && last.x + last.length === x && sameRule(last.rule, rule);
    if (adjoins && !rule.parts.some(startsRow) && !rule.tallies.some(startsRow)) last.length++;
    else runs.push({ direction, x, length: 1, rule });
  }
}
