/** Reads quantities out of a simulation, in the units of its case. Every rank asks; rank 0 gets the values. */

import { spacingOf } from '../../../common/species.ts';
import type { Box, Vector } from '../../../runtime/grid/box.ts';
import { product, sizeOf, volumeOf } from '../../../runtime/grid/box.ts';
import type { Fields, Simulation } from '../../../runtime/simulation/simulation.ts';
import { AXES, columnsOf, componentsOf, type Quantity } from '../file/quantities.ts';
import type { Units } from '../file/units.ts';
import { forEachCell, type Piece, wrapped } from './boxes.ts';
import { Snapshot } from './snapshot.ts';

export interface Setting {
  readonly units: Units;
  readonly periodic: readonly boolean[];
  /** The pressure at which the density on the lattice is 1. */
  readonly pressureLevel: number;
  /** Above that, on the lattice, unless the kernel computes it. */
  readonly pressureAt?: (density: number) => number;
}

/** A box that may reach outside the grid, and the cells of the grid that it covers. */
interface Region extends Box {
  readonly pieces: readonly Piece[];
}

/** Far enough for a one-sided difference of second order. */
const HALO = 2;

/** Spares the reader a 0.30000000000000004 where 3 × 0.1 was meant. */
function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** The slope at `values[at]`, from whichever neighbours are fluid. The others are NaN. */
function slope(values: Float64Array, at: number, stride: number): number {
  const central = (values[at + stride] - values[at - stride]) / 2;
  if (!Number.isNaN(central)) return central;
  const side = Number.isNaN(values[at + stride]) ? -1 : 1;
  const near = values[at + side * stride] - values[at];
  const far = values[at + 2 * side * stride] - values[at];
  return side * (Number.isNaN(far) ? near : 2 * near - far / 2) || 0;
}

export class Sampler {
  readonly simulation: Simulation;
  readonly units: Units;
  readonly dimensions: number;
  readonly spacing: Vector;
  readonly pressureLevel: number;
  /** Whether this rank gets the values and writes the files. */
  readonly writes: boolean;
  readonly periodic: readonly boolean[];
  private readonly pressureAt: (density: number) => number;
  private snapshot: Snapshot | undefined;

  constructor(simulation: Simulation, setting: Setting) {
    this.simulation = simulation;
    this.periodic = setting.periodic;
    this.units = setting.units;
    this.pressureAt = setting.pressureAt ?? (() => Number.NaN);
    this.spacing = spacingOf(simulation.kernel);
    this.pressureLevel = setting.pressureLevel;
    this.dimensions = simulation.size.length;
    this.writes = simulation.world.rank === 0;
  }

  readonly timeAt = (step: number): number => tidy(step * this.units.time);
  readonly lengthOf = (length: number): number => tidy(length * this.units.length);

  /** Comes before the whole grid is read. A GPU then sends it once, for all that is written of this step. */
  async hold(quantities: readonly Quantity[]): Promise<void> {
    const stress = quantities.includes('stress');
    if (this.simulation.device && !this.snapshot?.has(stress))
      this.snapshot = await Snapshot.of(this.simulation, stress);
  }

  release(): void {
    this.snapshot = undefined;
  }

  readonly fields = async (box: Box, spare?: Fields): Promise<Fields> =>
    this.snapshot?.has(false) ? this.snapshot.fields(box) : this.simulation.fields(box, spare);

  /** For each cell of the box, the columns of the quantities side by side. Solid cells are at rest. */
  async cells(box: Box, quantities: readonly Quantity[]): Promise<Float64Array> {
    return (await this.tables([box], quantities))[0];
  }

  /** Interpolates between the fluid cells around a position, which is in lattice units. NaN where there are none. */
  async point(place: Vector, quantities: readonly Quantity[]): Promise<number[]> {
    return (await this.points([place], quantities))[0];
  }

  /** It asks the simulation for all that it needs before it first waits, so more steps may be asked for at once. */
  async points(places: readonly Vector[], quantities: readonly Quantity[]): Promise<number[][]> {
    const positions = places.map((place) => place.map((length, axis) => length / this.spacing[axis]));
    const regions = positions.map((position) => {
      const from = position.map((coordinate) => Math.floor(coordinate - 0.5));
      return this.regionOf({ from, to: from.map((index) => index + 2) });
    });
    const tables = await this.tables(
      regions.flatMap(({ pieces }) => pieces),
      quantities,
    );
    const width = columnsOf(quantities, this.dimensions).length;
    return regions.map((region, i) => {
      const corners = this.assemble(region, width, tables.splice(0, region.pieces.length));
      const sums = new Array<number>(width).fill(0);
      let total = 0;
      forEachCell(region, (corner, ...cell) => {
        if (Number.isNaN(corners[corner * width])) return;
        const weight = positions[i].reduce((share, at, axis) => share * (1 - Math.abs(at - cell[axis] - 0.5)), 1);
        total += weight;
        for (let column = 0; column < width; column++) sums[column] += weight * corners[corner * width + column];
      });
      return sums.map((sum) => sum / total);
    });
  }

  private async read(boxes: readonly Box[], stress: boolean): Promise<Fields[]> {
    const { snapshot } = this;
    if (boxes.length === 0) return [];
    return snapshot?.has(stress)
      ? boxes.map((box) => snapshot.fields(box, stress))
      : this.simulation.sample(boxes, { stress });
  }

  private async tables(boxes: readonly Box[], quantities: readonly Quantity[]): Promise<Float64Array[]> {
    const halos = (quantities.includes('vorticity') ? boxes : []).map(({ from, to }) =>
      this.regionOf({ from: from.map((start) => start - HALO), to: to.map((end) => end + HALO) }),
    );
    const [inner, outer] = await Promise.all([
      this.read(boxes, quantities.includes('stress')),
      this.read(
        halos.flatMap(({ pieces }) => pieces),
        false,
      ),
    ]);
    const curls = halos.map((halo, i) => {
      const velocities = outer.splice(0, halo.pieces.length).map(({ velocity }) => velocity);
      return this.vorticity(boxes[i], halo, this.assemble(halo, this.dimensions, velocities));
    });
    return inner.map((fields, i) => this.table(quantities, fields, curls[i]));
  }

  private table(quantities: readonly Quantity[], fields: Fields, curl: Float64Array): Float64Array {
    const count = fields.density.length;
    const width = columnsOf(quantities, this.dimensions).length;
    const table = new Float64Array(count * width);
    let column = 0;
    for (const quantity of quantities) {
      const [values, unit] = this.measure(quantity, fields, curl);
      const components = componentsOf(quantity, this.dimensions).length;
      for (let c = 0; c < components; c++, column++) {
        for (let cell = 0; cell < count; cell++) table[cell * width + column] = values[cell * components + c] * unit;
      }
    }
    return table;
  }

  /** The values in lattice units, and their unit. A kernel's outputs `rho` and `p` are its density and its pressure. */
  private measure(quantity: Quantity, fields: Fields, curl: Float64Array): [Float64Array, number] {
    switch (quantity) {
      case 'density':
        return [fields.outputs?.rho ?? fields.density, this.units.density];
      case 'velocity':
        return [fields.velocity, this.units.velocity];
      case 'pressure': {
        const own = fields.outputs?.p ?? fields.density.map((density) => this.pressureAt(density));
        return [own.map((p) => p * this.units.pressure + this.pressureLevel), 1];
      }
      case 'vorticity':
        return [curl, 1 / this.units.time];
      case 'stress':
        return [fields.stress as Float64Array, this.units.pressure];
      default:
        return [{ ...fields.outputs, ...fields.scalars }[quantity], 1];
    }
  }

  private regionOf(box: Box): Region {
    return { ...box, pieces: wrapped(box, this.simulation.size, this.periodic) };
  }

  /** From the values of its pieces. Cells beyond a face that is not periodic, or in a solid, are NaN. */
  private assemble(box: Region, width: number, parts: readonly Float64Array[]): Float64Array {
    const sides = sizeOf(box);
    const values = new Float64Array(product(sides) * width).fill(Number.NaN);
    if (!this.writes) return values;
    for (const [i, { shift, ...piece }] of box.pieces.entries()) {
      const part = parts[i];
      const [x0, y0 = 0, z0 = 0] = box.from.map((start, axis) => start + shift[axis]);
      forEachCell(piece, (cell, x, y, z) => {
        if (this.simulation.isSolid(x, y, z)) return;
        const at = x - x0 + sides[0] * (y - y0 + (sides[1] ?? 1) * (z - z0));
        for (let column = 0; column < width; column++) values[at * width + column] = part[cell * width + column];
      });
    }
    return values;
  }

  private vorticity(box: Box, padded: Box, u: Float64Array): Float64Array {
    const { dimensions } = this;
    const strides = sizeOf(padded).map((_, axis, sides) => dimensions * product(sides.slice(0, axis)));
    const gradient = (at: number, component: number, axis: number): number =>
      component < dimensions && axis < dimensions ? slope(u, at + component, strides[axis]) / this.spacing[axis] : 0;
    const axes = componentsOf('vorticity', dimensions).map((letter) => AXES.indexOf(letter));
    const curl = new Float64Array(volumeOf(box) * axes.length);
    const inner = { from: box.from.map(() => HALO), to: sizeOf(box).map((side) => side + HALO) };
    forEachCell(inner, (cell, x, y, z) => {
      const at = x * strides[0] + y * (strides[1] ?? 0) + z * (strides[2] ?? 0);
      if (Number.isNaN(u[at])) return;
      axes.forEach((axis, c) => {
        const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
        curl[cell * axes.length + c] = gradient(at, b, a) - gradient(at, a, b);
      });
    });
    return curl;
  }
}
