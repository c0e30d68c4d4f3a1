/** Turns a flow's faces and solids into a rule or a wall for each link that they cut. */
import { inThree, modulo, type Vector } from '../grid/box.ts';
import { sample, variesInTime } from '../grid/values.ts';
import { checkLattice, type Directions, directionsOf, type Lattice } from './directions.ts';
import { type Enclosure, FACES, type Solid } from './enclosure.ts';
import { FaceRules } from './face-rules.ts';
import { checkVelocity, periodicAxes, referenceDensity } from './faces.ts';
import type { Boundaries, Rule, Wall } from './rule.ts';
import { inGap, slopeOf } from './slope.ts';
import { type Hit, Surfaces } from './surface.ts';
import { type Replica, Voxels } from './voxels.ts';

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
  private readonly flow: Enclosure;
  private readonly solids: readonly Solid[];
  private readonly size: Vector;
  private readonly periods: Vector;
  private readonly density: number;
  private readonly shearRate: number;
  private readonly faces: FaceRules;
  readonly voxels: Voxels;
  private readonly surfaces: Surfaces;
  private readonly hits: (Hit | undefined)[] = [];

  constructor(flow: Enclosure, lattice: Lattice, shearRate: number) {
    this.shearRate = shearRate;
    this.periodic = periodicAxes(flow);
    this.directions = directionsOf(lattice);
    const { spacing } = this.directions;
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
    this.density = lattice.incompressible ? 1 : referenceDensity(flow);
    this.faces = new FaceRules(flow, this.directions, this.density);
    this.voxels = new Voxels(this.solids, flow.size, this.periodic, spacing);
    this.surfaces = new Surfaces(this.solids, this.voxels, flow.size.length);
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
    return this.besideFace(x, y, z, direction, this.surfaces.near(x, y, z)) !== undefined;
  }

  isOpen(x: number, y: number, z: number, direction: number): boolean {
    const e = this.directions.velocities[direction];
    return !this.leavesBox(x, y, z, e) && !this.surfaces.firstHit(x, y, z, e, this.surfaces.near(x, y, z));
  }

  forEachWall(x: number, y: number, z: number, visit: (direction: number, wall: Wall) => void): void {
    const { hits, surfaces } = this;
    const { velocities, opposite } = this.directions;
    const near = surfaces.near(x, y, z);
    const isInner = !this.leavesBox(x, y, z, UP) && !this.leavesBox(x, y, z, DOWN);
    for (let i = 0; i < velocities.length; i++) {
      const e = velocities[i];
      if (opposite[i] === i) hits[i] = undefined;
      else
        hits[i] =
          !isInner && this.leavesBox(x, y, z, e)
            ? this.besideFace(x, y, z, i, near)
            : surfaces.firstHit(x, y, z, e, near);
    }
    for (let i = 0; i < velocities.length; i++) {
      const hit = hits[i];
      if (!hit) continue;
      // With no fluid cell behind this one, the wall can only be put half-way.
      const isAlone = hits[opposite[i]] || (!isInner && this.leavesBox(x, y, z, velocities[opposite[i]]));
      visit(i, this.wallOf(x, y, z, i, isAlone ? { solid: hit.solid, q: 0.5 } : hit, near));
    }
  }

  private leavesBox(x: number, y: number, z: number, e: Vector): boolean {
    const { size, periodic } = this;
    return (
      (!periodic[0] && (x < e[0] || x - e[0] >= size[0])) ||
      (!periodic[1] && (y < e[1] || y - e[1] >= size[1])) ||
      (!periodic[2] && (z < e[2] || z - e[2] >= size[2]))
    );
  }

  /** A solid that touches a slip face or an outlet goes on beyond it, and so comes between a cell and its source. */
  private besideFace(x: number, y: number, z: number, direction: number, near: readonly Replica[]): Hit | undefined {
    const along = this.faces.sourceOf([x, y, z], direction).map((step) => 0 - step);
    const hit = along.some(Boolean) ? this.surfaces.firstHit(x, y, z, along, near) : undefined;
    return hit && { solid: hit.solid, q: 0.5 };
  }

  private wallOf(x: number, y: number, z: number, direction: number, hit: Hit, near: readonly Replica[]): Wall {
    const { solid, q } = hit;
    const { species, velocities, trueVelocities, shares, weights, spacing } = this.directions;
    const { scalar, offset = 1 } = species[direction];
    const { velocity, centre = [0, 0, 0] } = this.solids[solid];
    const condition = scalar === undefined ? undefined : this.flow.scalars?.[scalar]?.solids?.[solid];
    const [slope, damped] =
      scalar === undefined
        ? slopeOf(velocity ? q : inGap(this.voxels, this.solids, [x, y, z], velocities[direction], q), this.shearRate)
        : slopeOf(q);
    const gain = damped ? 1 : 1 + slope;
    if (scalar === undefined ? !velocity : !condition)
      return scalar === undefined ? { solid, sign: 1, slope, damped } : { solid, sign: 1, slope: 0 };

    const e = trueVelocities[direction];
    const [onSurface, halfWay] = [q, 0.5].map((share) => {
      const point = [x, y, z].map((index, axis) => (index + 0.5) * spacing[axis] - share * e[axis]);
      const arm = point.map((place, axis) => fromCentre(this.solids[solid], place, axis, this.periods[axis]));
      return this.flow.size.map((_, axis) => (this.solids[solid].centre ? centre[axis] + arm[axis] : point[axis]));
    });
    if (condition && 'value' in condition) {
      const pairAt = (time: number): number =>
        velocity ? this.directions.pairAt(direction, sample(velocity, onSurface, time)) : 2 * weights[direction];
      const at = (time: number): [number] => [
        gain * pairAt(time) * (sample(condition.value, onSurface, time) - offset),
      ];
      return {
        solid,
        sign: -1,
        slope,
        damped,
        push: { variesInTime: variesInTime(condition.value) || variesInTime(velocity), at },
      };
    }
    if (condition) {
      const share = shares[direction] * this.surfaces.alongNormal(x, y, z, velocities[direction], hit, near);
      const at = (time: number): [number] => [share * sample(condition.flux, onSurface, time)];
      return { solid, sign: 1, slope: 0, push: { variesInTime: variesInTime(condition.flux), at } };
    }
    const momentum = (point: Vector, time: number): number =>
      shares[direction] *
      this.density *
      sample(velocity ?? [], point, time).reduce((sum, speed, axis) => sum + speed * e[axis], 0);
    const at = (time: number): [number, number] => [gain * momentum(onSurface, time), momentum(halfWay, time)];
    return { solid, sign: 1, slope, damped, push: { variesInTime: variesInTime(velocity), at } };
  }
}

export function createBoundaries(flow: Enclosure, lattice: Lattice, shearRate: number = 1): Boundaries {
  return new FlowBoundaries(flow, lattice, shearRate);
}
