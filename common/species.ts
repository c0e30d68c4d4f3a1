/** Which of a kernel's populations belong to the flow, and which to scalars. */
import type { Kernel, Species } from './kernel.ts';

type Populations = Pick<Kernel, 'velocities' | 'species'>;

export function speciesOf({ species, velocities }: Populations): readonly Species[] {
  return species ?? [{ first: 0, count: velocities.length }];
}

/** Whether it is a scalar with no flow, which is given its velocity. */
export function isScalar({ species }: Populations): boolean {
  return species?.[0].scalar !== undefined;
}
