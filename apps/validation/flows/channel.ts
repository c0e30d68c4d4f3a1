/** Flow between two plates under a constant force, and its convergence as the grid is refined. */
import type { Kernel } from '../../../common/kernel.ts';
import type { Parameters } from '../../../common/rates.ts';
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
  readonly parameters?: Parameters;
  /** Of the distance from the middle. Default: the parabola. */
  readonly exact?: (drive: Drive, z: number) => number;
  /** The steps in which the slowest mode decays by e, or more. Default: as the viscosity of `omega` has it. */
  readonly decay?: number;
  /** How many such times lie between two looks at the flow. Default: 1. */
  readonly patience?: number;
}

/** `printed` is the bound for D3Q15 with the source as it is printed. */
export const PAPER_CHANNELS: readonly (Channel & { reynolds: string; bound: number; printed: number })[] = [
  { reynolds: '3.6', omega: 1.818, force: 2e-7, cells: CELLS, bound: 6.6e-4, printed: 5e-4 },
  { reynolds: '7.2', omega: 1.818, force: 4e-7, cells: CELLS, bound: 6.6e-4, printed: 5e-4 },
  { reynolds: '10.7', omega: 1.818, force: 6e-7, cells: CELLS, bound: 6.6e-4, printed: 5e-4 },
  { reynolds: '111.8', omega: 1.923, force: 1e-6, cells: CELLS, bound: 7.6e-4, printed: 6.9e-4 },
  { reynolds: '447.2', omega: 1.961, force: 1e-6, cells: CELLS, bound: 7.9e-4, printed: 7.6e-4 },
];

/** Without a kernel, it is for the paper's cells and speed of sound. */
export function driveOf({ omega, force, cells }: Channel, kernel?: Kernel): Drive {
  return { force, viscosity: viscosityOf(omega, kernel?.cs2), halfWidth: (cells * (kernel?.spacing?.at(-1) ?? 1)) / 2 };
}

/** From rest to the steady state, with the walls across the last axis. */
export function runChannel(kernel: Kernel, channel: Channel, simulate: Simulate): Promise<Run> {
  const drive = driveOf(channel, kernel);
  const {
    omega,
    force,
    cells,
    span = 3,
    parameters,
    exact = channelVelocity,
    decay = decayTime(drive),
    patience = 1,
  } = channel;
  const profile = centres(cells, kernel.spacing?.at(-1)).map((z) => exact(drive, z));
  const zero = kernel.velocities[0].map(() => 0);
  const boundaries = zero.length === 3 ? { 'z-': WALL, 'z+': WALL } : { 'y-': WALL, 'y+': WALL };
  const size = zero.map(() => span).with(-1, cells);
  return simulate(kernel, { size, omega, parameters, force: zero.with(0, force), boundaries }, async (simulation) =>
    runOf(simulation, await steadyState(simulation, patience * decay), profile, decay, patience),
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
        measurements.push(errorRow(`Channel, ${group}`, kernel, run, turn < 2 ? channel.bound : channel.printed));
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
