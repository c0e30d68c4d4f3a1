/** The stable region in speed and viscosity. */
import { range } from '../../common/collections.ts';
import type { Omega } from '../../common/rates.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { directionsOf, speedLimit } from './speed-limit.ts';
import { withViscosity } from './viscosity.ts';

/** From 1e-4 to 1, three to a decade. */
export const VISCOSITIES: readonly number[] = range(13).map((step) => 10 ** (step / 3 - 4));

export interface Edge {
  readonly viscosity: number;
  /** Null if even the fluid at rest is unstable. */
  readonly speed: number | null;
}

/**
 * The speed limit at each viscosity, with the other rates as in `omega`. Each takes a second or two, which in three
 * dimensions pays only for a quick search.
 */
export function* stableRegion(scheme: Scheme, omega: Omega = 1, viscosities = VISCOSITIES): Generator<Edge> {
  const directions = directionsOf(scheme, omega);
  const effort = scheme.axes.length < 3 ? 'thorough' : 'quick';
  for (const viscosity of viscosities) {
    const { speed } = speedLimit(scheme, withViscosity(scheme, omega, viscosity), { directions, effort });
    yield { viscosity, speed };
  }
}
