/** The pores that lead through a sample, and sums over them. All is in lattice units. */
import type { Boundaries } from '../../../runtime/boundaries/rule.ts';
import { type Box, inThree, type Vector, volumeOf } from '../../../runtime/grid/box.ts';
import type { Fields } from '../../../runtime/simulation/simulation.ts';
import { forEachCell } from '../output/boxes.ts';
import type { CaseFlow } from '../setup/solids.ts';
import type { Direction } from '../survey/drive.ts';
import { Flood } from '../survey/flood.ts';
import { type Extent, extentOf } from './extent.ts';

/** A layer with a net flow of less than this share of what crosses it either way has none to weight by. */
const THROUGH = 0.1;

/** The connected pores of the first or the last layer. */
class End {
  private cells = 0;
  private excess = 0;
  private flow = 0;
  private eitherWay = 0;
  private carried = 0;
  private readonly scalars = new Map<string, number>();

  add({ density, scalars = {} }: Fields, cell: number, speed: number): void {
    this.cells++;
    this.excess += density[cell] - 1;
    this.flow += speed;
    this.eitherWay += Math.abs(speed);
    this.carried += speed * (density[cell] - 1);
    for (const [name, values] of Object.entries(scalars))
      this.scalars.set(name, (this.scalars.get(name) ?? 0) + values[cell]);
  }

  /** Each cell counts by what flows through it, so the fall of this between two ends gives the work done on the fluid. */
  get excessDensity(): number {
    return Math.abs(this.flow) > THROUGH * this.eitherWay ? this.carried / this.flow : this.excess / this.cells;
  }

  meanOf(scalar: string): number {
    return (this.scalars.get(scalar) ?? 0) / this.cells;
  }
}

/** Fills each region that goes round a periodic axis, or from the first layer of `box` to the last. */
function floodThrough(boundaries: Boundaries, size: Vector, box: Box, axes: readonly number[]): Flood {
  const connected = new Flood(boundaries, size, 0, box);
  for (const axis of axes) {
    const isRing = boundaries.periodic[axis] && box.to[axis] - box.from[axis] === size[axis];
    const arrives = (...cell: Vector): boolean => !isRing && cell[axis] === box.to[axis] - 1;
    const scout = new Flood(boundaries, size, axis, box);
    forEachCell({ from: box.from, to: box.to.with(axis, box.from[axis] + 1) }, (_, ...cell) => {
      if (connected.isNew(...cell) && scout.isNew(...cell) && scout.search(cell, arrives, isRing))
        connected.search(cell, () => false);
    });
  }
  return connected;
}

export class Pores {
  readonly direction: Direction;
  /** Along the main axis, if the sample does not fill the box. */
  readonly extent?: Extent;
  /** The cells of the sample, and those of them that are fluid. */
  readonly volume: number;
  fluid = 0;
  /** These are of the connected pores. */
  connected = 0;
  excess = 0;
  speed = 0;
  readonly velocity: number[];
  readonly ends = [new End(), new End()];
  private readonly box: Box;
  private readonly flood?: Flood;

  constructor(flow: CaseFlow, boundaries: Boundaries, direction: Direction) {
    const { main = 0 } = direction;
    const size = inThree(flow.size, 1);
    const [from, to] = direction.main === undefined ? [0, size[main]] : extentOf(flow, boundaries, main);
    this.direction = direction;
    this.extent = to - from < size[main] ? [from, to] : undefined;
    this.box = { from: [0, 0, 0].with(main, from), to: size.with(main, to) };
    this.volume = volumeOf(this.box);
    this.velocity = flow.size.map(() => 0);
    this.flood = flow.solids.length > 0 ? floodThrough(boundaries, size, this.box, direction.axes) : undefined;
  }

  /** Takes in a fluid cell, which is the `cell`th of `fields`. */
  add(fields: Fields, cell: number, x: number, y: number, z: number): void {
    const { velocity, box } = this;
    const { main = 0 } = this.direction;
    const layer = main === 0 ? x : main === 1 ? y : z;
    if (layer < box.from[main] || layer >= box.to[main]) return;
    this.fluid++;
    if (this.flood?.isNew(x, y, z)) return;
    let square = 0;
    for (let axis = 0; axis < velocity.length; axis++) {
      velocity[axis] += fields.velocity[cell * velocity.length + axis];
      square += fields.velocity[cell * velocity.length + axis] ** 2;
    }
    this.connected++;
    this.speed += Math.sqrt(square);
    this.excess += fields.density[cell] - 1;
    if (layer === box.from[main] || layer === box.to[main] - 1)
      this.ends[Number(layer > box.from[main])].add(fields, cell, fields.velocity[cell * velocity.length + main]);
  }
}
