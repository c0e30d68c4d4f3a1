/** Climbs to a local maximum by the simplex method of Nelder and Mead, which follows narrow ridges. */
import type { Vector } from './linearise.ts';

export interface Sample {
  readonly at: Vector;
  readonly value: number;
}

/** A simplex this small has arrived. */
const ARRIVED = 1e-6;

/** `reach` is the size of the first simplex. */
export function climb(height: (at: Vector) => number, start: Sample, reach: number, moves: number): Sample {
  const sample = (at: Vector): Sample => ({ at, value: height(at) });
  const towards = (from: Vector, to: Vector, share: number): Sample =>
    sample(from.map((value, axis) => value + share * (to[axis] - value)));
  const ranked = (corners: Sample[]): Sample[] => corners.sort((a, b) => b.value - a.value);

  let simplex = ranked([start, ...start.at.map((value, axis) => sample(start.at.with(axis, value + reach)))]);
  for (let move = 0; move < moves; move++) {
    const kept = simplex.slice(0, -1);
    const [best, middling, worst] = [simplex[0], simplex[kept.length - 1], simplex[kept.length]];
    if (simplex.every(({ at }) => at.every((value, axis) => Math.abs(value - best.at[axis]) < ARRIVED))) break;
    const centre = best.at.map((_, axis) => kept.reduce((sum, { at }) => sum + at[axis], 0) / kept.length);
    const mirrored = towards(centre, worst.at, -1);
    if (mirrored.value > middling.value) {
      const further = mirrored.value > best.value ? towards(centre, worst.at, -2) : mirrored;
      simplex = ranked([...kept, further.value > mirrored.value ? further : mirrored]);
    } else {
      const nearer = towards(centre, worst.at, 0.5);
      const shrunk = (): Sample[] => [best, ...simplex.slice(1).map(({ at }) => towards(best.at, at, 0.5))];
      simplex = ranked(nearer.value > worst.value ? [...kept, nearer] : shrunk());
    }
  }
  return simplex[0];
}
