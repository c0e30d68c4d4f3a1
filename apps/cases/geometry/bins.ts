/** Sorts triangles by the squares of the y–z plane that their shadows touch, so that a line meets only a few of them. */
import type { Triangles } from './stl.ts';

/** In squares. It keeps a triangle that rounding would put just beside one. */
const MARGIN = 1e-6;

export class Bins {
  readonly low: number[] = [0, 1, 2].map(() => Number.POSITIVE_INFINITY);
  readonly high: number[] = [0, 1, 2].map(() => Number.NEGATIVE_INFINITY);
  private readonly triangles: Triangles;
  private readonly side: number;
  private readonly width: number;
  /** The triangles of square s are `members[starts[s]]` up to `members[starts[s + 1]]`. */
  private readonly starts: Uint32Array;
  private readonly members: Uint32Array;

  constructor(triangles: Triangles) {
    this.triangles = triangles;
    triangles.forEach((coordinate, i) => {
      this.low[i % 3] = Math.min(this.low[i % 3], coordinate);
      this.high[i % 3] = Math.max(this.high[i % 3], coordinate);
    });
    const extent = Math.max(1, this.high[1] - this.low[1], this.high[2] - this.low[2]);
    this.side = Math.ceil(Math.min(extent, Math.sqrt(triangles.length / 9)));
    this.width = extent / this.side;
    const starts = new Uint32Array(this.side ** 2 + 1);
    this.forEachShadow((square) => starts[square]++);
    for (let square = 1; square < starts.length; square++) starts[square] += starts[square - 1];
    const members = new Uint32Array(starts[starts.length - 1]);
    this.forEachShadow((square, triangle) => {
      members[--starts[square]] = triangle;
    });
    this.starts = starts;
    this.members = members;
  }

  /** Visits the triangles near a rectangle of the plane, some more than once. */
  visit(y0: number, y1: number, z0: number, z1: number, action: (triangle: number) => void): void {
    if (y1 < this.low[1] || y0 > this.high[1] || z1 < this.low[2] || z0 > this.high[2]) return;
    const [first, last] = [this.index(1, y0, 0), this.index(1, y1, 0)];
    for (let row = this.index(2, z0, 0); row <= this.index(2, z1, 0); row++) {
      const end = this.starts[row * this.side + last + 1];
      for (let i = this.starts[row * this.side + first]; i < end; i++) action(this.members[i]);
    }
  }

  private index(axis: number, coordinate: number, margin: number): number {
    return Math.min(this.side - 1, Math.max(0, Math.floor((coordinate - this.low[axis]) / this.width + margin)));
  }

  /** Follows each shadow row by row. Bounding boxes would put the slivers of a CAD model in most of the squares. */
  private forEachShadow(action: (square: number, triangle: number) => void): void {
    const p = this.triangles;
    for (let at = 0; at < p.length; at += 9) {
      const lastRow = this.index(2, Math.max(p[at + 2], p[at + 5], p[at + 8]), MARGIN);
      for (let row = this.index(2, Math.min(p[at + 2], p[at + 5], p[at + 8]), -MARGIN); row <= lastRow; row++) {
        const bottom = this.low[2] + (row - 2 * MARGIN) * this.width;
        const [y0, y1] = reach(p, at, bottom, bottom + (1 + 4 * MARGIN) * this.width);
        const last = this.index(1, y1, MARGIN);
        for (let column = this.index(1, y0, -MARGIN); column <= last; column++)
          action(row * this.side + column, at / 9);
      }
    }
  }
}

/** The least and greatest y of the part of a triangle between two heights. */
function reach(p: Triangles, at: number, bottom: number, top: number): [number, number] {
  let [least, greatest] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const include = (y: number): void => {
    least = Math.min(least, y);
    greatest = Math.max(greatest, y);
  };
  for (let corner = 0; corner < 3; corner++) {
    const [a, b] = [at + 3 * corner, at + 3 * ((corner + 1) % 3)];
    if (p[a + 2] >= bottom && p[a + 2] <= top) include(p[a + 1]);
    for (const z of [bottom, top]) {
      if (p[a + 2] < z !== p[b + 2] < z)
        include(p[a + 1] + ((p[b + 1] - p[a + 1]) * (z - p[a + 2])) / (p[b + 2] - p[a + 2]));
    }
  }
  return [least, greatest];
}
