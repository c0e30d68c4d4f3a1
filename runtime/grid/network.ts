/**
 * Solves for the potential in a periodic grid of conductances: Poisson's equation with any coefficient, and with solids.
 * Conjugate gradients are preconditioned by one cycle of a multigrid that joins cells two by two.
 */
import { product, type Vector } from './box.ts';

export interface Network {
  /** Along x, y and z, with x running fastest. */
  readonly size: Vector;
  /** For each axis, between each cell and the next. The last of a line leads to the first. */
  readonly links: readonly Float64Array[];
  /** From each cell to the potential 0. */
  readonly ground: Float64Array;
}

/** It goes on to the first, but takes the second once it has visited so many cells. */
const [EXACT, ENOUGH, PATIENCE] = [1e-12, 1e-5, 2 ** 23];
const MOST_ITERATIONS = 300;

/** Joined cells are stiffer than those that they stand for, so their correction falls short by nearly a half. */
const BOOST = 1.7;

/** Gives the next cell along an axis of a cell at this place on it, or with `sign` −1 the one before. */
function beside(cell: number, place: number, side: number, stride: number, sign: number): number {
  const end = place + sign;
  return cell + (end < 0 || end === side ? sign * (1 - side) : sign) * stride;
}

/** Visits each link with the two cells that it joins, and the place of the first along its axis. */
export function forEachLink(
  size: Vector,
  visit: (axis: number, cell: number, next: number, place: number) => void,
): void {
  for (let axis = 0, stride = 1; axis < 3; stride *= size[axis++]) {
    for (let cell = 0, cells = size[axis] > 1 ? product(size) : 0; cell < cells; cell++) {
      const place = Math.floor(cell / stride) % size[axis];
      visit(axis, cell, beside(cell, place, size[axis], stride, 1), place);
    }
  }
}

class Level {
  readonly potential: Float64Array;
  private readonly network: Network;
  private readonly diagonal: Float64Array;
  private readonly currents: Float64Array;
  private readonly coarser?: { readonly level: Level; readonly parents: Int32Array; readonly sources: Float64Array };

  constructor(network: Network) {
    const { size, links, ground } = network;
    this.network = network;
    [this.potential, this.currents] = [0, 1].map(() => new Float64Array(ground.length));
    this.diagonal = Float64Array.from(ground);
    forEachLink(size, (axis, cell, next) => {
      this.diagonal[cell] += links[axis][cell];
      this.diagonal[next] += links[axis][cell];
    });
    if (ground.length === 1) return;
    const [[nx, ny], half] = [size, size.map((side) => Math.ceil(side / 2))];
    const parents = new Int32Array(ground.length).map(
      (_, n) =>
        ((n % nx) >> 1) + half[0] * (((Math.floor(n / nx) % ny) >> 1) + half[1] * (Math.floor(n / nx / ny) >> 1)),
    );
    const [joined, ...between] = [0, 1, 2, 3].map(() => new Float64Array(product(half)));
    for (let cell = 0; cell < ground.length; cell++) joined[parents[cell]] += ground[cell];
    forEachLink(size, (axis, cell, next) => {
      if (parents[cell] !== parents[next]) between[axis][parents[cell]] += links[axis][cell];
    });
    const level = new Level({ size: half, links: between, ground: joined });
    this.coarser = { level, parents, sources: new Float64Array(joined.length) };
  }

  /** What flows out of each cell. It is good until the next call of any method. */
  outflow(potential: Float64Array): Float64Array {
    this.sweep(potential, 1);
    return this.currents;
  }

  /** Leaves in `potential` about what these sources give. */
  approximate(sources: Float64Array): void {
    const { potential, coarser } = this;
    this.sweep(potential.fill(0), 1, sources);
    if (coarser) {
      const [{ level, parents }, outflow, rest] = [coarser, this.outflow(potential), coarser.sources.fill(0)];
      for (let cell = 0; cell < parents.length; cell++) rest[parents[cell]] += sources[cell] - outflow[cell];
      level.approximate(rest);
      for (let cell = 0; cell < parents.length; cell++) potential[cell] += BOOST * level.potential[parents[cell]];
    }
    this.sweep(potential, -1, sources);
  }

  /** With `sources`, a sweep of Gauss and Seidel, forwards or backwards. Without, it finds the currents. */
  private sweep(potential: Float64Array, sign: number, sources?: Float64Array): void {
    const [{ diagonal, currents }, [nx, ny, nz], [alongX, alongY, alongZ]] = [
      this,
      this.network.size,
      this.network.links,
    ];
    for (let line = 0; line < ny * nz; line++) {
      const row = sign > 0 ? line : ny * nz - 1 - line;
      const [y, z] = [row % ny, Math.floor(row / ny)];
      const [south, north] = [beside(0, y, ny, nx, -1), beside(0, y, ny, nx, 1)];
      const [below, above] = [beside(0, z, nz, nx * ny, -1), beside(0, z, nz, nx * ny, 1)];
      for (let x = sign > 0 ? 0 : nx - 1; x >= 0 && x < nx; x += sign) {
        const n = row * nx + x;
        const west = beside(n, x, nx, 1, -1);
        const inflow =
          alongX[n] * potential[beside(n, x, nx, 1, 1)] +
          alongX[west] * potential[west] +
          (alongY[n] * potential[n + north] + alongY[n + south] * potential[n + south]) +
          (alongZ[n] * potential[n + above] + alongZ[n + below] * potential[n + below]);
        if (!sources) currents[n] = diagonal[n] * potential[n] - inflow;
        else potential[n] = diagonal[n] > 0 ? (sources[n] + inflow) / diagonal[n] : 0;
      }
    }
  }
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * The potential at which each cell gives off its source. It uses `sources` up. In a part with no way to the ground they
 * must add up to 0, and the level of its potential is left to chance.
 */
export function potentialOf(network: Network, sources: Float64Array): Float64Array {
  const level = new Level(network);
  const [potential, direction] = [0, 1].map(() => new Float64Array(sources.length));
  for (let iteration = 0, first = 0, last = 1; iteration < MOST_ITERATIONS; iteration++) {
    level.approximate(sources);
    const energy = dot(sources, level.potential);
    first ||= energy;
    if (!(energy > (iteration * sources.length < PATIENCE ? EXACT : ENOUGH) ** 2 * first)) break;
    for (let i = 0; i < direction.length; i++) direction[i] = level.potential[i] + (energy / last) * direction[i];
    const outflow = level.outflow(direction);
    const step = energy / dot(direction, outflow);
    for (let i = 0; i < direction.length; i++) {
      potential[i] += step * direction[i];
      sources[i] -= step * outflow[i];
    }
    last = energy;
  }
  return potential;
}
