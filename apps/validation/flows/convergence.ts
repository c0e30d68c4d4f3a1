/** The channel on finer and finer grids, under diffusive scaling. */
import { memo } from '../../../common/memo.ts';
import type { Measurement, Series, Study } from '../study.ts';
import { type Channel, runChannel } from './channel.ts';
import { errorRow, type Run, withPrintedSource } from './settle.ts';

type Point = readonly [x: number, y: number];

const GRIDS = [11, 21, 31, 41, 51, 61];

/** In f32 the rounding of a fine grid is larger than its error. */
const COARSE_GRIDS = [7, 11, 15];

/** The force falls with the cube of the width, which keeps the Reynolds number. */
export function scaledChannel(cells: number): Channel {
  return { omega: 1.818, force: 6.958e-6 * (GRIDS[0] / cells) ** 3, cells };
}

/** The power law that fits best, by least squares on the logarithms. */
export function powerLaw(points: readonly Point[]): { slope: number; at(x: number): number } {
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => Math.log(point[axis])));
  const [x0, y0] = [mean(xs), mean(ys)];
  const slope = mean(xs.map((x, i) => (x - x0) * (ys[i] - y0))) / mean(xs.map((x) => (x - x0) ** 2));
  return { slope, at: (x) => Math.exp(y0 + slope * (Math.log(x) - x0)) };
}

/** A grid whose rounding may be more than this share of its error says little of the slope. */
const MOST_ROUNDING = 0.15;

/**
 * From the runs of a kernel on some grids: the row for the slope, and the errors with the line through them. `bounds` are
 * for double precision, and are widened by as much as rounding could tilt the line.
 */
export function convergenceOf(
  { flow, scheme, bounds }: Pick<Measurement, 'flow' | 'scheme' | 'bounds'>,
  allGrids: readonly number[],
  allRuns: readonly Run[],
): { slope: Measurement; curves: Series[] } {
  const expected = (grid: number): number => allRuns[0].error * (allGrids[0] / allGrids[grid]) ** 2;
  const shares = allRuns.map(({ rounding }, grid) => rounding / expected(grid));
  const count = Math.max(2, shares.filter((share) => share <= MOST_ROUNDING).length);
  const [grids, runs] = [allGrids.slice(0, count), allRuns.slice(0, count)];
  const points = runs.map(({ error }, grid): Point => [grids[grid], error]);
  const { slope: value, at } = powerLaw(points);
  const tiltBy = (grid: number): number =>
    powerLaw(grids.map((cells, i) => [cells, i === grid ? 1 + shares[i] : 1])).slope;
  const tilt = grids.reduce((sum, _, grid) => sum + Math.abs(tiltBy(grid)), 0);
  const [group, steps] = [`${scheme}: slope ${value.toFixed(2)}`, runs.reduce((sum, run) => sum + run.steps, 0)];
  return {
    slope: {
      flow: `${flow}, ${grids[0]} to ${grids.at(-1)} cells`,
      scheme,
      quantity: 'slope',
      value,
      reference: -2,
      bounds: { low: (bounds.low ?? -Infinity) - tilt, high: bounds.high + tilt },
      steps,
    },
    curves: [
      { group, source: 'fit', mark: 'line', points: grids.map((cells) => [cells, at(cells)]) },
      { group, source: scheme, mark: 'points', points },
    ],
  };
}

export const CONVERGENCE: Study = {
  name: 'convergence',
  title: 'Grid convergence',
  summary: 'The channel at a fixed Reynolds number, 11 to 61 cells across. The paper reports a slope of −1.96.',
  async run(lab) {
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const [turn, kernel] of (await withPrintedSource(lab)).entries()) {
      const runOn = memo((cells: number) => runChannel(kernel, scaledChannel(cells), lab.simulate));
      const first = await runOn(GRIDS[0]);
      const [grids, runs]: [number[], Run[]] = [first.rounding > 0 ? COARSE_GRIDS : GRIDS, []];
      for (const cells of grids) runs.push(await runOn(cells));
      const row = { flow: 'Convergence', scheme: kernel.name, bounds: { low: -2.005, high: -1.995 } };
      const { slope, curves } = convergenceOf(row, grids, runs);
      measurements.push(errorRow(`Convergence, ${GRIDS[0]} cells`, kernel, first, turn < 2 ? 1e-2 : 7.5e-3), slope);
      series.push(...curves);
    }
    const figure = {
      name: 'convergence',
      title: 'Convergence of the channel under diffusive scaling',
      caption: 'Lines are least-squares fits. A dashed one lies on another.',
      x: { title: 'fluid cells across the channel', log: true, domain: [series[0].points[0][0] - 1, 70] as const },
      y: { title: 'relative error', log: true },
      series,
    };
    return { measurements, figures: [figure] };
  },
};
