/**
 * The normal of a staircase, as of the smooth surface that its cells stand for. That is the gradient of the solid, blurred
 * over five cells. But where a wall is flat for some way, it is taken to be meant so, and its edges stay sharp.
 */
import { range } from '../../common/collections.ts';
import { forEachCell, type Vector } from '../grid/box.ts';
import { dot } from './terms.ts';
import type { Voxels } from './voxels.ts';

/** In cells. The steps of a slope that is gentler than this count for at most 3% too much area. */
const FLAT = 4;

const BLUR = [1, 4, 6, 4, 1];

/** Gradients are kept for so many cells. */
const MOST_KEPT = 2 ** 18;

export function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector);
  return vector.map((component) => component / length);
}

export class Normals {
  private readonly voxels: Voxels;
  private readonly gradients = new Map<number, Vector>();

  constructor(voxels: Voxels) {
    this.voxels = voxels;
  }

  /** Of the wall from which the velocity `e`, in cells, comes to a fluid cell. */
  at(cell: Vector, e: Vector): Vector {
    const flat = e.map((step, axis) => (step !== 0 && this.isFlat(cell, axis, step) ? step : 0));
    if (flat.some(Boolean)) return unit(flat);
    const [near, far] = [cell, cell.map((index, axis) => index - e[axis])].map((end) => this.gradient(end));
    const normal = near.map((component, axis) => (component + far[axis]) / this.voxels.spacing[axis]);
    const link = e.map((step, axis) => step * this.voxels.spacing[axis]);
    return unit(normal.some(Boolean) ? normal.map((component) => component * (dot(normal, link) < 0 ? -1 : 1)) : link);
  }

  /** Beyond a face that is not periodic, the last cells go on. */
  private isSolid(x: number, y: number, z: number): boolean {
    const { voxels } = this;
    return voxels.has(voxels.nearest(0, x), voxels.nearest(1, y), voxels.nearest(2, z));
  }

  /** Whether the cell is one of a square of fluid cells that each have a solid one behind them. */
  private isFlat(cell: Vector, axis: number, step: number): boolean {
    const [a, b, place] = [(axis + 1) % 3, (axis + 2) % 3, [...cell]];
    const isOnWall = (i: number, j: number): boolean => {
      place[a] = cell[a] + i;
      place[b] = cell[b] + j;
      place[axis] = cell[axis] - step;
      if (!this.isSolid(place[0], place[1], place[2])) return false;
      place[axis] = cell[axis];
      return !this.isSolid(place[0], place[1], place[2]);
    };
    const side = range(FLAT);
    return (
      isOnWall(0, 0) &&
      side.some((left) => side.some((front) => side.every((i) => side.every((j) => isOnWall(i - left, j - front)))))
    );
  }

  /** Away from the solid, in cells. */
  private gradient([x, y, z]: Vector): Vector {
    const { gradients, voxels } = this;
    const key = x + 1 + (voxels.size[0] + 2) * (y + 1 + (voxels.size[1] + 2) * (z + 1));
    const known = gradients.get(key);
    if (known) return known;
    const gradient = [0, 0, 0];
    forEachCell({ from: [-2, -2, -2], to: [3, 3, 3] }, (_, i, j, k) => {
      if (!this.isSolid(x + i, y + j, z + k)) return;
      const weight = BLUR[i + 2] * BLUR[j + 2] * BLUR[k + 2];
      gradient[0] -= weight * i;
      gradient[1] -= weight * j;
      gradient[2] -= weight * k;
    });
    if (gradients.size >= MOST_KEPT) gradients.clear();
    gradients.set(key, gradient);
    return gradient;
  }
}
