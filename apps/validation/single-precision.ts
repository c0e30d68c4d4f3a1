/** What rounding does to long runs in f32, whatever precision the user has chosen. */

import { shedding, steadyDrag } from './benchmarks/cylinder.ts';
import { arrayDrag } from './benchmarks/spheres.ts';
import { PAPER_CHANNELS, runChannel } from './flows/channel.ts';
import { errorRow, paperKernels, WALL } from './flows/settle.ts';
import type { Lab, Measurement, Study } from './study.ts';

const REYNOLDS = ['3.6', '111.8', '447.2'];

/** Their bounds leave room for the coarser grids, and none for rounding. */
async function coarseBenchmarks(lab: Lab): Promise<Measurement[]> {
  const outcomes = [
    await steadyDrag(lab, [20]),
    await shedding(lab, [20]),
    await arrayDrag(lab, { size: [24, 24, 24], viscosity: 0.08, steady: 1e-4 }, 0.007),
  ];
  return outcomes.flatMap(({ measurements }) => measurements.map((row) => ({ ...row, flow: `${row.flow}, coarse` })));
}

async function massInCavity(lab: Lab): Promise<Measurement> {
  const [kernel, steps] = [await lab.kernel('d2q9'), 100_000];
  const boundaries = { 'x-': WALL, 'x+': WALL, 'y-': WALL, 'y+': { ...WALL, velocity: [0.1, 0] } };
  return lab.simulate(kernel, { size: [16, 16], omega: 1.7, boundaries }, async (simulation) => {
    await simulation.advance(steps);
    const { density } = await simulation.fields();
    const value = Math.abs(density.reduce((sum, rho) => sum + (rho - 1), 0) / density.length);
    return {
      flow: 'Cavity',
      scheme: kernel.name,
      quantity: 'change of mass',
      value,
      bounds: { high: 1e-7 },
      steps,
    };
  });
}

export const SINGLE_PRECISION: Study = {
  name: 'single-precision',
  title: 'Long runs in single precision',
  summary:
    "The paper's channel, the mass of a box with a moving lid, and three benchmarks on coarser grids, all in f32.",
  async run(given) {
    const lab: Lab = { ...given, simulate: (kernel, flow, use) => given.simulate(kernel, flow, use, 'f32') };
    const measurements: Measurement[] = [];
    for (const channel of PAPER_CHANNELS.filter(({ reynolds }) => REYNOLDS.includes(reynolds))) {
      for (const kernel of await paperKernels(lab)) {
        const run = await runChannel(kernel, { ...channel, span: 1 }, lab.simulate);
        measurements.push(errorRow(`Channel, Re ${channel.reynolds}`, kernel, run, channel.bound));
      }
    }
    measurements.push(await massInCavity(lab), ...(await coarseBenchmarks(lab)));
    return { measurements: measurements.map((row) => ({ ...row, flow: `${row.flow}, f32` })), figures: [] };
  },
};
