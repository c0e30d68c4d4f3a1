/** Flow between two plates under a force that oscillates. */
import { range } from '../../../common/collections.ts';
import type { Kernel } from '../../../common/kernel.ts';
import type { Flow } from '../../../runtime/simulation/flow.ts';
import type { Figure, Measurement, Simulate, Study } from '../study.ts';
import { type Channel, driveOf } from './channel.ts';
import { womersleyVelocity } from './exact.ts';
import { ACROSS, computedProfile, exactProfile } from './profiles.ts';
import {
  CELLS,
  centres,
  decayTime,
  errorRow,
  paperKernels,
  type Run,
  runOf,
  settle,
  streamwise,
  WALL,
} from './settle.ts';

export interface Pulse extends Channel {
  /** In steps, and a multiple of 10. */
  readonly period: number;
}

const PAPER_PULSES: readonly (Pulse & { number: string; bound: number })[] = [
  { number: '3.3', omega: 1.724, force: 1e-5, cells: CELLS, period: 10_000, bound: 2.3e-3 },
  { number: '6.6', omega: 1.923, force: 1e-5, cells: CELLS, period: 10_000, bound: 1.23e-2 },
];

/** In tenths of a period. */
const INSTANTS = range(5);

/** From rest until one period repeats the last. Gives a run for each of five instants in the first half of a period. */
export function runWomersley(kernel: Kernel, pulse: Pulse, simulate: Simulate): Promise<Run[]> {
  const { omega, force, cells, period, span = 3 } = pulse;
  const drive = driveOf(pulse);
  // The flow turns round, and the drift of rounding with it.
  const memory = Math.min(decayTime(drive), period / (2 * Math.PI));
  const flow: Flow = {
    size: [span, span, cells],
    omega,
    force: { varies: 'time', at: (t) => [force * Math.cos((2 * Math.PI * t) / period), 0, 0] },
    boundaries: { 'z-': WALL, 'z+': WALL },
  };
  return simulate(kernel, flow, async (simulation) => {
    const computed = await settle(simulation, async () => {
      const start = period * Math.ceil((simulation.step + decayTime(drive)) / period);
      const profiles: number[] = [];
      for (const instant of INSTANTS) {
        await simulation.advance(start + (instant * period) / 10 - simulation.step);
        profiles.push(...(await streamwise(simulation)));
      }
      return profiles;
    });
    return INSTANTS.map((instant) => {
      const exact = centres(cells).map((z) => womersleyVelocity(drive, period, z, (instant * period) / 10));
      return runOf(simulation, computed.slice(instant * cells, (instant + 1) * cells), exact, memory);
    });
  });
}

export const WOMERSLEY: Study = {
  name: 'womersley',
  title: 'Womersley flow',
  summary:
    'The force in the channel oscillates with a period of 10,000 steps. ' +
    'The error is the largest of five instants in the first half of a period.',
  async run(lab) {
    const measurements: Measurement[] = [];
    const figures: Figure[] = [];
    const groups = INSTANTS.map((instant) => `t = ${instant / 10} T`);
    for (const pulse of PAPER_PULSES) {
      const { number, period, bound } = pulse;
      const series = INSTANTS.map((instant) =>
        exactProfile(groups[instant], CELLS / 2, (z) =>
          womersleyVelocity(driveOf(pulse), period, z, (instant * period) / 10),
        ),
      );
      for (const [turn, kernel] of (await paperKernels(lab)).entries()) {
        const runs = await runWomersley(kernel, pulse, lab.simulate);
        const [worst] = runs.toSorted((a, b) => b.error - a.error);
        measurements.push(errorRow(`Womersley, Wo ${number}`, kernel, worst, bound));
        series.push(
          ...runs.map(({ computed }, instant) => computedProfile(groups[instant], kernel.name, computed, turn)),
        );
      }
      figures.push({
        name: `womersley-${number}`,
        title: `Womersley flow at Wo = ${number}`,
        caption: 'Lines are the exact solution. The two lattices are shown on alternate cells.',
        x: ACROSS,
        y: { title: 'velocity' },
        series,
      });
    }
    return { measurements, figures };
  },
};
