/**
 * A moving surface gives mass to some of the cells beside it, and takes it from others. This makes that add up to 0 over
 * each connected piece of a surface, and finds the least currents from cell to cell that would do the same.
 */
import type { Vector } from '../../grid/box.ts';
import type { World } from '../../grid/world.ts';
import type { Boundaries } from '../rule.ts';

/** A cell beside a moving solid, with the number of the flow's links to it. */
export interface Station {
  readonly solid: number;
  readonly cell: Vector;
  links: number;
}

/** What ranks tell each other of a station: its key, its links, and a bit for each direction that is open. */
const SHARED_FIELDS = 3;

/** Of the residual, over the sources. It is rounding. */
const TOLERANCE = 1e-15;

function inner(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Every rank holds the stations of the whole grid, in one order, so that the cuts change no bit. */
export class Currents {
  private readonly boundaries: Boundaries;
  private readonly world: World;
  /** The place of each station in that order, by its key. */
  private readonly places = new Map<number, number>();
  /** The same for the stations of each rank in turn. */
  private readonly shared: Int32Array;
  private readonly links: Float64Array;
  /** Pairs of stations that an open link joins, each with the direction of that. */
  private readonly joints: number[] = [];
  /** For each station, one that stands for its piece. */
  private readonly pieces: Int32Array;

  constructor(boundaries: Boundaries, stations: readonly Station[], world: World) {
    const { velocities, opposite, owners } = boundaries.directions;
    const forward = [...velocities.keys()].filter((i) => owners[i] === 0 && opposite[i] > i);
    this.boundaries = boundaries;
    this.world = world;
    const own = stations.flatMap(({ solid, cell, links }) => {
      const open = forward.reduce(
        (bits, i) => bits + (boundaries.isOpen(cell[0], cell[1], cell[2], i) ? 2 ** i : 0),
        0,
      );
      return [this.keyOf(solid, cell), links, open];
    });
    const all = this.gather(Float64Array.from(own));
    const keys = all.filter((_, at) => at % SHARED_FIELDS === 0);
    for (const key of keys.toSorted()) this.places.set(key, this.places.size);
    this.shared = Int32Array.from(keys, (key) => this.places.get(key) as number);
    const [links, open] = [1, 2].map((field) => this.inOrder(all.filter((_, at) => at % SHARED_FIELDS === field)));
    this.links = links;

    const [nx, ny, nz] = boundaries.voxels.size;
    for (const [key, place] of this.places) {
      const [solid, ...cell] = [key / (nx * ny * nz), key % nx, (key / nx) % ny, (key / (nx * ny)) % nz].map(
        Math.floor,
      );
      for (const i of forward) {
        const other = (open[place] >> i) & 1 ? this.placeOf(solid, cell, i) : undefined;
        if (other !== undefined) this.joints.push(place, other, i);
      }
    }
    this.pieces = this.findPieces();
  }

  /** Of the station at a cell, or at the one from which a direction comes to it. */
  placeOf(solid: number, cell: Vector, direction?: number): number | undefined {
    const { voxels, directions } = this.boundaries;
    const e = direction === undefined ? undefined : directions.velocities[direction];
    return this.places.get(this.keyOf(solid, e ? cell.map((at, axis) => voxels.nearest(axis, at - e[axis])) : cell));
  }

  /**
   * From what this rank's stations are given: for every station, what each of its links is to give less, and what it is
   * then given.
   */
  balance(given: Float64Array): { excess: Float64Array; sources: Float64Array } {
    const { pieces, links } = this;
    const all = this.inOrder(this.gather(given));
    const [totals, counts] = [all, links].map((values) => {
      const sums = new Float64Array(values.length);
      for (const [place, piece] of pieces.entries()) sums[piece] += values[place];
      return sums;
    });
    const excess = all.map((_, place) => totals[pieces[place]] / counts[pieces[place]]);
    return { excess, sources: all.map((value, place) => value - links[place] * excess[place]) };
  }

  /**
   * The potential whose differences, times the weights of the links, are currents that leave each station by its source.
   * It is found by conjugate gradients.
   */
  potentials(sources: Float64Array): Float64Array {
    const [potential, image] = [0, 1].map(() => new Float64Array(sources.length));
    const [residual, search] = [0, 1].map(() => sources.slice());
    let square = inner(residual, residual);
    const enough = square * TOLERANCE ** 2;
    for (let round = 0; round < 2 * sources.length && square > enough; round++) {
      this.outflows(search, image);
      const step = square / inner(search, image);
      if (!(step > 0 && step < Infinity)) break;
      for (let i = 0; i < image.length; i++) {
        potential[i] += step * search[i];
        residual[i] -= step * image[i];
      }
      this.closeSums(residual);
      const before = square;
      square = inner(residual, residual);
      for (let i = 0; i < image.length; i++) search[i] = residual[i] + (square / before) * search[i];
    }
    return potential;
  }

  private outflows(potential: Float64Array, into: Float64Array): void {
    const { joints, boundaries } = this;
    const { weights } = boundaries.directions;
    into.fill(0);
    for (let at = 0; at < joints.length; at += 3) {
      const current = weights[joints[at + 2]] * (potential[joints[at]] - potential[joints[at + 1]]);
      into[joints[at]] += current;
      into[joints[at + 1]] -= current;
    }
  }

  /** No current can take away what rounding leaves of the sum over a piece, so its first station keeps that. */
  private closeSums(values: Float64Array): void {
    const { pieces } = this;
    for (let i = 0; i < values.length; i++) {
      if (pieces[i] === i) values[i] = 0;
      else values[pieces[i]] -= values[i];
    }
  }

  private findPieces(): Int32Array {
    const { joints } = this;
    const pieces = Int32Array.from(this.links.keys());
    const rootOf = (place: number): number => {
      let at = place;
      while (pieces[at] !== at) at = pieces[at] = pieces[pieces[at]];
      return at;
    };
    for (let at = 0; at < joints.length; at += 3) {
      const [a, b] = [rootOf(joints[at]), rootOf(joints[at + 1])];
      pieces[Math.max(a, b)] = Math.min(a, b);
    }
    return pieces.map((_, place) => rootOf(place));
  }

  private keyOf(solid: number, [x, y, z]: Vector): number {
    const [nx, ny, nz] = this.boundaries.voxels.size;
    return x + nx * (y + ny * (z + nz * solid));
  }

  private gather(own: Float64Array): Float64Array {
    const parts = this.world.share(own);
    return parts.length === 1 ? parts[0] : Float64Array.from(parts.flatMap((part) => Array.from(part)));
  }

  private inOrder(values: Float64Array): Float64Array {
    const ordered = new Float64Array(values.length);
    for (const [i, place] of this.shared.entries()) ordered[place] = values[i];
    return ordered;
  }
}
