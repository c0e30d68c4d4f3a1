/** A few places and times that stand for all, for looking at a case before it runs. */
import type { Vector } from '../../../runtime/grid/box.ts';

const SAMPLES = 16;

/** Up to `SAMPLES` + 1 of so many cells or steps, spread evenly from the first to the last. */
export function spread(count: number): number[] {
  return [...new Set(Array.from({ length: SAMPLES + 1 }, (_, i) => Math.round((i * (count - 1)) / SAMPLES)))];
}

export function grid(coordinates: readonly Vector[]): Vector[] {
  return coordinates.reduce<Vector[]>(
    (points, line) => points.flatMap((point) => line.map((c) => [...point, c])),
    [[]],
  );
}

/** For each axis, where the centres of some cells lie. */
export function centresOf({ size, spacing }: { size: Vector; spacing: Vector }): Vector[] {
  return size.map((cells, axis) => spread(cells).map((index) => (index + 0.5) * spacing[axis]));
}
