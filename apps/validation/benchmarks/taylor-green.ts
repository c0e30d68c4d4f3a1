/** The Taylor–Green vortex at Re 1600, against a spectral simulation on 512³ whose results come with PetIBM. */

import { product } from '../../../runtime/grid/box.ts';
import type { Simulation } from '../../../runtime/simulation/simulation.ts';
import { slabs, wholeGrid } from '../../cases/output/boxes.ts';
import { runCase } from '../../cases/run/run.ts';
import type { Lab, Outcome, Study } from '../study.ts';
import { near, runOf, withExample } from './example.ts';

const PEAK = 0.01286;

/** −dE/dt at t = 0, 1, … 12. */
const SPECTRAL = [
  0.000469, 0.000519, 0.000708, 0.00113, 0.00207, 0.00413, 0.00553, 0.00736, 0.0104, 0.0129, 0.0113, 0.0101, 0.00836,
];

const SAMPLES_PER_TIME_UNIT = 5;

async function meanEnergy(simulation: Simulation): Promise<number> {
  let sum = 0;
  for (const box of slabs(wholeGrid(simulation.size))) {
    const { density, velocity } = await simulation.fields(box);
    for (let i = 0; i < velocity.length; i++) sum += density[Math.floor(i / 3)] * velocity[i] ** 2;
  }
  return sum / 2 / product(simulation.size);
}

/** −dE/dt over time, by central differences. */
export function dissipation(lab: Lab, changes: object = {}): Promise<Outcome> {
  return withExample(lab, 'taylor-green', changes, async (flowCase, simulation) => {
    const { time, velocity } = flowCase.units;
    const every = Math.round(1 / time / SAMPLES_PER_TIME_UNIT);
    const energies: number[] = [];
    async function observe(): Promise<void> {
      energies.push((await meanEnergy(simulation)) * velocity ** 2);
    }
    await observe();
    await runCase(flowCase, simulation, { observer: { every, observe } });
    const interval = every * time;
    const points = energies
      .slice(2)
      .map((later, i) => [(i + 1) * interval, (energies[i] - later) / (2 * interval)] as const);
    const run = runOf('Taylor–Green, Re 1600', simulation);
    const value = Math.max(...points.map(([, rate]) => rate));
    return {
      measurements: [{ ...run, quantity: 'peak of −dE/dt', value, ...near(PEAK, 0.075) }],
      figures: [
        {
          name: 'taylor-green',
          title: 'Taylor–Green vortex: loss of kinetic energy',
          caption: `The line is computed on ${simulation.size[0]}³ cells, and the points by a spectral method on 512³.`,
          x: { title: 't' },
          y: { title: '−dE/dt' },
          series: [
            { group: 'Re 1600', source: run.scheme, mark: 'line', points },
            { group: 'Re 1600', source: 'spectral', mark: 'points', points: SPECTRAL.map((rate, t) => [t, rate]) },
          ],
        },
      ],
    };
  });
}

export const taylorGreen: Study = {
  name: 'taylor-green',
  title: 'Taylor–Green vortex',
  summary:
    'A periodic vortex at Re 1600 breaks down into turbulence that 128³ cells do not fully resolve. ' +
    'The run must stay stable with no subgrid model, and lose energy as a spectral simulation does.',
  long: true,
  run: (lab) => dissipation(lab),
};
