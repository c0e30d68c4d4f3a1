/** The channel on finer and finer grids, under diffusive scaling. */
import type { Measurement, Series, Study } from '../study.ts';
import { type Channel, runChannel } from './channel.ts';
import { errorRow, type Run, withPrintedSource } from './settle.ts';

type Point = readonly [x: number, y: number];

const GRIDS = [11, 21, 31, 41, 51, 61];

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

export const CONVERGENCE: Study = {
  name: 'convergence',
  title: 'Grid convergence',
  summary: 'The channel at a fixed Reynolds number, 11 to 61 cells across. The paper reports a slope of −1.96.',
  async run(lab) {
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const kernel of await withPrintedSource(lab)) {
      const runs: Run[] = [];
      for (const cells of GRIDS) runs.push(await runChannel(kernel, scaledChannel(cells), lab.simulate));
      const points = runs.map(({ error }, grid): Point => [GRIDS[grid], error]);
      const { slope, at } = powerLaw(points);
      measurements.push(errorRow(`Convergence, ${GRIDS[0]} cells`, kernel, runs[0], 1e-2), {
        flow: `Convergence, ${GRIDS[0]} to ${GRIDS.at(-1)} cells`,
        scheme: kernel.name,
        quantity: 'slope',
        value: slope,
        reference: -2,
        bounds: { low: -2.02, high: -1.98 },
        steps: runs.reduce((sum, { steps }) => sum + steps, 0),
      });
      const group = `${kernel.name}: slope ${slope.toFixed(2)}`;
      series.push(
        { group, source: 'fit', mark: 'line', points: GRIDS.map((cells) => [cells, at(cells)]) },
        { group, source: kernel.name, mark: 'points', points },
      );
    }
    const figure = {
      name: 'convergence',
      title: 'Convergence of the channel under diffusive scaling',
      caption: 'Lines are least-squares fits. A dashed one lies on another.',
      x: { title: 'fluid cells across the channel', log: true, domain: [10, 70] as const },
      y: { title: 'relative error', log: true },
      series,
    };
    return { measurements, figures: [figure] };
  },
};
