/** Thin shear layers on a coarse grid, which the entropic collision carries and the plain one does not. */
import { DivergenceError, type Simulation } from '../../../runtime/simulation/simulation.ts';
import type { Measurement, Series, Study } from '../study.ts';
import { runOf, withExample } from './example.ts';

/** Each time in which the stream crosses the box is sampled so often. */
const [CROSSINGS, SAMPLES] = [2, 16];

async function energyOf(simulation: Simulation): Promise<number> {
  return (await simulation.fields()).velocity.reduce((sum, speed) => sum + speed * speed, 0);
}

/** Over that at the start, for as long as the run lasts. */
async function energies(simulation: Simulation, crossing: number): Promise<number[]> {
  const [first, history] = [await energyOf(simulation), [1]];
  try {
    while (history.length <= CROSSINGS * SAMPLES) {
      await simulation.advance(crossing / SAMPLES);
      history.push((await energyOf(simulation)) / first);
    }
  } catch (error) {
    if (!(error instanceof DivergenceError)) throw error;
  }
  return history;
}

export const shearLayers: Study = {
  name: 'shear-layers',
  title: 'Thin shear layers',
  summary:
    'examples/shear-layers.yaml at Re 30,000 on 128² cells, while the stream crosses the box twice: with the kbc model, and with the srt collision.',
  async run(lab) {
    const [measurements, series]: [Measurement[], Series[]] = [[], []];
    for (const isEntropic of [true, false]) {
      const chosen = isEntropic
        ? lab
        : { ...lab, scheme: (name: string) => lab.scheme(name, undefined, { collision: 'srt' }) };
      await withExample(chosen, 'shear-layers', {}, async ({ steps, kernel }, simulation) => {
        const history = await energies(simulation, steps);
        const [run, lasted] = [runOf('Shear layers, Re 30,000', simulation), (history.length - 1) / SAMPLES];
        const bounds = isEntropic ? { low: CROSSINGS, high: CROSSINGS } : { high: 1 };
        measurements.push({ ...run, quantity: 'crossings that it lasts', value: lasted, bounds });
        // The layers themselves lose 1.4% in a crossing, by their viscosity.
        if (isEntropic)
          measurements.push({
            ...run,
            quantity: 'energy left',
            value: history[history.length - 1],
            bounds: { low: 0.95, high: 0.99 },
          });
        const points = history
          .map((energy, index) => [index / SAMPLES, energy] as const)
          .filter(([, energy]) => energy < 1.02);
        series.push({ group: kernel.name, source: 'run', mark: 'line', points });
      });
    }
    const figure = { name: 'shear-layers', title: 'Thin shear layers', caption: 'A line ends where its run blows up.' };
    return {
      measurements,
      figures: [
        {
          ...figure,
          x: { title: 'crossings of the box' },
          y: { title: 'kinetic energy', domain: [0.95, 1.02] },
          series,
        },
      ],
    };
  },
};
