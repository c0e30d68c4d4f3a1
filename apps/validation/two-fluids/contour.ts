/** The line on which a phase field is ½, in a plane. Lengths are in cells. */
import type { Vector } from '../../../runtime/grid/box.ts';

export type Point = readonly [x: number, y: number];

/** Each has the first fluid on its left. */
export type Segment = readonly [from: Point, to: Point];

/** The field is taken as linear on the two halves of each square between four centres. */
export function contourOf(phase: Float64Array, [nx, ny]: Vector): Segment[] {
  const excess = ([x, y]: Point): number => phase[x + nx * y] - 0.5;
  const segments: Segment[] = [];
  for (let y = 0; y < ny - 1; y++) {
    for (let x = 0; x < nx - 1; x++) {
      const square: Point[] = [
        [x, y],
        [x + 1, y],
        [x + 1, y + 1],
        [x, y + 1],
      ];
      for (const corners of [square.slice(0, 3), square.toSpliced(1, 1)]) {
        const ends: Point[] = [];
        for (const [i, from] of corners.entries()) {
          const to = corners[(i + 1) % 3];
          if (excess(from) > 0 === excess(to) > 0) continue;
          const share = excess(from) / (excess(from) - excess(to));
          ends[Number(excess(to) > 0)] = [
            from[0] + 0.5 + share * (to[0] - from[0]),
            from[1] + 0.5 + share * (to[1] - from[1]),
          ];
        }
        if (ends.length > 0) segments.push([ends[0], ends[1]]);
      }
    }
  }
  return segments;
}

/** The perimeter of the circle with the same area, over that of a closed line. */
export function circularityOf(segments: readonly Segment[]): number {
  const area = segments.reduce((sum, [[x0, y0], [x1, y1]]) => sum + (x0 * y1 - x1 * y0) / 2, 0);
  const perimeter = segments.reduce((sum, [[x0, y0], [x1, y1]]) => sum + Math.hypot(x1 - x0, y1 - y0), 0);
  return Math.sqrt(4 * Math.PI * Math.abs(area)) / perimeter;
}

/** By least squares, of the circles whose centres are on the y axis. */
export function circleThrough(points: readonly Point[]): { height: number; radius: number } {
  const mean = (of: (x: number, y: number) => number): number =>
    points.reduce((sum, point) => sum + of(...point), 0) / points.length;
  const middle = mean((_, y) => y);
  const height = mean((x, y) => (x * x + y * y) * (y - middle)) / (2 * mean((_, y) => (y - middle) ** 2));
  return { height, radius: Math.sqrt(mean((x, y) => x * x + (y - height) ** 2)) };
}
