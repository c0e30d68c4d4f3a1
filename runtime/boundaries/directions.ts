/** A kernel's velocities in three dimensions, and the check that they can carry a flow's boundaries. */
import { InputError } from '../../common/errors.ts';
import type { Kernel } from '../../common/kernel.ts';
import type { Vector } from '../grid/box.ts';
import { inThree } from '../grid/box.ts';
import type { Enclosure } from './enclosure.ts';

export type Lattice = Pick<Kernel, 'name' | 'velocities' | 'weights' | 'cs2'>;

export interface Directions {
  readonly velocities: readonly Vector[];
  readonly weights: readonly number[];
  readonly opposite: readonly number[];
  /** The direction with this velocity, or −1. */
  find(velocity: Vector): number;
}

export function directionsOf(lattice: Lattice): Directions {
  const velocities = lattice.velocities.map((e) => inThree(e, 0));
  const find = (wanted: Vector): number => velocities.findIndex((e) => e.every((step, axis) => step === wanted[axis]));
  const opposite = velocities.map((e) => find(e.map((step) => -step)));
  return { velocities, weights: lattice.weights, opposite, find };
}

/** Refuses, by name, a boundary that needs a direction which the lattice lacks. */
export function checkLattice(flow: Enclosure, lattice: Lattice, directions: Directions): void {
  const need = (place: string, what: string, mirroredAxis?: number): void => {
    const refuse = (reason: string): never => {
      throw new InputError(`${place}: ${what} cannot be used with ${lattice.name}, ${reason}`);
    };
    const fast = lattice.velocities.find((e) => e.some((step) => Math.abs(step) > 1));
    if (fast) refuse(`whose velocity [${fast.join(', ')}] skips a cell; only periodic flows run on such a lattice`);
    for (const e of directions.velocities) {
      const image = e.map((step, axis) => (axis === (mirroredAxis ?? axis) ? -step : step));
      if (directions.find(image) < 0)
        refuse(`which lacks the velocity [${image.slice(0, flow.size.length).join(', ')}]`);
    }
  };
  for (const [face, boundary] of Object.entries(flow.boundaries ?? {})) {
    const mirroredAxis = boundary?.type === 'slip' ? 'xyz'.indexOf(face[0]) : undefined;
    if (boundary) need(`boundaries.${face}`, `"${boundary.type}"`, mirroredAxis);
  }
  if (flow.solids?.length) need('solids', 'a solid');
}
