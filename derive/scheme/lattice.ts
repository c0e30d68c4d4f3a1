/** A checked list of velocities. */
import { InputError } from '../../common/errors.ts';
import { ONE, type Rational } from '../algebra/rational.ts';
import { AXES, type Axis, type Spaced, type Velocity } from './monomial.ts';

export const latticeLimits = { velocities: 150, speed: 1000, order: 24 } as const;

export interface Lattice extends Spaced {
  /** One for each dimension. */
  readonly axes: readonly Axis[];
}

export function indexOfVelocity(velocities: readonly Velocity[], velocity: Velocity): number {
  return velocities.findIndex((other) => other.every((speed, axis) => speed === velocity[axis]));
}

/** For each velocity the index of its reverse, or −1. */
export function oppositesOf({ velocities }: Pick<Lattice, 'velocities'>): number[] {
  const reverse = (velocity: Velocity): Velocity => velocity.map((speed) => -speed);
  return velocities.map((velocity) => indexOfVelocity(velocities, reverse(velocity)));
}

export function createLattice(velocities: readonly Velocity[], lengths?: readonly Rational[]): Lattice {
  const show = (index: number): string => `velocities[${index}] is [${velocities[index].join(', ')}]`;
  const dimensions = velocities[0].length;
  const axes = AXES.slice(0, dimensions);
  for (const [index, velocity] of velocities.entries()) {
    if (velocity.length !== dimensions) {
      throw new InputError(`mixed dimensions: ${show(0)} but ${show(index)}; give each the same number of components`);
    }
    const first = indexOfVelocity(velocities.slice(0, index), velocity);
    if (first >= 0) throw new InputError(`repeated velocity: ${show(index)}, and so is velocities[${first}]`);
  }
  const spacing = lengths ?? axes.map(() => ONE);
  if (spacing.length !== dimensions || !spacing.every((length) => length.gt(0))) {
    throw new InputError(`spacing: needs ${dimensions} positive lengths, one for each dimension`);
  }
  // Adding 0 turns −0 into 0.
  return { velocities: velocities.map((velocity) => velocity.map((speed) => speed + 0)), axes, spacing };
}

/** Whether the cells are anything but squares or cubes of side 1. */
export function isStretched({ spacing }: Spaced): boolean {
  return spacing.some((length) => !length.equals(ONE));
}
