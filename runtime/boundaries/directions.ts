/** A kernel's velocities in three dimensions, and the check that they can carry a flow's boundaries. */
import { InputError } from '../../common/errors.ts';
import type { Kernel, Species } from '../../common/kernel.ts';
import { directionLike, isScalar, ownersOf, reversesOf, spacingOf, speciesOf } from '../../common/species.ts';
import { inThree, type Vector } from '../grid/box.ts';
import type { Enclosure } from './enclosure.ts';

export type Lattice = Pick<
  Kernel,
  | 'name'
  | 'velocities'
  | 'weights'
  | 'cs2'
  | 'species'
  | 'spacing'
  | 'incompressible'
  | 'unfit'
  | 'inputs'
  | 'inputDefaults'
  | 'parameters'
  | 'neighbours'
  | 'equilibrium'
>;

export interface Directions {
  /** In cells. */
  readonly velocities: readonly Vector[];
  /** In true lengths. */
  readonly trueVelocities: readonly Vector[];
  readonly spacing: Vector;
  readonly weights: readonly number[];
  readonly opposite: readonly number[];
  /** The species of each direction, and its index. */
  readonly species: readonly Species[];
  readonly owners: readonly number[];
  /** Each species once. */
  readonly sets: readonly Species[];
  /** 2w/cs², by which a flux along a direction becomes a population. */
  readonly shares: readonly number[];
  /** The direction with this velocity in the species of direction `like`, or −1. */
  find(like: number, velocity: Vector): number;
}

export function directionsOf(lattice: Lattice): Directions {
  const velocities = lattice.velocities.map((e) => inThree(e, 0));
  const [spacing, opposite] = [spacingOf(lattice), reversesOf(lattice)];
  const [sets, owners] = [speciesOf(lattice), ownersOf(lattice)];
  const species = owners.map((owner) => sets[owner]);
  return {
    velocities,
    trueVelocities: velocities.map((e) => e.map((step, axis) => step * spacing[axis])),
    spacing,
    weights: lattice.weights,
    opposite,
    species,
    owners,
    sets,
    shares: lattice.weights.map((weight, i) => (2 * weight) / (species[i].cs2 ?? lattice.cs2)),
    find: (like, velocity) => directionLike(lattice, like, velocity),
  };
}

/** Refuses, by name, a boundary that cannot serve the kernel. */
export function checkLattice(flow: Enclosure, lattice: Lattice, { velocities, find }: Directions): void {
  const refuse = (place: string, what: string, reason: string | undefined): void => {
    if (reason) throw new InputError(`${place}: ${what} cannot be used with ${lattice.name}, ${reason}`);
  };
  // An older module may call a flow unfit for its equilibrium alone.
  const unfit = isScalar(lattice) ? lattice.unfit : undefined;
  const show = (e: Vector): string => `[${e.slice(0, flow.size.length).join(', ')}]`;
  const lacking = (mirroredAxis?: number): string | undefined => {
    const images = velocities.map((e) => e.map((step, axis) => (axis === (mirroredAxis ?? axis) ? -step : step)));
    const image = images.find((e, i) => find(i, e) < 0);
    return image && `which lacks the velocity ${show(image)}`;
  };
  const beyond = (limits: Vector): string | undefined => {
    const fast = velocities.find((e) => e.some((step, axis) => Math.abs(step) > limits[axis]));
    return fast && `whose velocity ${show(fast)} skips`;
  };
  for (const [face, boundary] of Object.entries(flow.boundaries ?? {})) {
    if (!boundary) continue;
    const [place, what, axis] = [`boundaries.${face}`, `"${boundary.type}"`, 'xyz'.indexOf(face[0])];
    refuse(place, what, lacking(boundary.type === 'slip' ? axis : undefined));
    refuse(
      place,
      what,
      beyond([0, 1, 2].map((other) => (other === axis ? flow.size[axis] : Infinity)))?.concat(' the whole grid'),
    );
    if (boundary.type === 'outlet') refuse(place, what, unfit?.outlet);
    if ('velocity' in boundary && boundary.velocity) refuse(place, `${what} with a velocity`, unfit?.moving);
  }
  if (!flow.solids?.length) return;
  refuse(
    'solids',
    'a solid',
    lacking() ?? beyond([1, 1, 1])?.concat(' a cell; such a lattice takes walls on the faces of the box only'),
  );
  if (flow.solids.some(({ velocity }) => velocity)) refuse('solids', 'a moving surface', unfit?.moving);
}
