/** How fast a uniform flow may move before a small wave on it grows. */
import type { Omega } from '../../common/rates.ts';
import type { Scheme } from '../scheme/scheme.ts';
import { topSpeed, type Vector } from './linearise.ts';
import { rateList } from './operating-point.ts';
import { type Effort, isStable, type Search } from './stability.ts';
import { stepOf } from './step.ts';
import { carries, representatives, symmetriesOf, tuples } from './symmetry.ts';

export interface SpeedLimit {
  /** The largest multiple of 0.005 that is stable, or null if even the fluid at rest is not. */
  readonly speed: number | null;
  /** The direction of the flow that sets it. */
  readonly direction: Vector;
}

const STEPS_PER_UNIT = 200;

/** Stability may return at a higher speed, so a limit is also tried at these shares of itself. */
export const SLOWER = [2 / 3, 1 / 3] as const;

export function velocityAlong(direction: Vector, speed: number): Vector {
  return direction.map((value) => (speed * value) / Math.hypot(...direction));
}

/** The axes, the diagonals and one oblique direction, less those that the collision cannot tell from another. */
export function directionsOf(scheme: Scheme, omega: Omega): Vector[] {
  const oblique = [3, 2, 1].slice(-scheme.axes.length);
  const probe = velocityAlong(oblique, 0.1);
  // A rate of 1 could hide an asymmetry that other rates would show. A list of rates holds neither 0 nor 2.
  const rates = rateList(scheme, omega).map((rate) => Math.min(1.9, Math.max(0.05, rate / 1.1)));
  const step = stepOf(scheme, rates, probe);
  const turns = symmetriesOf(scheme);
  const respected = turns.filter((turn) => carries(scheme, turn, step, stepOf(scheme, rates, turn(probe))));
  const straight = tuples([1, 0, -1], scheme.axes.length)
    .filter((direction) => direction.some(Boolean))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  return representatives([...straight, ...turns.map((turn) => turn(oblique))], respected, (vector) => vector.join());
}

/** By bisection, and no higher than `ceiling`. The fluid at rest must be stable. */
function limitAlong(scheme: Scheme, omega: Omega, direction: Vector, ceiling: number, effort: Effort): number {
  const holds = (speed: number, search: Search): boolean =>
    isStable(scheme, { omega, velocity: velocityAlong(direction, speed) }, search);
  let [low, high] = [0, Math.round(ceiling * STEPS_PER_UNIT) + 1];
  for (let step = high - 1; high - low > 1; step = Math.floor((low + high) / 2)) {
    if (holds(step / STEPS_PER_UNIT, { effort })) low = step;
    else high = step;
  }
  const limit = low / STEPS_PER_UNIT;
  const gap = SLOWER.find((share) => low > 1 && !holds(share * limit, { effort: 'quick' }));
  return gap ? limitAlong(scheme, omega, direction, gap * limit, effort) : limit;
}

/** The least over the directions. A thorough search starts from what a quick one finds, and can only lower it. */
export function speedLimit(
  scheme: Scheme,
  omega: Omega,
  {
    effort = 'quick',
    directions = directionsOf(scheme, omega),
  }: { effort?: Effort; directions?: readonly Vector[] } = {},
): SpeedLimit {
  const start =
    effort === 'quick'
      ? { speed: topSpeed(scheme), direction: directions[0] }
      : speedLimit(scheme, omega, { directions });
  if (start.speed === null || !isStable(scheme, { omega }, { effort })) return { ...start, speed: null };
  let least = { speed: start.speed, direction: start.direction };
  for (const direction of directions) {
    const speed = limitAlong(scheme, omega, direction, least.speed, effort);
    if (speed < least.speed) least = { speed, direction };
  }
  return least;
}
