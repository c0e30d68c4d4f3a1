/**
 * Finds the links of a row: the populations that cannot simply stream in, because they come from a solid, from beyond
 * a face or from another block. The work goes with the surface, and not with the volume.
 */

import type { Vector } from '../../grid/box.ts';
import { modulo } from '../../grid/box.ts';
import { type Domain, fromStorage, ownerOf, toStorage } from '../../grid/domain.ts';
import type { Stencil } from '../../grid/layout.ts';
import type { Boundaries, Rule } from '../rule.ts';

/** Neighbouring cells of a row that get one population by one rule. */
export interface Run {
  readonly direction: number;
  readonly x: number;
  length: number;
  readonly rule: Rule;
  /** The cell whose populations make the first link. */
  readonly source: Vector;
}

/** Stretches of a row, as ascending pairs of start and end. */
export type Spans = readonly number[];

const NOTHING: Spans = [];

function contains(spans: Spans, x: number): boolean {
  for (let i = 0; i < spans.length && spans[i] <= x; i += 2) if (x < spans[i + 1]) return true;
  return false;
}

/** What is left of `spans` without `holes`, once those are moved by `shift`. */
export function subtract(spans: Spans, holes: Spans, shift: number): Spans {
  const rest: number[] = [];
  for (let i = 0, hole = 0; i < spans.length; i += 2) {
    for (let start = spans[i]; start < spans[i + 1]; ) {
      while (hole < holes.length && holes[hole + 1] + shift <= start) hole += 2;
      const end = hole < holes.length ? Math.min(holes[hole] + shift, spans[i + 1]) : spans[i + 1];
      if (start < end) rest.push(start, end);
      start = end < spans[i + 1] ? holes[hole + 1] + shift : end;
    }
  }
  return rest;
}

function sameRule(a: Rule, b: Rule): boolean {
  if (a === b) return true;
  if (!Object.is(a.constant, b.constant) || a.solid !== b.solid || a.terms.length !== b.terms.length) return false;
  return (
    a.source.every((step, axis) => step === b.source[axis]) &&
    a.terms.every(({ direction, weight, before }, i) => {
      const other = b.terms[i];
      return direction === other.direction && weight === other.weight && before === other.before;
    })
  );
}

/** All cells here are whole-grid indices in storage axes. */
export class LinkFinder {
  private readonly domain: Domain;
  private readonly stencil: Stencil;
  private readonly boundaries: Boundaries;
  private readonly periodic: readonly boolean[];
  /** Which storage axis each of x, y and z is. */
  private readonly order: Vector;
  private readonly wholeRow: Spans;
  private readonly fluidRows = new Map<number, Spans>();
  /** Plain streaming as a rule, for crossing between blocks. Adding −0 changes no bit of any number. */
  private readonly streaming: readonly Rule[];

  constructor(domain: Domain, stencil: Stencil, boundaries: Boundaries) {
    this.domain = domain;
    this.stencil = stencil;
    this.boundaries = boundaries;
    this.periodic = domain.axes.map((axis) => boundaries.periodic[axis]);
    this.order = fromStorage(domain.axes, [0, 1, 2]);
    this.wholeRow = [0, domain.size[0]];
    this.streaming = stencil.velocities.slice(stencil.q).map((upstream, direction) => ({
      source: fromStorage(domain.axes, upstream),
      terms: [{ direction, weight: 1 }],
      constant: -0,
    }));
  }

  /** Brings an index back into the grid along a periodic axis. Beyond any other face it is −1. */
  locate(axis: number, index: number): number {
    const size = this.domain.size[axis];
    if (index >= 0 && index < size) return index;
    return this.periodic[axis] ? modulo(index, size) : -1;
  }

  fluid(j: number, k: number): Spans {
    if (j < 0 || k < 0) return NOTHING;
    if (!this.boundaries.hasSolids) return this.wholeRow;
    const row = j + this.domain.size[1] * k;
    const spans = this.fluidRows.get(row) ?? this.scan(j, k);
    this.fluidRows.set(row, spans);
    return spans;
  }

  /** The links that row `j` of plane `k` receives, by direction and then along the row. */
  runs(j: number, k: number): Run[] {
    const runs: Run[] = [];
    const own = this.fluid(j, k);
    const { from, to } = this.domain.blocks[ownerOf(this.domain, j, k)];
    const leaves = (axis: number, index: number): boolean =>
      this.domain.cuts[axis].length > 2 && (index < from[axis] || index >= to[axis]);
    for (let direction = 0; direction < this.stencil.q; direction++) {
      const e = this.stencil.velocities[direction];
      const upstream = this.fluid(this.locate(1, j - e[1]), this.locate(2, k - e[2]));
      const foreign = leaves(1, j - e[1]) || leaves(2, k - e[2]);
      const suspects = foreign ? own : subtract(own, upstream, e[0]);
      for (let i = 0; i < suspects.length; i += 2) {
        for (let x = suspects[i]; x < suspects[i + 1]; x++) {
          const fromFluid = contains(upstream, this.locate(0, x - e[0]));
          if (fromFluid && !foreign) continue;
          const cell = [x, j, k];
          this.extend(runs, direction, cell, fromFluid ? this.streaming[direction] : this.rule(cell, direction));
        }
      }
    }
    return runs;
  }

  private rule(cell: Vector, direction: number): Rule {
    const { order } = this;
    return this.boundaries.rule(cell[order[0]], cell[order[1]], cell[order[2]], direction);
  }

  private extend(runs: Run[], direction: number, cell: Vector, rule: Rule): void {
    const last = runs.at(-1);
    const adjoins = last?.direction === direction && last.x + last.length === cell[0];
    if (adjoins && last.source[0] + last.length < this.domain.size[0] && sameRule(last.rule, rule)) {
      last.length++;
    } else {
      const source = toStorage(this.domain.axes, rule.source).map((step, axis) => this.locate(axis, cell[axis] + step));
      runs.push({ direction, x: cell[0], length: 1, rule, source });
    }
  }

  private scan(j: number, k: number): Spans {
    const [a, b, c] = this.order;
    const spans: number[] = [];
    const cell = [0, j, k];
    for (; cell[0] < this.domain.size[0]; cell[0]++) {
      const inFluid = spans.length % 2 === 1;
      if (this.boundaries.isSolid(cell[a], cell[b], cell[c]) === inFluid) spans.push(cell[0]);
    }
    return spans.length % 2 === 1 ? [...spans, cell[0]] : spans;
  }
}
