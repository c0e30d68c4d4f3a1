/** Spheres, cylinders and boxes. Each is convex, so one question serves all: which stretch of a line is inside? */

import type { Vector } from '../grid/box.ts';
import { inThree } from '../grid/box.ts';
import type { Solid } from './enclosure.ts';
import { HAIR } from './voxels.ts';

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

/** Where `low ≤ start + t · rate ≤ high`. */
function between(low: number, high: number, start: number, rate: number): Interval {
  if (rate === 0) return start >= low && start <= high ? WHOLE : MISS;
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

/** How far a point is outside a body, or inside it if negative, from how far it is beyond each of its sides. */
function beyond(gaps: Vector): number {
  const outside = Math.sqrt(gaps.reduce((sum, gap) => (gap > 0 ? sum + gap * gap : sum), 0));
  return outside > 0 ? outside : Math.max(...gaps);
}

function solidOf(centre: Vector, bounds: Solid['bounds'], stretch: Convex, distance: (point: Vector) => number): Solid {
  return {
    bounds,
    centre,
    spans(y, z) {
      const span = stretch([0, y, z], ALONG_X);
      return span[0] < span[1] ? span : NO_SPANS;
    },
    // A link that only grazes the surface at its far end can miss by rounding, and is then cut at that end.
    crossing: (outside, inside) => Math.min(1, Math.max(0, stretch(outside, minus(inside, outside))[0])),
    surface: {
      cuts(from, to) {
        const [entry, exit] = stretch(from, minus(to, from));
        // A link that merely touches an edge is not cut.
        if (!(exit - entry > HAIR)) return undefined;
        const [enters, exits] = [entry >= 0 && entry <= 1, exit >= 0 && exit <= 1];
        return enters || exits ? [enters ? entry : exit, exits ? exit : entry] : undefined;
      },
      isNear: (point, reach) => Math.abs(distance(point)) <= reach,
    },
  };
}

/** In two dimensions, a disc. */
export function sphere(shape: { centre: Vector; radius: number }): Solid {
  const centre = inThree(shape.centre, 0.5);
  const bounds = around(centre, inThree([], shape.radius));
  const distance = (point: Vector): number => Math.sqrt(dot(minus(point, centre), minus(point, centre))) - shape.radius;
  return solidOf(centre, bounds, (origin, step) => within(shape.radius, minus(origin, centre), step), distance);
}

/** Along z unless `axis` gives a direction, and endless unless it has a `length`, half on each side of the centre. */
export function cylinder(shape: { centre: Vector; radius: number; axis?: Vector; length?: number }): Solid {
  const centre = inThree(shape.centre, 0.5);
  const direction = inThree(shape.axis ?? [0, 0, 1], 0);
  const axis = direction.map((component) => component / Math.hypot(...direction));
  const half = (shape.length ?? Number.POSITIVE_INFINITY) / 2;
  const reach = axis.map((component) => shape.radius + (component && half * Math.abs(component)));
  const distance = (point: Vector): number => {
    const height = dot(minus(point, centre), axis);
    const across = minus(minus(point, centre), axis, height);
    return beyond([Math.sqrt(dot(across, across)) - shape.radius, Math.abs(height) - half]);
  };
  const stretch: Convex = (origin, step) => {
    const offset = minus(origin, centre);
    const [height, climb] = [dot(offset, axis), dot(step, axis)];
    const side = within(shape.radius, minus(offset, axis, height), minus(step, axis, climb));
    return overlap(side, between(-half, half, height, climb));
  };
  return solidOf(centre, around(centre, reach), stretch, distance);
}

/** Between two opposite corners, with its edges along the axes. */
export function box(shape: { from: Vector; to: Vector }): Solid {
  const corners = [inThree(shape.from, 0), inThree(shape.to, 1)];
  const [low, high] = [Math.min, Math.max].map((pick) => corners[0].map((end, axis) => pick(end, corners[1][axis])));
  // A box with no thickness is a sheet.
  const [from, to] = [low, high].map((corner, side) =>
    corner.map((end, axis) => (high[axis] - low[axis] > 4 * HAIR ? end : end + (side ? 2 : -2) * HAIR)),
  );
  const slab = (axis: number, origin: Vector, step: Vector): Interval =>
    between(from[axis], to[axis], origin[axis], step[axis]);
  return solidOf(
    from.map((start, axis) => (start + to[axis]) / 2),
    { from, to },
    (origin, step) => overlap(slab(0, origin, step), overlap(slab(1, origin, step), slab(2, origin, step))),
    (point) => beyond(point.map((value, axis) => Math.max(from[axis] - value, value - to[axis]))),
  );
}

/** All that is not in a solid, so that the fluid is inside it, as in a pipe. It does not wrap around periodic faces. */
export function outside<T extends Solid>(solid: T): T {
  return {
    ...solid,
    bounds: undefined,
    wraps: false,
    spans: (y, z) => {
      const inner = solid.spans(y, z);
      const spans = [Number.NEGATIVE_INFINITY, ...inner, Number.POSITIVE_INFINITY];
      return spans.filter((_, i) => spans[i - (i % 2)] < spans[i - (i % 2) + 1]);
    },
    crossing: (from, to) => 1 - solid.crossing(to, from),
  };
}
