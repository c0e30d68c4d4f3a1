/** Spheres, cylinders and boxes. Each is convex, so one question serves all: which stretch of a line is inside? */

import type { Vector } from '../grid/box.ts';
import { inThree } from '../grid/box.ts';
import type { Solid } from './enclosure.ts';
import { holds } from './surface.ts';

/** The t from and to which `origin + t · step` is inside. The line misses if they are not in ascending order. */
type Interval = readonly [number, number];
type Convex = (origin: Vector, step: Vector) => Interval;

const MISS: Interval = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
const WHOLE: Interval = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const ALONG_X: Vector = [1, 0, 0];
const NO_SPANS: readonly number[] = [];

const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const minus = (a: Vector, b: Vector, times = 1): Vector => [
  a[0] - times * b[0],
  a[1] - times * b[1],
  a[2] - times * b[2],
];
const overlap = (a: Interval, b: Interval): Interval => [Math.max(a[0], b[0]), Math.min(a[1], b[1])];

/** Where `low ≤ start + t · rate < high`. */
function between(low: number, high: number, start: number, rate: number): Interval {
  if (rate === 0) return start >= low && start < high ? WHOLE : MISS;
  const [a, b] = [(low - start) / rate, (high - start) / rate];
  return rate > 0 ? [a, b] : [b, a];
}

/** Where `offset + t · step` is shorter than `radius`. */
function within(radius: number, offset: Vector, step: Vector): Interval {
  const [a, b, c] = [dot(step, step), dot(offset, step), dot(offset, offset) - radius * radius];
  if (a < 1e-24) return c < 0 ? WHOLE : MISS;
  const discriminant = b * b - a * c;
  if (discriminant < 0) return MISS;
  const root = Math.sqrt(discriminant);
  return [(-b - root) / a, (-b + root) / a];
}

function around(centre: Vector, reach: Vector): Solid['bounds'] {
  return { from: minus(centre, reach), to: minus(centre, reach, -1) };
}

function solidOf(bounds: Solid['bounds'], stretch: Convex): Solid {
  return {
    bounds,
    spans(y, z) {
      const span = stretch([0, y, z], ALONG_X);
      return span[0] < span[1] ? span : NO_SPANS;
    },
    // A link that only grazes the surface at its far end can miss by rounding, and is then cut at that end.
    crossing: (outside, inside) => Math.min(1, Math.max(0, stretch(outside, minus(inside, outside))[0])),
  };
}

/** In two dimensions, a disc. */
export function sphere(shape: { centre: Vector; radius: number }): Solid {
  const centre = inThree(shape.centre, 0.5);
  const bounds = around(centre, inThree([], shape.radius));
  return solidOf(bounds, (origin, step) => within(shape.radius, minus(origin, centre), step));
}

/** Along z unless `axis` gives a direction, and endless unless it has a `length`, half on each side of the centre. */
export function cylinder(shape: { centre: Vector; radius: number; axis?: Vector; length?: number }): Solid {
  const centre = inThree(shape.centre, 0.5);
  const direction = inThree(shape.axis ?? [0, 0, 1], 0);
  const axis = direction.map((component) => component / Math.hypot(...direction));
  const half = (shape.length ?? Number.POSITIVE_INFINITY) / 2;
  const reach = axis.map((component) => shape.radius + (component && half * Math.abs(component)));
  return solidOf(around(centre, reach), (origin, step) => {
    const offset = minus(origin, centre);
    const [height, climb] = [dot(offset, axis), dot(step, axis)];
    const side = within(shape.radius, minus(offset, axis, height), minus(step, axis, climb));
    return overlap(side, between(-half, half, height, climb));
  });
}

/** Between two opposite corners, with its edges along the axes. */
export function box(shape: { from: Vector; to: Vector }): Solid {
  const corners = [inThree(shape.from, 0), inThree(shape.to, 1)];
  const [from, to] = [Math.min, Math.max].map((pick) => corners[0].map((end, axis) => pick(end, corners[1][axis])));
  const slab = (axis: number, origin: Vector, step: Vector): Interval =>
    between(from[axis], to[axis], origin[axis], step[axis]);
  return solidOf({ from, to }, (origin, step) =>
    overlap(slab(0, origin, step), overlap(slab(1, origin, step), slab(2, origin, step))),
  );
}

/** The cells that a solid covers, as cubes. Links meet them half-way, where bounce-back keeps mass exactly. */
export function staircase(solid: Solid): Solid {
  return {
    spans: (y, z) => solid.spans(Math.floor(y) + 0.5, Math.floor(z) + 0.5).map((x) => Math.ceil(x - 0.5)),
    crossing: () => 0.5,
  };
}

/** The part of a solid that lies in a grid, so that nothing of it comes back in through a periodic face. */
export function clipped(solid: Solid, size: Vector): Solid {
  const grid = box({ from: [0, 0, 0], to: size });
  return {
    spans: (y, z) =>
      grid.spans(y, z).length > 0 ? solid.spans(y, z).map((x) => Math.min(size[0], Math.max(0, x))) : NO_SPANS,
    crossing(outside, inside) {
      if (size.every((side, axis) => outside[axis] >= 0 && outside[axis] < side))
        return solid.crossing(outside, inside);
      const t = grid.crossing(outside, inside);
      const entry = minus(outside, minus(outside, inside), t);
      return holds(solid, entry) ? t : t + (1 - t) * solid.crossing(entry, inside);
    },
  };
}
