/**
 * A seam is an open link along a wall, by which a scalar that follows the flow passes beside what the flow gives it. After
 * a collision the cell moves a share of its scalar from its population at rest into the one that leaves along the seam.
 * Before the next, it moves another share, of the scalar that it then has, into the one that has come. So none is lost, and the shares are such that a uniform
 * scalar stays uniform. There are two uses.
 *
 * A diagonal link that a flat wall cuts would conduct along the wall, if its population were mirrored and not bounced.
 * A seam takes over that conductance.
 *
 * A moving surface carries mass from cell to cell. Seams carry the scalar with it, as currents.ts works out.
 */
import { range } from '../../../common/collections.ts';
import type { Vector } from '../../grid/box.ts';
import { holdsValue } from '../enclosure.ts';
import type { Boundaries } from '../rule.ts';

export interface Seam {
  /** That of the scalar which comes along it. */
  readonly direction: number;
  readonly solid: number;
  /** A seam without one carries a current. */
  readonly conductance?: number;
}

/** A diagonal velocity as the sum of one of the flow's, `along` a wall, and of some steps along the axes into it. */
interface Reflection {
  readonly along: number;
  readonly weight: number;
  /** These cells are solid, as seen from either end of the seam. */
  readonly behind: readonly Vector[];
}

const AXES = [0, 1, 2].flatMap((axis) => [-1, 1].map((step) => [0, 0, 0].with(axis, step)));

function reflectionsOf({ directions, equilibria }: Boundaries): Reflection[] {
  const { velocities, sets, find } = directions;
  return range(sets[0].count).flatMap((i) =>
    range(8).flatMap((axes) => {
      const into = velocities[i].map((step, axis) => step * ((axes >> axis) & 1));
      const steps = [0, 1, 2].filter((axis) => (axes >> axis) & 1).map((axis) => [0, 0, 0].with(axis, -into[axis]));
      const rest = velocities[i].map((step, axis) => step - into[axis]);
      const along = find(0, rest);
      if (steps.length === 0 || !steps.every((step) => step.some(Boolean)) || !rest.some(Boolean) || along < 0)
        return [];
      return { along, weight: equilibria.still[i], behind: [...steps, into.map((step) => -step)] };
    }),
  );
}

export class Seams {
  private readonly boundaries: Boundaries;
  private readonly reflections: readonly Reflection[];
  /** The index and the first direction of each scalar that follows the flow. */
  private readonly followers: readonly (readonly [species: number, first: number])[];
  private readonly moves: boolean;

  constructor(boundaries: Boundaries) {
    this.boundaries = boundaries;
    this.reflections = reflectionsOf(boundaries);
    this.followers = boundaries.directions.sets.flatMap(({ first, follows }, i) =>
      follows ? [[i, first] as const] : [],
    );
    this.moves = boundaries.prescribed.some(({ velocity }) => velocity);
  }

  /** Those of a fluid cell. */
  of(cell: Vector): Seam[] {
    const { boundaries } = this;
    const [x, y, z] = cell;
    const { velocities, owners, sets } = boundaries.directions;
    const flat = this.isBesideSolid(cell) ? this.flatWalls(cell) : [];
    const moving = new Set<number>();
    if (this.moves)
      boundaries.forEachWall(x, y, z, (i, { solid }) => {
        if (owners[i] === 0 && boundaries.prescribed[solid].velocity) moving.add(solid);
      });
    if (flat.length + moving.size === 0) return [];
    const isOpen = (i: number): boolean => velocities[i].some(Boolean) && boundaries.isOpen(x, y, z, i);
    const open = range(sets[0].count).filter(
      (i) => (moving.size > 0 || flat.some(([{ along }]) => along === i)) && isOpen(i),
    );

    return this.followers.flatMap(([species, first]) => {
      const isSealed = (solid: number): boolean => !holdsValue(boundaries.prescribed[solid].conditions[species]);
      return open.flatMap((i): Seam[] => {
        const own = flat.filter(([{ along }, solids]) => along === i && solids.every(isSealed));
        const conductance = own.reduce((total, [{ weight }]) => total + weight, 0);
        const currents = [...moving].filter(isSealed).map((solid) => ({ direction: first + i, solid }));
        return own.length > 0 ? [{ direction: first + i, solid: own[0][1][0], conductance }, ...currents] : currents;
      });
    });
  }

  private isBesideSolid(cell: Vector): boolean {
    return AXES.some((step) => this.solidAt(cell, step) >= 0);
  }

  /** The reflections that hold for a cell, each with the solids behind it. */
  private flatWalls(cell: Vector): [Reflection, number[]][] {
    const { velocities } = this.boundaries.directions;
    return this.reflections.flatMap((reflection): [Reflection, number[]][] => {
      const { along, behind } = reflection;
      if (!behind.every((step) => this.solidAt(cell, step) >= 0)) return [];
      const other = cell.map((index, axis) => index - velocities[along][axis]);
      const solids = [cell, other].flatMap((end) => behind.map((step) => this.solidAt(end, step)));
      return solids.includes(-1) ? [] : [[reflection, solids]];
    });
  }

  /** Beyond a face that is not periodic there is none. */
  private solidAt(cell: Vector, step: Vector): number {
    const { voxels } = this.boundaries;
    const x = cell[0] + step[0];
    const y = cell[1] + step[1];
    const z = cell[2] + step[2];
    return voxels.leaves(x, y, z)
      ? -1
      : voxels.solidAt(voxels.nearest(0, x), voxels.nearest(1, y), voxels.nearest(2, z));
  }
}
