/** Where a search looks for growing waves. */
import { range } from '../../common/collections.ts';
import type { Vector } from './linearise.ts';
import { representatives, type Symmetry, tuples } from './symmetry.ts';

const TURN = 2 * Math.PI;

/** The same wave on the lattice, with each component in (−π, π]. */
export function inFirstZone(wavevector: Vector): Vector {
  return wavevector.map((k) => k - TURN * Math.ceil(k / TURN - 0.5) + 0);
}

/** The largest of 2, 4, 6, 12, 24, 36, … up to `most`, so that π and, where they can be, π/2 and π/3 are on a grid. */
function divisionsUpTo(most: number): number {
  return most >= 12 ? 12 * Math.floor(most / 12) : Math.min(6, Math.max(2, 2 * Math.floor(most / 2)));
}

/** From whole multiples of 2π / divisions, without those that are images of others. */
function distinct(points: readonly Vector[], divisions: number, symmetries: readonly Symmetry[]): Vector[] {
  const keyOf = (point: Vector): number =>
    point.reduce((key, n) => key * divisions + ((n + 2 * divisions) % divisions), 0);
  return representatives(points, symmetries, keyOf).map((point) =>
    inFirstZone(point.map((n) => (TURN * n) / divisions)),
  );
}

function grid(dimensions: number, symmetries: readonly Symmetry[], count: number): Vector[] {
  const divisions = divisionsUpTo(Math.min(count * symmetries.length, 120_000) ** (1 / dimensions));
  return distinct(tuples(range(divisions), dimensions), divisions, symmetries);
}

/** Along the axes and diagonals, through each point whose components are 0 or π. Modes meet there first. */
function lines(dimensions: number, symmetries: readonly Symmetry[], count: number): Vector[] {
  const directions = tuples([0, 1, -1], dimensions).filter((direction) => direction.find((n) => n !== 0) === 1);
  const starts = tuples([0, 1], dimensions);
  const lineCount = Math.max(4, (directions.length * starts.length) / symmetries.length);
  const divisions = divisionsUpTo(Math.min((2 * count) / lineCount, 720));
  const points = starts.flatMap((start) =>
    directions.flatMap((direction) =>
      range(divisions / 2).map((step) => start.map((half, axis) => (half * divisions) / 2 + step * direction[axis])),
    ),
  );
  return distinct(points, divisions, symmetries);
}

/** A Kronecker sequence, which crosses the thin sheets that can lie between the planes of a grid. */
function scattered(dimensions: number, count: number): Vector[] {
  const strides = [2, 3, 5].slice(0, dimensions).map(Math.sqrt);
  return range(Math.floor(count)).map((index) => inFirstZone(strides.map((stride) => TURN * stride * (index + 1))));
}

/**
 * Close to each point whose components are 0 or π. The mean flow and the checkerboards there are often not damped at
 * all, so the waves around them can grow within a very small neighbourhood.
 */
function nearCorners(dimensions: number, count: number): Vector[] {
  const corners = tuples([0, Math.PI], dimensions);
  return scattered(dimensions, count).map((offset, index) => {
    const corner = corners[index % 2 === 0 ? 0 : (index >> 1) % corners.length];
    return inFirstZone(offset.map((k, axis) => corner[axis] + k / 3 ** (1 + (index % 3))));
  });
}

/** About `count` wavevectors, the first of them 0. Waves that the symmetries map to each other grow alike. */
export function wavevectorsToTry(dimensions: number, symmetries: readonly Symmetry[], count: number): Vector[] {
  const regular = [grid, lines].flatMap((points) => points(dimensions, symmetries, count / 3));
  const rest = Math.max(0, count - regular.length);
  return [...regular, ...nearCorners(dimensions, rest / 4), ...scattered(dimensions, (3 * rest) / 4)];
}
