/** What a scene can need of a scheme, and in plain words why a scheme falls short. */
import type { Kernel } from '../../../common/kernel.ts';
import { isScalar, scalarsOf } from '../../../common/species.ts';
import { takesVelocity } from '../../../derive/analysis/step.ts';
import type { Scheme } from '../../../derive/scheme/scheme.ts';

type Obstacle = (kernel: Kernel, scheme: Scheme) => string | false | undefined;

const OBSTACLES = {
  plane: ({ name, velocities }) =>
    velocities[0].length === 1 && `${name} has one dimension, and these flows need two or three`,
  space: ({ name, velocities }) => velocities[0].length < 3 && `${name} does not have three dimensions`,
  fluid: (kernel) =>
    isScalar(kernel) &&
    `${kernel.name} is ${scalarsOf(kernel).length > 0 ? 'a system of scalars, and not a fluid' : 'a scalar, which has no velocity of its own'}`,
  scalar: (kernel) => !isScalar(kernel) && `${kernel.name} is a fluid, and not a scalar with "conserves: mass"`,
  velocity: ({ name }, scheme) => !takesVelocity(scheme) && `no formula of ${name} uses a velocity`,
  force: ({ name, takesForce }) => !takesForce && `it is driven by a force, and ${name} has "forcing: none"`,
  square: ({ name, spacing }) => spacing !== undefined && `${name} has stretched cells`,
  solids: ({ name, velocities }) =>
    velocities.flat().some((speed) => Math.abs(speed) > 1) &&
    `${name} has velocities that skip a cell, so it takes no solids`,
} satisfies Record<string, Obstacle>;

export type Need = keyof typeof OBSTACLES;

/** For the first need that is not met. */
export function obstacleTo(needs: readonly Need[], kernel: Kernel, scheme: Scheme): string | undefined {
  return needs.map((need) => (OBSTACLES[need] as Obstacle)(kernel, scheme) || undefined).find(Boolean);
}
