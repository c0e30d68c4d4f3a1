/**
 * The cells of a scheme, as a scene sees them. A scene counts lengths in the shortest side of a cell, so that it has the
 * same Mach number and no more cells on a stretched lattice than on a square one. The runtime takes true lengths.
 */
import type { Kernel } from '../../../common/kernel.ts';
import { product, type Vector } from '../../../runtime/grid/box.ts';

export class Grid {
  readonly dimensions: number;
  /** The true length of the shortest side. */
  readonly unit: number;
  readonly sides: Vector;

  constructor({ velocities: [first], spacing = first.map(() => 1) }: Pick<Kernel, 'velocities' | 'spacing'>) {
    this.dimensions = first.length;
    this.unit = Math.min(...spacing);
    this.sides = spacing.map((length) => length / this.unit);
  }

  cells(length: number, axis: number): number {
    return Math.max(1, Math.round(length / this.sides[axis]));
  }

  /** The size of a rectangle, which in three dimensions is one cell thick. */
  slab({ width, height }: { width: number; height: number }): Vector {
    return [width, height, 0].slice(0, this.dimensions).map((length, axis) => this.cells(length, axis));
  }

  /** A place, a velocity or a force, as the runtime takes it. */
  vector([x, y, z = 0]: Vector): Vector {
    return [x * this.unit, y * this.unit, z * this.unit].slice(0, this.dimensions);
  }

  /** The values at the centre of each cell of a slab. */
  sample(size: Vector, at: (x: number, y: number) => Vector): Float64Array {
    const [[columns], [dx, dy]] = [size, this.sides];
    const cells = Array.from({ length: product(size) }, (_, cell) =>
      at(((cell % columns) + 0.5) * dx, (Math.floor(cell / columns) + 0.5) * dy),
    );
    return Float64Array.from(cells.flat());
  }
}
