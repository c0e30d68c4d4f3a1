/** Flow between two plates under a constant force, and its convergence as the grid is refined. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Figure, Measurement, Series, Simulate, Study } from '../study.ts';
import { channelVelocity, type Drive, viscosityOf } from './exact.ts';
import { ACROSS, computedProfile, exactProfile } from './profiles.ts';
import {
  CELLS,
  centres,
  decayTime,
  errorRow,
  type Run,
  runOf,
  steadyState,
  WALL,
  withPrintedSource,
} from './settle.ts';

export interface Channel {
  readonly omega: number;
  readonly force: number;
  /** Across the channel. */
  readonly cells: number;
  /** Along the two periodic axes. Nothing varies along them, so 1 gives the same result as the paper's 3. */
  readonly span?: number;
}

export const PAPER_CHANNELS: readonly (Channel & { reynolds: string; bound: number })[] = [
  { reynolds: '3.6', omega: 1.818, force: 2e-7, cells: CELLS, bound: 6.6e-4 },
  { reynolds: '7.2', omega: 1.818, force: 4e-7, cells: CELLS, bound: 6.6e-4 },
  { reynolds: '10.7', omega: 1.818, force: 6e-7, cells: CELLS, bound: 6.6e-4 },
  { reynolds: '111.8', omega: 1.923, force: 1e-6, cells: CELLS, bound: 7.6e-4 },
  { reynolds: '447.2', omega: 1.961, force: 1e-6, cells: CELLS, bound: 7.9e-4 },
];

export function driveOf({ omega, force, cells }: Channel): Drive {
  return { force, viscosity: viscosityOf(omega), halfWidth: cells / 2 };
}

/** From rest to the steady state. */
export function runChannel(kernel: Kernel, channel: Channel, simulate: Simulate): Promise<Run> {
  const { omega, force, cells, span = 3 } = channel;
  const drive = driveOf(channel);
  const exact = centres(cells).map((z) => channelVelocity(drive, z));
  const flow = { size: [span, span, cells], omega, force: [force, 0, 0], boundaries: { 'z-': WALL, 'z+': WALL } };
  return simulate(kernel, flow, async (simulation) =>
    runOf(simulation, await steadyState(simulation, decayTime(drive)), exact),
  );
}

function profileFigure(name: string, title: string, series: readonly Series[]): Figure {
  const caption = 'Lines are the exact parabolas. The two lattices are shown on alternate cells.';
  return { name, title, caption, x: ACROSS, y: { title: 'velocity' }, series };
}

export const CHANNEL: Study = {
  name: 'channel',
  title: 'Channel flow',
  summary:
    "A constant force drives the fluid between two plates, on 3 × 3 × 43 cells, at the paper's five Reynolds numbers.",
  async run(lab) {
    const kernels = await withPrintedSource(lab);
    const measurements: Measurement[] = [];
    const profiles: Series[][] = [];
    for (const channel of PAPER_CHANNELS) {
      const group = `Re ${channel.reynolds}`;
      const series = [exactProfile(group, CELLS / 2, (z) => channelVelocity(driveOf(channel), z))];
      for (const [turn, kernel] of kernels.entries()) {
        const run = await runChannel(kernel, channel, lab.simulate);
        measurements.push(errorRow(`Channel, ${group}`, kernel, run, channel.bound));
        if (turn < 2) series.push(computedProfile(group, kernel.name, run.computed, turn));
      }
      profiles.push(series);
    }
    const figures = [
      profileFigure('channel-forces', 'Channel flow under three forces', profiles.slice(0, 3).flat()),
      profileFigure('channel-reynolds', 'Channel flow at higher Reynolds numbers', profiles.slice(3).flat()),
    ];
    return { measurements, figures };
  },
};
