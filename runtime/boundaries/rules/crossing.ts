/** How a link passes through the faces of the box: which they are, where it meets them, and what lies beyond. */
import { inThree, type Vector } from '../../grid/box.ts';
import type { Directions } from '../directions.ts';
import { type Boundary, type Enclosure, FACES } from '../enclosure.ts';
import type { Prescribed } from '../equilibria.ts';
import { facesOf, velocityOf } from '../faces.ts';

export interface Face extends Prescribed {
  readonly axis: number;
  /** Among `FACES`. */
  readonly index: number;
  readonly boundary: Boundary;
}

/** A population of another cell, which lies at `offset` from the one that receives. */
export interface Origin {
  readonly offset: Vector;
  readonly direction: number;
}

/** It is the same for all cells that are placed alike among the faces. */
export interface Crossing {
  readonly direction: number;
  readonly faces: readonly Face[];
  /** Whether one of them is a wall or an inlet. */
  readonly isClosed: boolean;
  /** What comes back the way that it went. It is the cell's own, unless the velocity skips cells. */
  readonly bounced: Origin;
  /** What a mirror on each face would send. Its direction is −1 if the lattice has no such velocity. */
  readonly mirrored: Origin;
  /** Beyond a slip face lies the mirror image of the cells before it, and beyond an outlet a copy of the last cell. */
  readonly ghost: Origin;
}

export const ofType = (faces: readonly Face[], type: Boundary['type']): Face[] =>
  faces.filter(({ boundary }) => boundary.type === type);

export class Crossings {
  private readonly directions: Directions;
  private readonly dimensions: number;
  private readonly size: Vector;
  private readonly reach: number;
  private readonly faces: readonly Face[];
  private readonly known = new Map<number, Crossing>();

  constructor(flow: Enclosure, directions: Directions) {
    this.directions = directions;
    this.dimensions = flow.size.length;
    this.size = inThree(flow.size, 1);
    this.reach = Math.max(...directions.velocities.flat().map(Math.abs));
    this.faces = facesOf(flow).flatMap((pair, axis) =>
      (pair ?? []).map((boundary, side) => {
        const index = 2 * axis + side;
        const conditions = directions.sets.map(({ scalar = '' }) => flow.scalars?.[scalar]?.boundaries?.[FACES[index]]);
        return { axis, index, boundary, velocity: velocityOf(boundary), conditions };
      }),
    );
  }

  of(cell: Vector, direction: number): Crossing {
    const { size, reach } = this;
    // Cells that are further from the faces than anything moves are all alike.
    let key = direction;
    for (let axis = 0; axis < 3; axis++) {
      key =
        (key * (reach + 1) + Math.min(cell[axis], reach)) * (reach + 1) + Math.min(size[axis] - 1 - cell[axis], reach);
    }
    if (!this.known.has(key)) this.known.set(key, this.find(cell, direction));
    return this.known.get(key) as Crossing;
  }

  /** Where a link meets a face, in true lengths. */
  pointOn(cell: Vector, direction: number, face: Face): Vector {
    const e = this.directions.velocities[direction];
    const share = (cell[face.axis] + 0.5 - (face.index % 2) * this.size[face.axis]) / e[face.axis];
    return this.beside(
      cell.map((index, axis) => index - share * e[axis]),
      face,
    );
  }

  /** The point of a face that is nearest to a cell. */
  beside(cell: Vector, { axis, index }: Face): Vector {
    return cell
      .slice(0, this.dimensions)
      .map((at, other) => this.directions.spacing[other] * (other === axis ? (index % 2) * this.size[axis] : at + 0.5));
  }

  private find(cell: Vector, direction: number): Crossing {
    const { size, directions } = this;
    const e = directions.velocities[direction];
    const faces = this.faces.filter(({ axis, index }) =>
      index % 2 === 0 ? cell[axis] < e[axis] : cell[axis] - e[axis] >= size[axis],
    );
    const beyond = (isMirror: (face: Face) => boolean): Origin => {
      const [offset, velocity] = [e.map((step) => 0 - step), [...e]];
      for (const face of faces) {
        const { axis, index } = face;
        const last = (index % 2) * (size[axis] - 1) - cell[axis];
        offset[axis] = isMirror(face) ? 2 * last + e[axis] + (index % 2 === 0 ? -1 : 1) : last;
        if (isMirror(face)) velocity[axis] *= -1;
      }
      return { offset, direction: directions.find(direction, velocity) };
    };
    const mirrored = beyond(() => true);
    const offset = mirrored.offset.map((step, axis) => (faces.some((face) => face.axis === axis) ? step : 0));
    return {
      direction,
      faces,
      isClosed: ofType(faces, 'wall').length + ofType(faces, 'inlet').length > 0,
      bounced: { offset, direction: directions.opposite[direction] },
      mirrored,
      ghost: beyond(({ boundary }) => boundary.type === 'slip'),
    };
  }
}
