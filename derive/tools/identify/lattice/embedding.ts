/** Gives each population a velocity, from a rough picture of where they lie. */
import { cheapest, range } from '../../../../common/collections.ts';
import type { Velocity } from '../../../scheme/monomial.ts';
import { type Column, columnsOf, combine, fitter, orthonormal, remainder, rms } from '../cells/fit.ts';

type Point = readonly number[];

/** How many ways to place the first few populations are followed up. */
const BEAM = 200;

const inner = (left: Point, right: Point): number => left.reduce((sum, value, a) => sum + value * right[a], 0);
const pointsOf = (columns: readonly Column[]): Point[] =>
  Array.from(columns[0], (_, i) => columns.map((column) => column[i]));

export function distance(left: Point, right: Point): number {
  return Math.hypot(...left.map((value, a) => value - right[a]));
}

/** For each point one of the targets, the nearest pairs first. */
export function assign(points: readonly Point[], targets: readonly Point[]): { places: number[]; gaps: number[] } {
  const pairs = points.flatMap((point, i) => targets.map((target, k) => ({ i, k, gap: distance(point, target) })));
  const [places, gaps, taken] = [points.map(() => -1), points.map(() => 0), new Set<number>()];
  for (const { i, k, gap } of pairs.sort((a, b) => a.gap - b.gap)) {
    if (places[i] >= 0 || taken.has(k)) continue;
    [places[i], gaps[i]] = [k, gap];
    taken.add(k);
  }
  return { places, gaps };
}

/** The `count` columns that are most independent, each by what those before it leave of it, over its `scale`. */
function pivotsOf(columns: readonly Column[], count: number, scale: (column: Column) => number): number[] {
  const chosen: number[] = [];
  let rests = columns;
  while (chosen.length < count) {
    const open = range(columns.length).filter((i) => !chosen.includes(i));
    const next = cheapest(open, (i) => -(rms(rests[i]) / scale(columns[i]) || 0));
    const units = orthonormal([rests[next]]);
    rests = rests.map((rest) => remainder(rest, units));
    chosen.push(next);
  }
  return chosen;
}

/** The `count` sums of populations that change least. The changes add up to 0, so the first population is left out. */
function steadiestSums(changes: readonly Column[], count: number): Column[] {
  const pivots = pivotsOf(changes.slice(1), changes.length - 1 - count, rms).map((i) => i + 1);
  const fit = fitter(pivots.map((i) => changes[i]));
  return range(changes.length)
    .filter((i) => i > 0 && !pivots.includes(i))
    .map((i) => {
      const { coefficients } = fit(changes[i]);
      return Float64Array.from(changes, (_, k) => (k === i ? 1 : -(coefficients[pivots.indexOf(k)] ?? 0)));
    });
}

/** Two sets of points that a linear map makes into each other differ by no more than a rotation after this. */
function whitened(coordinates: readonly Column[]): Point[] {
  return pointsOf(orthonormal([coordinates[0].map(() => 1), ...coordinates]).slice(1));
}

/** The order in which the steadiest sums of the populations come nearest to being the momentum. */
export function orderFromChanges(velocities: readonly Velocity[], changes: readonly Column[]): Velocity[] {
  const dimensions = velocities[0].length;
  const points = whitened(steadiestSums(changes, dimensions));
  const targets = whitened(columnsOf(velocities, dimensions));
  const vectors = points.map((point) => new Float64Array(point));
  const anchors = pivotsOf(vectors, dimensions, () => 1);

  // A rotation keeps lengths and angles, and is fixed by where it takes the anchors.
  let beam: { images: number[]; misfit: number }[] = [{ images: [], misfit: 0 }];
  for (const anchor of anchors) {
    const grown = beam.flatMap(({ images, misfit }) =>
      targets.map((target, k) => {
        const more = [...images, k];
        const gaps = more.map((image, n) => inner(points[anchor], points[anchors[n]]) - inner(target, targets[image]));
        return { images: more, misfit: misfit + inner(gaps, gaps) };
      }),
    );
    beam = grown.sort((a, b) => a.misfit - b.misfit).slice(0, BEAM);
  }
  const inAnchors = vectors.map(fitter(anchors.map((i) => vectors[i])));
  // The turns of the lattice give the same misfit, and the same order but for that turn.
  const distinct = beam.filter(({ misfit }, k) => k === 0 || misfit - beam[k - 1].misfit > 1e-12);
  const trials = distinct.map(({ images }) => {
    const frame = images.map((k) => new Float64Array(targets[k]));
    return assign(
      inAnchors.map(({ coefficients }) => [...combine(coefficients, frame)]),
      targets,
    );
  });
  return cheapest(trials, ({ gaps }) => inner(gaps, gaps) || 0).places.map((k) => velocities[k]);
}
