/** Turns a flow's faces and solids into a rule or a wall for each link that they cut. */
import { speciesOf } from '../../common/species.ts';
import { inThree, modulo, type Vector } from '../grid/box.ts';
import { checkLattice, type Directions, directionsOf, type Lattice } from './directions.ts';
import { type Enclosure, FACES, type Solid } from './enclosure.ts';
import { Equilibria, type Prescribed } from './equilibria.ts';
import { checkVelocity, periodicAxes } from './faces.ts';
import { Normals } from './normals.ts';
import type { Boundaries, Rule, Wall } from './rule.ts';
import { Crossings } from './rules/crossing.ts';
import { FaceRules } from './rules/index.ts';
import { inGap, slopeOf } from './slope.ts';
import { type Hit, Surfaces } from './surface.ts';
import { Voxels } from './voxels.ts';

/** From a solid's centre to a place along an axis, the short way round if that has a period. */
export function fromCentre({ centre, wraps = true }: Solid, place: number, axis: number, period: number): number {
  const offset = place - (centre ? (centre[axis] ?? 0.5) : 0);
  return wraps && period > 0 ? offset - period * Math.round(offset / period) : offset;
}

/** The length of each periodic axis of a flow, and 0 for the others. */
export function periodsOf(flow: Enclosure, spacing: Vector): Vector {
  return periodicAxes(flow).map((periodic, axis) => (periodic ? (flow.size[axis] ?? 0) * spacing[axis] : 0));
}

const [UP, DOWN] = [1, -1].map((step) => [step, step, step]);

class FlowBoundaries implements Boundaries {
  readonly periodic: readonly boolean[];
  readonly directions: Directions;
  readonly solidCount: number;
  readonly flow: Enclosure;
  readonly equilibria: Equilibria;
  readonly prescribed: readonly Prescribed[];
  private readonly solids: readonly Solid[];
  private readonly size: Vector;
  private readonly periods: Vector;
  readonly shearRate: number;
  private readonly faces: FaceRules;
  readonly voxels: Voxels;
  private readonly surfaces: Surfaces;
  private readonly normals: Normals;
  /** The directions that move, in the order in which their walls are visited. */
  private readonly order: readonly number[];
  /** For each direction, the first that has its velocity. */
  private readonly twins: readonly number[];
  private readonly hits: (Hit | undefined)[] = [];

  constructor(flow: Enclosure, lattice: Lattice, rates?: ArrayLike<number>) {
    this.shearRate = rates?.[0] ?? 1;
    this.periodic = periodicAxes(flow);
    this.directions = directionsOf(lattice);
    const { spacing, velocities, species, opposite } = this.directions;
    for (const face of FACES) {
      const boundary = flow.boundaries?.[face];
      if (boundary)
        checkVelocity(
          face,
          boundary,
          flow.size.map((side, axis) => side * spacing[axis]),
        );
    }
    checkLattice(flow, lattice, this.directions);
    this.flow = flow;
    this.solids = flow.solids ?? [];
    this.solidCount = this.solids.length;
    this.size = inThree(flow.size, 1);
    this.periods = periodsOf(flow, spacing);
    this.equilibria = new Equilibria(lattice, flow, rates);
    this.prescribed = this.solids.map(({ velocity }, solid) => ({
      velocity,
      conditions: speciesOf(lattice).map(({ scalar = '' }) => flow.scalars?.[scalar]?.solids?.[solid]),
    }));
    const { directions, equilibria } = this;
    this.faces = new FaceRules(
      { flow, directions, equilibria, crossings: new Crossings(flow, directions) },
      ([x, y, z], offset) => this.solidCount > 0 && this.towards(x, y, z, offset) !== undefined,
    );
    this.voxels = new Voxels(this.solids, flow.size, this.periodic, spacing);
    this.surfaces = new Surfaces(this.solids, this.voxels, flow.size.length);
    this.normals = new Normals(this.voxels);
    const leader = (i: number): number => (species[i].follows ? i - species[i].first : i);
    this.order = [...velocities.keys()].filter((i) => opposite[i] !== i).sort((a, b) => leader(a) - leader(b));
    this.twins = velocities.map((e) => velocities.findIndex((other) => String(other) === String(e)));
  }

  isSolid(x: number, y: number, z: number): boolean {
    return this.voxels.has(x, y, z);
  }

  mayHaveWalls(from: Vector, to: Vector): boolean {
    if (this.solidCount === 0) return false;
    const [, ny, nz] = this.size;
    for (let z = from[2] - 1; z <= to[2]; z++) {
      for (let y = from[1] - 1; y <= to[1]; y++) {
        const [j, k] = [modulo(y, ny), modulo(z, nz)];
        if (this.voxels.rowHasSolid(j, k) || this.surfaces.isNearRow(j, k)) return true;
      }
    }
    return false;
  }

  rule(x: number, y: number, z: number, direction: number): Rule {
    return this.faces.rule([x, y, z], direction);
  }

  isWalledOff(x: number, y: number, z: number, direction: number): boolean {
    return this.besideFace(x, y, z, direction) !== undefined;
  }

  isOpen(x: number, y: number, z: number, direction: number): boolean {
    const e = this.directions.velocities[direction];
    return !this.leavesBox(x, y, z, e) && !this.surfaces.firstHit(x, y, z, e, this.surfaces.near(x, y, z));
  }

  forEachWall(x: number, y: number, z: number, visit: (direction: number, wall: Wall) => void): void {
    const { hits, surfaces, order, twins } = this;
    const { velocities, opposite } = this.directions;
    const near = surfaces.near(x, y, z);
    const isInner = !this.leavesBox(x, y, z, UP) && !this.leavesBox(x, y, z, DOWN);
    for (const i of order) {
      if (twins[i] !== i) continue;
      const e = velocities[i];
      hits[i] =
        !isInner && this.leavesBox(x, y, z, e) ? this.besideFace(x, y, z, i) : surfaces.firstHit(x, y, z, e, near);
    }
    for (const i of order) {
      const hit = hits[twins[i]];
      if (!hit) continue;
      // With no fluid cell behind this one, the wall can only be put half-way.
      const isAlone = hits[twins[opposite[i]]] || (!isInner && this.leavesBox(x, y, z, velocities[opposite[i]]));
      visit(i, this.wallOf(x, y, z, i, hit.solid, isAlone ? 0.5 : hit.q));
    }
  }

  normalAt(x: number, y: number, z: number, direction: number, solid: number): Vector {
    const e = this.directions.velocities[direction];
    return (this.solids[solid].surface && this.surfaces.normalAt(x, y, z, e, solid)) || this.normals.at([x, y, z], e);
  }

  pointOn(cell: Vector, direction: number, share: number, solid: number): Vector {
    const { trueVelocities, spacing } = this.directions;
    const { centre } = this.solids[solid];
    return this.flow.size.map((_, axis) => {
      const place = (cell[axis] + 0.5) * spacing[axis] - share * trueVelocities[direction][axis];
      return centre ? centre[axis] + fromCentre(this.solids[solid], place, axis, this.periods[axis]) : place;
    });
  }

  private leavesBox(x: number, y: number, z: number, e: Vector): boolean {
    const { size, periodic } = this;
    return (
      (!periodic[0] && (x < e[0] || x - e[0] >= size[0])) ||
      (!periodic[1] && (y < e[1] || y - e[1] >= size[1])) ||
      (!periodic[2] && (z < e[2] || z - e[2] >= size[2]))
    );
  }

  /** What lies between a cell and the one at an offset from it. */
  private towards(x: number, y: number, z: number, offset: Vector): Hit | undefined {
    const along = offset.map((step) => 0 - step);
    return along.some(Boolean) ? this.surfaces.firstHit(x, y, z, along, this.surfaces.near(x, y, z)) : undefined;
  }

  /** A solid that touches a slip face or an outlet goes on beyond it, and so comes between a cell and its source. */
  private besideFace(x: number, y: number, z: number, direction: number): Hit | undefined {
    const hit = this.towards(x, y, z, this.faces.sourceOf([x, y, z], direction));
    return hit && { solid: hit.solid, q: 0.5 };
  }

  private wallOf(x: number, y: number, z: number, direction: number, solid: number, depth: number): Wall {
    const { species, owners, velocities } = this.directions;
    const { velocity, conditions } = this.prescribed[solid];
    if (species[direction].scalar !== undefined) {
      // Only a value is held within the link.
      const [slope, damped] = slopeOf('value' in (conditions[owners[direction]] ?? {}) ? depth : 0.5);
      return { solid, depth, slope, damped };
    }
    // Across an interface the pressure over the density is far too steep to interpolate, and the wall would blow up.
    if (species[direction].signed) return { solid, depth, slope: 0, damped: false };
    const q = velocity ? depth : inGap(this.voxels, this.solids, [x, y, z], velocities[direction], depth);
    const [slope, damped] = slopeOf(q, this.shearRate);
    return { solid, depth, slope, damped };
  }
}

/** `rates` has `omega` and then the parameters. */
export function createBoundaries(flow: Enclosure, lattice: Lattice, rates?: ArrayLike<number>): Boundaries {
  return new FlowBoundaries(flow, lattice, rates);
}
