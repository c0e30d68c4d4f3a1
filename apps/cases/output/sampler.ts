/** Reads quantities out of a simulation, in the units of its case. Every rank asks; rank 0 gets the values. */

import { spacingOf, speciesOf } from '../../../common/species.ts';
import type { Box, Vector } from '../../../runtime/grid/box.ts';
import { product, sizeOf, volumeOf } from '../../../runtime/grid/box.ts';
import type { Fields, Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Units } from '../units.ts';
import { forEachCell, wrapped } from './boxes.ts';
import { AXES, columnsOf, componentsOf, type Quantity } from './quantities.ts';

export interface Setting {
  readonly units: Units;
  readonly periodic: readonly boolean[];
  /** The pressure at which the density on the lattice is 1. */
  readonly pressureLevel: number;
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
  private readonly setting: Setting;

  constructor(simulation: Simulation, setting: Setting) {
    this.simulation = simulation;
    this.setting = setting;
    this.units = setting.units;
    this.spacing = spacingOf(simulation.kernel);
    this.pressureLevel = setting.pressureLevel;
    this.dimensions = simulation.size.length;
    this.writes = simulation.world.rank === 0;
  }

  readonly timeAt = (step: number): number => tidy(step * this.units.time);
  readonly lengthOf = (length: number): number => tidy(length * this.units.length);

  /** For each cell of the box, the columns of the quantities side by side. Solid cells are at rest. */
  async cells(box: Box, quantities: readonly Quantity[]): Promise<Float64Array> {
    const fields = await this.simulation.fields(box);
    const count = fields.density.length;
    const width = columnsOf(quantities, this.dimensions).length;
    const table = new Float64Array(count * width);
    let column = 0;
    for (const quantity of quantities) {
      const [values, unit] = await this.measure(quantity, box, fields);
      const components = componentsOf(quantity, this.dimensions).length;
      for (let c = 0; c < components; c++, column++) {
        for (let cell = 0; cell < count; cell++) table[cell * width + column] = values[cell * components + c] * unit;
      }
    }
    return table;
  }

  /** Interpolates between the fluid cells around a position, which is in lattice units. NaN where there are none. */
  async point(place: Vector, quantities: readonly Quantity[]): Promise<number[]> {
    const position = place.map((length, axis) => length / this.spacing[axis]);
    const from = position.map((coordinate) => Math.floor(coordinate - 0.5));
    const box = { from, to: from.map((index) => index + 2) };
    const width = columnsOf(quantities, this.dimensions).length;
    const corners = await this.gather(box, width, (piece) => this.cells(piece, quantities));
    const sums = new Array<number>(width).fill(0);
    let total = 0;
    forEachCell(box, (corner, ...cell) => {
      if (Number.isNaN(corners[corner * width])) return;
      const weight = position.reduce((share, at, axis) => share * (1 - Math.abs(at - cell[axis] - 0.5)), 1);
      total += weight;
      for (let column = 0; column < width; column++) sums[column] += weight * corners[corner * width + column];
    });
    return sums.map((sum) => sum / total);
  }

  /** The values in lattice units, and their unit. */
  private async measure(quantity: Quantity, box: Box, fields: Fields): Promise<[Float64Array, number]> {
    switch (quantity) {
      case 'density':
        return [fields.density, this.units.density];
      case 'velocity':
        return [fields.velocity, this.units.velocity];
      case 'pressure': {
        const unit = this.simulation.kernel.cs2 * this.units.pressure;
        return [fields.density.map((rho) => (rho - 1) * unit + this.pressureLevel), 1];
      }
      case 'vorticity':
        return [await this.vorticity(box), 1 / this.units.time];
      case 'stress':
        return [await this.stress(box, fields), this.units.pressure];
      default:
        return [fields.scalars?.[quantity] as Float64Array, 1];
    }
  }

  /** Reads a box that may reach outside the grid. Cells beyond a face that is not periodic, or in a solid, are NaN. */
  private async gather(box: Box, width: number, read: (piece: Box) => Promise<Float64Array>): Promise<Float64Array> {
    const sides = sizeOf(box);
    const values = new Float64Array(product(sides) * width).fill(Number.NaN);
    for (const { shift, ...piece } of wrapped(box, this.simulation.size, this.setting.periodic)) {
      const part = await read(piece);
      if (!this.writes) continue;
      const [x0, y0 = 0, z0 = 0] = box.from.map((start, axis) => start + shift[axis]);
      forEachCell(piece, (cell, x, y, z) => {
        if (this.simulation.isSolid(x, y, z)) return;
        const at = x - x0 + sides[0] * (y - y0 + (sides[1] ?? 1) * (z - z0));
        for (let column = 0; column < width; column++) values[at * width + column] = part[cell * width + column];
      });
    }
    return values;
  }

  private async vorticity(box: Box): Promise<Float64Array> {
    const { dimensions } = this;
    const padded = { from: box.from.map((start) => start - HALO), to: box.to.map((end) => end + HALO) };
    const u = await this.gather(padded, dimensions, async (piece) => (await this.simulation.fields(piece)).velocity);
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

  /** The viscous stress is minus the second central moment without its trace, half-way through a collision. */
  private async stress(box: Box, { density, velocity }: Fields): Promise<Float64Array> {
    const { dimensions } = this;
    const { kernel } = this.simulation;
    const { weights } = kernel;
    const velocities = kernel.velocities
      .slice(0, speciesOf(kernel)[0].count)
      .map((e) => e.map((step, axis) => step * this.spacing[axis]));
    const before = await this.simulation.populations(box);
    const f = (await this.simulation.collided(box)).map((after, i) => (before[i] + after) / 2);
    const pairs = componentsOf('stress', dimensions).map((axes) => [...axes].map((letter) => AXES.indexOf(letter)));
    const stress = new Float64Array(density.length * pairs.length);
    for (let cell = 0; cell < density.length; cell++) {
      const u = velocity.subarray(cell * dimensions);
      const moments = pairs.map(([a, b]) =>
        velocities.reduce(
          (sum, e, i) => sum + (weights[i] + f[cell * weights.length + i]) * (e[a] - u[a]) * (e[b] - u[b]),
          0,
        ),
      );
      const mean = moments.slice(0, dimensions).reduce((sum, moment) => sum + moment) / dimensions;
      moments.forEach((moment, c) => {
        stress[cell * pairs.length + c] = (c < dimensions ? mean : 0) - moment;
      });
    }
    return stress;
  }
}
