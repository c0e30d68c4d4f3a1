/** A channel on lattices with speeds above 1, whose populations reach a wall from several cells away. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Measurement, Series, Simulate, Study } from '../study.ts';
import { runChannel } from './channel.ts';
import { convergenceOf } from './convergence.ts';
import { errorRow, kernelWith, type Run } from './settle.ts';

const GRIDS = [12, 24, 48];

/** For the error on the finest grid. */
const BOUNDS = { d2q25: 4e-4, d2q37: 4.3e-4, d3q39: 4e-4 } as const;

/** The force falls with the cube of the width, which keeps the Reynolds number. */
export function runWideChannel(kernel: Kernel, cells: number, simulate: Simulate): Promise<Run> {
  return runChannel(kernel, { omega: 1.4, force: 1e-2 / cells ** 3, cells, span: 1 }, simulate);
}

export const WIDE_CHANNEL: Study = {
  name: 'wide-channel',
  title: 'A channel on wide lattices',
  summary: 'The channel at a fixed Reynolds number, 12 to 48 cells across, on lattices with speeds of 2 and 3.',
  async run({ simulate }) {
    const measurements: Measurement[] = [];
    const series: Series[] = [];
    for (const [name, bound] of Object.entries(BOUNDS)) {
      const kernel = kernelWith(name, name, '');
      const runs: Run[] = [];
      for (const cells of GRIDS) runs.push(await runWideChannel(kernel, cells, simulate));
      const row = { flow: 'Wide channel', scheme: name, bounds: { low: -2, high: -1.94 } };
      const { slope, curves } = convergenceOf(row, GRIDS, runs);
      measurements.push(errorRow(`Wide channel, ${GRIDS.at(-1)} cells`, kernel, runs[runs.length - 1], bound), slope);
      series.push(...curves);
    }
    const figure = {
      name: 'wide-channel',
      title: 'Convergence of the channel on wide lattices',
      caption: 'Lines are least-squares fits.',
      x: { title: 'fluid cells across the channel', log: true, domain: [10, 60] as const },
      y: { title: 'relative error', log: true },
      series,
    };
    return { measurements, figures: [figure] };
  },
};
