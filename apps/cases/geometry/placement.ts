/** Scales, turns and moves a mesh. */
import type { Vector } from '../../../runtime/grid/box.ts';
import type { Triangles } from './stl.ts';

export interface Rotation {
  readonly axis: Vector;
  /** In degrees, anticlockwise when the axis points at the viewer. */
  readonly angle: number;
}

/** Applied in this order, about the origin of the mesh's own coordinates. */
export interface Placement {
  readonly scale?: Vector;
  readonly rotations?: readonly Rotation[];
  readonly translate?: Vector;
}

/** Rodrigues' formula. Quarter turns are exact, so that a face through cell centres stays on them. */
function rotated(point: Vector, { axis, angle }: Rotation): Vector {
  const n = axis.map((component) => component / Math.hypot(...axis));
  const radians = (angle * Math.PI) / 180;
  const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) =>
    angle % 90 === 0 ? Math.round(value) : value,
  );
  const along = n[0] * point[0] + n[1] * point[1] + n[2] * point[2];
  return point.map((coordinate, a) => {
    const [b, c] = [(a + 1) % 3, (a + 2) % 3];
    return coordinate * cos + (n[b] * point[c] - n[c] * point[b]) * sin + n[a] * along * (1 - cos);
  });
}

export function place(triangles: Triangles, { scale, rotations = [], translate }: Placement): Triangles {
  const [ofX, ofY, ofZ] = [0, 1, 2].map((axis) => {
    const stretched: Vector = [0, 1, 2].map((a) => (a === axis ? (scale?.[axis] ?? 1) : 0));
    return rotations.reduce(rotated, stretched);
  });
  return triangles.map((_, i) => {
    const axis = i % 3;
    const at = i - axis;
    return (
      ofX[axis] * triangles[at] +
      ofY[axis] * triangles[at + 1] +
      ofZ[axis] * triangles[at + 2] +
      (translate?.[axis] ?? 0)
    );
  });
}
