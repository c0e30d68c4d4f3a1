/** The mesh in sphere.stl. Run this file to write it again. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

type Point = readonly number[];
type Triangle = readonly Point[];

const onSphere = (point: Point): Point => point.map((coordinate) => coordinate / Math.hypot(...point));
const between = (a: Point, b: Point): Point => onSphere(a.map((coordinate, axis) => coordinate + b[axis]));

/** An octahedron whose triangles are cut in four `levels` times and pushed out to radius 1. */
export function unitSphere(levels: number): Triangle[] {
  if (levels > 0) {
    return unitSphere(levels - 1).flatMap(([a, b, c]) => {
      const [ab, bc, ca] = [between(a, b), between(b, c), between(c, a)];
      return [
        [a, ab, ca],
        [b, bc, ab],
        [c, ca, bc],
        [ab, bc, ca],
      ];
    });
  }
  return [0, 1, 2, 3, 4, 5, 6, 7].map((octant) => {
    const signs = [0, 1, 2].map((axis) => (octant & (1 << axis) ? -1 : 1));
    const corners = signs.map((sign, axis) => [0, 0, 0].with(axis, sign));
    return signs[0] * signs[1] * signs[2] > 0 ? corners : corners.toReversed();
  });
}

/** Binary STL, with zero normals. */
export function binaryStl(triangles: readonly Triangle[]): Buffer {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.writeUInt32LE(triangles.length, 80);
  for (const [t, triangle] of triangles.entries()) {
    for (const [i, coordinate] of triangle.flat().entries()) bytes.writeFloatLE(coordinate, 96 + 50 * t + 4 * i);
  }
  return bytes;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  writeFileSync(new URL('sphere.stl', import.meta.url), binaryStl(unitSphere(5)));
}
