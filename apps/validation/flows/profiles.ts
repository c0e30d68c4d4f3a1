/** Velocity profiles as series for a figure. */
import { range } from '../../../common/collections.ts';
import type { Axis, Series } from '../study.ts';
import { centres } from './settle.ts';

export const ACROSS: Axis = { title: 'z / L', domain: [-1, 1] };

/** `velocity` takes the distance from the middle. */
export function exactProfile(group: string, halfWidth: number, velocity: (z: number) => number): Series {
  const points = range(101).map((i) => [i / 50 - 1, velocity((i / 50 - 1) * halfWidth)] as const);
  return { group, source: 'exact', mark: 'line', points };
}

/** Two sources take alternate cells, as their points would hide each other. */
export function computedProfile(group: string, source: string, computed: readonly number[], turn: number): Series {
  const points = centres(computed.length).map((z, cell) => [(2 * z) / computed.length, computed[cell]] as const);
  return { group, source, mark: 'points', points: points.filter((_, cell) => cell % 2 === turn) };
}
