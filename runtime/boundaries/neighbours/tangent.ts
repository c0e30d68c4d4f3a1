/**
 * How a `walled` field goes on along a cut link. Into the wall it changes as the wall says. Along the wall it keeps the
 * slope that fits the open links best, without which a contact angle of 45° comes out as 37°.
 */
import { LEAST_SPREAD } from '../../../common/parts.ts';
import type { Vector } from '../../grid/box.ts';
import { dot } from '../terms.ts';

/** The field changes by `depth` times its change into the wall, plus `along` · Σ w e (its change along an open link). */
export interface Extension {
  readonly depth: number;
  readonly along: Vector;
}

type Matrix = readonly Vector[];

const AXES = [0, 1, 2];

function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Σ w e e over some links. */
export function spreadOf(velocities: readonly Vector[], weights: Vector): Matrix {
  return AXES.map((a) => AXES.map((b) => velocities.reduce((sum, e, i) => sum + weights[i] * e[a] * e[b], 0)));
}

/** `normal` points into the wall, and `spread` is that of the cell's open links. */
export function extensionOf(e: Vector, normal: Vector, spread: Matrix): Extension {
  const pulled = spread.map((row) => dot(row, normal));
  const [depth, bend] = [dot(e, normal), dot(pulled, normal)];
  // The spread within the wall's plane, and 1 across it.
  const [x, y, z] = spread.map((row, a) =>
    row.map(
      (entry, b) =>
        entry -
        normal[a] * pulled[b] -
        pulled[a] * normal[b] +
        (1 + bend) * normal[a] * normal[b] +
        (a === b ? LEAST_SPREAD : 0),
    ),
  );
  const [tangent, inverse] = [
    e.map((step, axis) => step - depth * normal[axis]),
    [cross(y, z), cross(z, x), cross(x, y)],
  ];
  const along = inverse.map((row) => dot(row, tangent) / dot(inverse[0], x));
  return { depth: depth - dot(along, pulled), along };
}
