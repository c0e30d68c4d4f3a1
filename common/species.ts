/** Which of a kernel's populations belong to the flow and which to scalars, and what else follows from its plain data. */
import type { Kernel, Species } from './kernel.ts';

type Populations = Pick<Kernel, 'velocities' | 'species'>;

export function speciesOf({ species, velocities }: Populations): readonly Species[] {
  return species ?? [{ first: 0, count: velocities.length }];
}

/** Whether it is a scalar with no flow, which is given its velocity. */
export function isScalar({ species }: Populations): boolean {
  return species?.[0].scalar !== undefined;
}

/** Whether its populations add up to a density, which must be positive. */
export function isPositive({ scalar, signed }: Species): boolean {
  return scalar === undefined && !signed;
}

/** Those that a flow carries. */
export function scalarsOf(kernel: Populations): readonly Species[] {
  return speciesOf(kernel).slice(1);
}

/** For each direction, the index of its species. */
export function ownersOf(kernel: Populations): number[] {
  return speciesOf(kernel).flatMap(({ count }, index) => Array<number>(count).fill(index));
}

/** The direction with this velocity in the species of direction `like`, or −1. Components that it lacks are 0. */
export function directionLike(kernel: Populations, like: number, velocity: readonly number[]): number {
  const { first, count } = speciesOf(kernel).findLast((species) => species.first <= like) as Species;
  return kernel.velocities.findIndex(
    (e, i) => i >= first && i < first + count && e.every((step, axis) => step === velocity[axis]),
  );
}

/** For each direction the index of its reverse, or −1. */
export function reversesOf(kernel: Populations): number[] {
  return kernel.velocities.map((e, i) =>
    directionLike(
      kernel,
      i,
      e.map((step) => -step),
    ),
  );
}

/** How many values each cell is given: the force, and then any others. */
export function driveWidth({ velocities, inputs = [] }: Pick<Kernel, 'velocities' | 'inputs'>): number {
  return velocities[0].length + inputs.length;
}

/** The length of a cell along x, y and z. */
export function spacingOf({ spacing = [] }: Pick<Kernel, 'spacing'>): number[] {
  return [0, 1, 2].map((axis) => spacing[axis] ?? 1);
}

/** The velocities of the first species, in true lengths. */
export function flowVelocities(kernel: Populations & Pick<Kernel, 'spacing'>): number[][] {
  const spacing = spacingOf(kernel);
  return kernel.velocities.slice(0, speciesOf(kernel)[0].count).map((e) => e.map((step, axis) => step * spacing[axis]));
}

/** The two axes of each component of the stress, in the order xx, yy, zz, xy, yz, xz. */
export function stressAxes(dimensions: number): number[][] {
  return ['00', '11', '22', '01', '12', '02'].map((axes) => [...axes].map(Number)).filter(([, b]) => b < dimensions);
}
